// Anyone may publish to a broker, so every field is read through one of these. A value of the wrong type is absent.

/** @typedef {Record<string, unknown>} Fields */
/** @typedef {{ lat: number, lon: number }} Position */

const MAX_TEXT_LENGTH = 2000;
const MAX_MAGNITUDE = 1e15;

/** @param {unknown} value */
export const text = value => (typeof value === 'string' && value !== '' ? value.slice(0, MAX_TEXT_LENGTH) : undefined);

/** @param {unknown} value */
export const number = (value, min = -MAX_MAGNITUDE, max = MAX_MAGNITUDE) =>
  (typeof value === 'number' && value >= min && value <= max ? value : undefined);

/** @param {unknown} value */
export const object = value => /** @type {Fields} */ (value !== null && typeof value === 'object' && !Array.isArray(value) ? value : {});

/** @type {(value: unknown) => unknown[]} */
export const list = value => (Array.isArray(value) ? value : []);

/** @param {unknown} value */
export const texts = value => list(value).flatMap(entry => text(entry) ?? []);

/** @type {<const T>(value: unknown, choices: readonly T[]) => T | undefined} */
export const oneOf = (value, choices) => choices.find(choice => choice === value);

/** @param {unknown} value */
export const time = value => number(Date.parse(text(value) ?? ''));

/** @param {unknown} value */
export const decibels = value => number(value, -200, 200);

/** @param {unknown} value */
export const severity = value => oneOf(value, ['critical', 'warning', 'info']) ?? 'warning';

/** @type {(fields: Fields) => Position | undefined} */
export function position(fields) {
  const [lat, lon] = [number(fields.lat, -90, 90), number(fields.lon, -180, 180)];
  return lat === undefined || lon === undefined ? undefined : { lat, lon };
}
