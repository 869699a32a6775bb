// Which nodes a search finds.

/** @import { MeshNode } from './mesh.js' */

/** Every XBee's address starts with 0013A200, so a few digits say something only about the second half. */
const HALF_ADDRESS = 8;
const LEAST_DIGITS = 4;

/** @param {string} words */
const plain = words => words.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().trim();

/** @param {MeshNode} node @param {string} search */
export function isFound(node, search) {
  const named = node.name !== node.address;
  // A radio's label has a space in the middle of the address.
  const digits = search.replace(/[\s:-]/g, '').toUpperCase();
  const within = digits.length >= HALF_ADDRESS ? node.address : node.address.slice(HALF_ADDRESS);
  return (named && plain(node.name).includes(plain(search))) || ((!named || digits.length >= LEAST_DIGITS) && within.includes(digits));
}
