// The type check finds a phrase that has no Spanish. This finds Spanish that nothing uses, or that fills in other names.

import { readdirSync, readFileSync } from 'node:fs';
import { phrases } from './Page/spanish/phrases.js';

const page = new URL('Page/', import.meta.url);
const source = readdirSync(page, { recursive: true })
  .filter(file => file.endsWith('.js') && !/^(spanish|vendor)/.test(file))
  .map(file => readFileSync(new URL(file, page), 'utf8'))
  .join('\n');
const names = phrase => String(phrase.match(/\{\w+\}/g)?.sort());

for (const [english, spanish] of Object.entries(phrases)) {
  const problem = !source.includes(`'${english}'`) ? 'is not used' : names(english) !== names(spanish) && 'has other {names} in Spanish';
  if (problem) {
    console.error(`"${english}" ${problem}.`);
    process.exitCode = 1;
  }
}
