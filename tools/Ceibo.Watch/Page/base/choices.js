// What the operator has chosen, kept where a reload finds it again, and the call that has the page drawn anew.

/** @typedef {'gateway' | 'view' | 'node' | 'series' | 'period' | 'from' | 'to'} Choice */

/** @type {() => void} */
let draw = () => {};

/** @param {() => void} drawPage */
export function onChange(drawPage) {
  draw = drawPage;
  addEventListener('hashchange', drawPage);
}

export const redraw = () => draw();

const inAddress = () => new URLSearchParams(location.hash.slice(1));

/** @param {Choice} name */
export const chosen = name => inAddress().get(name) ?? undefined;

/** The page's address with these choices changed, for a link. @param {Partial<Record<Choice, string>>} changes */
export function addressWith(changes) {
  const choices = inAddress();
  for (const [name, value] of Object.entries(changes)) {
    if (value === undefined) {
      choices.delete(name);
    } else {
      choices.set(name, value);
    }
  }
  return `#${choices}`;
}

/** Choices are in the address, so that a bookmark keeps them. @param {Partial<Record<Choice, string>>} changes */
export function choose(changes) {
  // A phone's Back button returns to the view before, and skips the choices made within one.
  const changesView = 'view' in changes && changes.view !== chosen('view');
  history[changesView ? 'pushState' : 'replaceState'](null, '', addressWith(changes));
  redraw();
}

/** A browser's store. Where the browser forbids it, values last until the page is closed. */
class Memory {
  /** @type {Map<string, string>} */
  #values = new Map();
  #store;

  /** @param {'localStorage' | 'sessionStorage'} store */
  constructor(store) {
    this.#store = store;
  }

  /** @param {string} name */
  get(name) {
    try {
      return this.#values.get(name) ?? window[this.#store].getItem(name) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** @param {string} name @param {string} value */
  set(name, value) {
    this.#values.set(name, value);
    try {
      window[this.#store].setItem(name, value);
    } catch {
      // The map above has it.
    }
  }
}

export const browserMemory = new Memory('localStorage');
export const tabMemory = new Memory('sessionStorage');
