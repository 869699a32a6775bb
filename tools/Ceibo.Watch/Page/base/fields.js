// Anyone may publish to a broker, so every field is read through one of these. A value of the wrong type is absent.

const MAX_TEXT_LENGTH = 2000;
const MAX_MAGNITUDE = 1e15;

export const text = value => (typeof value === 'string' && value !== '' ? value.slice(0, MAX_TEXT_LENGTH) : undefined);

export const number = (value, min = -MAX_MAGNITUDE, max = MAX_MAGNITUDE) =>
  (typeof value === 'number' && value >= min && value <= max ? value : undefined);

export const object = value => (value !== null && typeof value === 'object' && !Array.isArray(value) ? value : {});

export const list = value => (Array.isArray(value) ? value : []);

export const oneOf = (value, choices) => (choices.includes(value) ? value : undefined);

export const time = value => number(Date.parse(text(value)));

export const decibels = value => number(value, -200, 200);
