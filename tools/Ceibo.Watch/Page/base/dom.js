// Views describe elements and render() changes the page to match, so that focus, scrolling and an open menu survive
// each update. A string only ever becomes a text node or an attribute's value: nothing here parses markup.

const SVG = 'http://www.w3.org/2000/svg';
const described = new WeakMap();

/** Describes an element. `key` tells siblings apart, `on…` is a handler, and a false or absent value is left out. */
export function h(tag, attributes, ...children) {
  const shown = children.flat(Infinity).filter(child => child !== undefined && child !== null && child !== false && child !== '');
  return { tag, attributes: attributes ?? {}, children: shown.map(child => (child.tag ? child : String(child))) };
}

export const classes = (...names) => names.filter(Boolean).join(' ');

export function render(parent, ...children) {
  updateChildren(parent, h('', null, children).children);
}

const identity = view => (view.tag ? `${view.tag} ${view.attributes.key ?? ''}` : '');

function updateChildren(parent, views) {
  const existing = new Map();
  for (const node of parent.childNodes) {
    const id = described.has(node) ? identity(described.get(node)) : null;
    existing.set(id, existing.get(id) ?? []).get(id).push(node);
  }

  const nodes = views.map(view => existing.get(identity(view))?.shift() ?? create(parent, view));
  [...existing.values()].flat().forEach(unused => unused.remove());

  // Moving an element takes the focus from it.
  const focused = document.activeElement;
  let next = parent.firstChild;
  nodes.forEach((node, index) => {
    update(node, views[index]);
    if (node === next) {
      next = next.nextSibling;
    } else {
      parent.insertBefore(node, next);
    }
  });
  if (focused !== document.activeElement && focused?.isConnected) {
    focused.focus({ preventScroll: true });
  }
}

function create(parent, view) {
  if (!view.tag) {
    return document.createTextNode('');
  }
  return view.tag === 'svg' || parent.namespaceURI === SVG ? document.createElementNS(SVG, view.tag) : document.createElement(view.tag);
}

function update(node, view) {
  const before = described.get(node);
  described.set(node, view);
  if (!view.tag) {
    if (before !== view) {
      node.data = view;
    }
    return;
  }

  updateChildren(node, view.children);
  for (const name in { ...before?.attributes, ...view.attributes }) {
    const value = view.attributes[name];
    if (name === 'key' || value === before?.attributes[name]) {
      continue;
    }
    if (name.startsWith('on') || name === 'value') {
      node[name] = value ?? null;
    } else if (value === undefined || value === false) {
      node.removeAttribute(name);
    } else {
      node.setAttribute(name, value);
    }
  }
}
