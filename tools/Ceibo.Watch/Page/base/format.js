// How figures are worded. An unknown figure is a dash, never zero.

import { h } from './dom.js';

export const MINUTE_MS = 60000;

const UNKNOWN = '–';
const MARKS = { critical: '✖', warning: '▲', info: 'ℹ', good: '●', unknown: '?' };

export const byName = new Intl.Collator(undefined, { numeric: true }).compare;

export function figure(value, unit = '', decimals = 0) {
  if (value === undefined) {
    return UNKNOWN;
  }
  const digits = value.toFixed(decimals);
  const shown = Number(digits) === 0 ? digits.replace('-', '') : digits.replace('-', '−');
  return unit ? `${shown} ${unit}` : shown;
}

export const signed = (value, unit, decimals = 1) => (value > 0 ? '+' : '') + figure(value, unit, decimals);

/** A sensor's value, with the decimals that the gateway sent. */
export const exact = (value, unit = '') => `${String(value).replace(/^-/, '−')} ${unit}`.trim();

export const distance = metres => (metres >= 1000 ? `${Number((metres / 1000).toFixed(2))} km` : figure(metres, 'm'));

export const count = (amount, noun) => `${amount} ${noun}${amount === 1 ? '' : 's'}`;

export const words = identifier => identifier?.replaceAll('_', ' ') ?? UNKNOWN;

export function duration(ms) {
  if (ms === undefined) {
    return UNKNOWN;
  }
  const minutes = ms / MINUTE_MS;
  if (minutes < 1.5) {
    return `${Math.floor(Math.max(0, ms) / 1000)} s`;
  }
  if (minutes < 120) {
    return `${Math.round(minutes)} min`;
  }
  return minutes < 48 * 60 ? `${Math.round(minutes / 60)} h` : `${Math.round(minutes / 60 / 24)} days`;
}

export function age(time, now) {
  if (time === undefined) {
    return 'time unknown';
  }
  const wording = time > now + MINUTE_MS ? `clock ${duration(time - now)} ahead` : `${duration(now - time)} ago`;
  return h('time', { title: new Date(time).toISOString() }, wording);
}

/** Each level has its own shape, so that none depends on its colour. */
export const mark = level => h('span', { class: `mark ${level}`, 'aria-hidden': 'true' }, MARKS[level]);

export const badge = (level, label) => h('span', { class: `badge ${level}` }, mark(level), label);

export const fact = (label, value, id) => h('div', { key: label, id }, h('dt', null, label), h('dd', null, value));
