// The calls to ceibo watch. Each resolves to an answer in the form of a gateway's response, and none throws.

import { object, text } from './fields.js';
import { t } from './language.js';

/** @import { Fields } from './fields.js' */
/** @import { Phrase } from './language.js' */
/** @typedef {{ error: string, data?: undefined } | { error?: undefined, data: Fields }} Answer */

/** The server's own refusals, by their code. A gateway's refusal has none, and is shown in the gateway's words. */
const REFUSALS = new Map(/** @type {[string, Phrase][]} */ ([
  ['signed-out', 'Sign in first.'],
  ['wrong-password', 'The name or the password is wrong.'],
  ['too-many-attempts', 'Too many failed attempts. Wait a few minutes.'],
  ['forbidden', 'You may not do that here.'],
  ['no-gateway', 'The broker has no such gateway.'],
]));

/** @type {(path: string, query: Record<string, string | number | undefined>) => string} */
export function apiAddress(path, query) {
  const given = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]]));
  return `api/${path}?${new URLSearchParams(given)}`;
}

/** @type {(path: string, query: Record<string, string | number | undefined>) => Promise<Answer>} */
export const get = (path, query) => call(apiAddress(path, query), {});

/** @type {(path: string, body: Fields) => Promise<Answer>} */
export const post = (path, body) =>
  call(`api/${path}`, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(body) });

/** @type {(address: string, options: RequestInit) => Promise<Answer>} */
async function call(address, options) {
  try {
    const answer = object(await (await fetch(address, options)).json());
    if (answer.status === 'ok') {
      return { data: object(answer.data) };
    }
    const refusal = REFUSALS.get(text(answer.code) ?? '');
    return { error: refusal ? t(refusal) : text(answer.error) ?? t('The gateway refused.') };
  } catch {
    return { error: t('No answer from ceibo watch.') };
  }
}
