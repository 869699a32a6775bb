// English and Spanish. The English wording is the key to the Spanish, so the type check fails on a phrase that lacks one.

import { phrases } from '../spanish/phrases.js';
import { terms } from '../spanish/terms.js';
import { browserMemory } from './choices.js';
import { oneOf } from './fields.js';

/** @typedef {keyof typeof phrases} Phrase */

const LANGUAGES = /** @type {const} */ (['en', 'es']);

let current = [browserMemory.get('language'), ...navigator.languages]
  .map(tag => oneOf(tag?.slice(0, 2), LANGUAGES)).find(Boolean) ?? 'en';

export const language = () => current;

export const locale = () => (current === 'es' ? 'es-EC' : 'en-GB');

export function switchLanguage() {
  current = current === 'en' ? 'es' : 'en';
  browserMemory.set('language', current);
}

/** Translates a phrase and fills in each {name}. @type {(phrase: Phrase, values?: Record<string, string | number>) => string} */
export const t = (phrase, values = {}) =>
  (current === 'es' ? phrases[phrase] : phrase).replace(/\{(\w+)\}/g, (_, name) => String(values[name]));

/** @type {(n: number, one: Phrase, many: Phrase) => string} */
export const count = (n, one, many) => t(n === 1 ? one : many, { n });

/** @param {Record<string, string> | null} spanish */
export const learnTerms = spanish => Object.entries(spanish ?? {}).forEach(([identifier, words]) => terms.set(identifier, words));

/** A gateway's identifier as words. One that is not known here, such as a rule's own name, stays as it is. @param {string} identifier */
export const term = identifier => (current === 'es' ? terms.get(identifier) : undefined) ?? identifier.replaceAll('_', ' ');
