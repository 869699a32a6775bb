// Views describe elements and render() changes the page to match, so that focus, scrolling and an open menu survive
// each update. A string only ever becomes a text node or an attribute's value: nothing here parses markup.

/** @typedef {Record<string, string | number | boolean | undefined | ((event: Event) => unknown)>} Attributes */
/** @typedef {{ tag: string, attributes: Attributes, children: (View | string)[] }} View */
/** @typedef {View | string | false | null | undefined | Content[]} Content */

const SVG = 'http://www.w3.org/2000/svg';
const FOCUSABLE = 'button, a[href], input, select, textarea, summary, [tabindex="0"]';

/** @type {WeakMap<Node, View | string>} */
const described = new WeakMap();

/**
 * Describes an element. `key` tells siblings apart, `on…` is a handler, and a false or absent value is left out.
 * @type {(tag: string, attributes?: Attributes | null, ...children: Content[]) => View}
 */
export const h = (tag, attributes, ...children) => ({ tag, attributes: attributes ?? {}, children: flatten(children, []) });

/** @type {(...names: (string | false | undefined)[]) => string} */
export const classes = (...names) => names.filter(Boolean).join(' ');

/** The value of the input or menu that an event came from. @param {Event} event */
export const valueOf = event => /** @type {HTMLInputElement} */ (event.target).value;

/** An element of index.html. @param {string} id */
export function element(id) {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`The page has no #${id}.`);
  }
  return found;
}

/** Scrolls until a part of the page lies just under the bar that stays on top, whose height varies. @param {Element} part */
export const scrollUnderTop = part => scrollBy(0, part.getBoundingClientRect().top - element('top').getBoundingClientRect().bottom);

/** @type {(parent: Element, ...children: Content[]) => void} */
export function render(parent, ...children) {
  const focused = document.activeElement;
  const before = focused && focused !== parent && parent.contains(focused) ? [...parent.querySelectorAll(FOCUSABLE)] : [];
  updateChildren(parent, flatten(children, []));
  if (focused && before.length > 0 && !focused.isConnected) {
    focusNear(before, before.indexOf(focused), parent);
  }
}

/** @type {(content: Content[], into: (View | string)[]) => (View | string)[]} */
function flatten(content, into) {
  for (const child of content) {
    if (Array.isArray(child)) {
      flatten(child, into);
    } else if (child) {
      into.push(child);
    }
  }
  return into;
}

/**
 * The focused control has gone, as when its alarm clears. The part of the page that held it takes the focus, and not another
 * control, because an Enter that was already on its way must not press that.
 * @type {(controls: Element[], lost: number, parent: Element) => void}
 */
function focusNear(controls, lost, parent) {
  const neighbour = [...controls.slice(lost + 1), ...controls.slice(0, lost).reverse()].find(control => control.isConnected);
  const holder = neighbour?.closest('li, tr') ?? (parent.childElementCount > 0 ? parent : parent.parentElement);
  if (holder instanceof HTMLElement) {
    holder.tabIndex = Math.max(holder.tabIndex, -1);
    holder.focus({ preventScroll: true });
  }
}

/** @param {View | string | undefined} view */
const identity = view => (typeof view === 'object' ? `${view.tag} ${view.attributes.key ?? view.attributes.id ?? ''}` : typeof view);

/** @type {(parent: Element, views: (View | string)[]) => void} */
function updateChildren(parent, views) {
  /** @type {Map<string, ChildNode[]>} */
  const existing = new Map();
  for (const node of parent.childNodes) {
    const id = identity(described.get(node));
    existing.set(id, existing.get(id) ?? []).get(id)?.push(node);
  }

  const nodes = views.map(view => {
    const node = existing.get(identity(view))?.shift() ?? create(parent, view);
    update(node, view);
    return node;
  });
  [...existing.values()].flat().forEach(unused => unused.remove());

  let next = parent.firstChild;
  for (const node of nodes) {
    // Moving an element takes the focus from it and closes its menu, so the others move around the focused one.
    if (node === next || (node.parentNode === parent && node.contains(document.activeElement))) {
      next = node.nextSibling;
    } else {
      parent.insertBefore(node, next);
    }
  }
}

/** @type {(parent: Element, view: View | string) => ChildNode} */
function create(parent, view) {
  if (typeof view === 'string') {
    return document.createTextNode('');
  }
  return view.tag === 'svg' || parent.namespaceURI === SVG ? document.createElementNS(SVG, view.tag) : document.createElement(view.tag);
}

/** @type {(node: ChildNode, view: View | string) => void} */
function update(node, view) {
  const before = described.get(node);
  described.set(node, view);
  if (typeof view === 'string') {
    if (before !== view) {
      node.nodeValue = view;
    }
  } else if (node instanceof Element) {
    updateChildren(node, view.children);
    updateAttributes(node, typeof before === 'object' ? before.attributes : {}, view.attributes);
  }
}

/** @type {(node: Element, before: Attributes, after: Attributes) => void} */
function updateAttributes(node, before, after) {
  for (const name in { ...before, ...after }) {
    const value = after[name];
    // A menu changes its own value when the chosen option is removed, or arrives after the choice.
    const drifted = name === 'value' && node instanceof HTMLSelectElement && node !== document.activeElement && node.value !== value;
    if (name === 'key' || (value === before[name] && !drifted)) {
      continue;
    }
    if (name.startsWith('on') || name === 'value') {
      Reflect.set(node, name, value ?? null);
    } else if (value === undefined || value === false) {
      node.removeAttribute(name);
    } else {
      node.setAttribute(name, String(value));
    }
  }
}
