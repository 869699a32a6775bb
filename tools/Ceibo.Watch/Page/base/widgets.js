// The small pieces that every view is made of.

import { classes, h, valueOf } from './dom.js';

/** @import { Attributes, Content, View } from './dom.js' */
/** @typedef {'critical' | 'warning' | 'info' | 'unknown' | 'good'} Level */

const MARKS = { critical: '✖', warning: '▲', info: 'ℹ', good: '●', unknown: '?' };

/** Each level has its own shape, so that none depends on its colour. @param {Level} level */
export const mark = level => h('span', { class: `mark ${level}`, 'aria-hidden': 'true' }, MARKS[level]);

/** @type {(level: Level, label: Content) => View} */
export const badge = (level, label) => h('span', { class: `badge ${level}` }, mark(level), label);

/** @type {(...content: Content[]) => View} */
export const quiet = (...content) => h('span', { class: 'quiet' }, content);

/** @type {(label: string, value: Content, id?: string) => View} */
export const fact = (label, value, id) => h('div', { key: label, id }, h('dt', null, label), h('dd', null, value));

/** @type {(title: string, ...rest: Content[]) => View} */
export const heading = (title, ...rest) => h('div', { key: 'heading', class: 'heading' }, h('h2', null, title), rest);

/** @type {(message: string) => View} */
export const empty = message => h('p', { key: 'empty', class: 'empty' }, message);

/**
 * A button that is `off` does nothing but stays in reach of the keyboard: one that is really disabled would drop the focus.
 * @type {(label: Content, action: () => unknown, attributes?: Attributes) => View}
 */
export const button = (label, action, { off, ...attributes } = {}) =>
  h('button', { type: 'button', 'aria-disabled': off ? 'true' : undefined, onclick: () => off || action(), ...attributes }, label);

/** @type {(attributes: Attributes, options: [value: string, label: string][], choose: (value: string) => void) => View} */
export const menu = (attributes, options, choose) =>
  h('select', { ...attributes, onchange: event => choose(valueOf(event)) },
    options.map(([value, label]) => h('option', { key: value, value }, label)));

/** A box that scrolls, which the keyboard must be able to reach. @type {(label: string, content: Content, more?: string) => View} */
export const scroller = (label, content, more) =>
  h('div', { key: 'scroller', class: classes('scroll', more), tabindex: 0, role: 'group', 'aria-label': label }, content);
