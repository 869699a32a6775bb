// A node's latest readings as one series a sensor.

import { list, number, object, text, time } from '../base/fields.js';
import { MINUTE_MS } from '../base/format.js';

/** @import { Fields } from '../base/fields.js' */
/** @import { Message } from './feed.js' */
/** @typedef {{ value: number | string, time: number | undefined, bound: string }} Sample A `bound` of ≥ or ≤ marks a sensor's limit. */
/** @typedef {{ value: number, time: number, afterGap: boolean }} Point */
/** @typedef {ReturnType<typeof describe>} Series */

const STALE_MIN_MS = 15 * MINUTE_MS;
const STALE_INTERVALS = 3;
const MAX_SERIES = 24;

/** Two readings missed in a row make a gap. One alone is ordinary on a radio link. */
const GAP_INTERVALS = 2.5;
const GAP_MIN_MS = 30000;

const SERIAL = 'serial_data';

/**
 * The server has already dropped duplicates and put the readings in the order of their times.
 * @type {(readings: Message[], units: Fields, now: number) => Series[]}
 */
export function readSeries(readings, units, now) {
  /** @type {Map<string, Sample[]>} */
  const series = new Map();
  for (const { payload } of readings) {
    const values = Object.entries(object(payload.values)).map(([name, value]) => /** @type {const} */ ([name, number(value)]));
    for (const [name, value] of [...values, /** @type {const} */ ([SERIAL, text(payload.text) ?? text(payload.hex)])]) {
      if (value !== undefined) {
        const bound = list(payload.over_range).includes(name) ? '≥ ' : list(payload.under_range).includes(name) ? '≤ ' : '';
        series.set(name, series.get(name) ?? []).get(name)?.push({ value, time: time(payload.time), bound });
      }
    }
  }
  return [...series].slice(0, MAX_SERIES).map(([sensor, samples]) => describe(sensor, samples, text(units[sensor]), now));
}

/** A pin with no sensor is published as AD1_mv, with its unit in its name. @param {string} sensor @param {string | undefined} unit */
export const sensorLabel = (sensor, unit) =>
  (unit === undefined && sensor.endsWith('_mv') ? { name: sensor.slice(0, -'_mv'.length), unit: 'mV' } : { name: sensor, unit });

/** @param {string} sensor @param {Sample[]} samples @param {string | undefined} unit @param {number} now */
function describe(sensor, samples, unit, now) {
  const last = /** @type {Sample} */ (samples.at(-1));
  const intervals = intervalsOf(samples.flatMap(sample => sample.time ?? []));
  const share = (/** @type {number} */ part) => intervals[Math.floor((intervals.length - 1) * part)] ?? 0;
  // The upper quartile, because a pin that reports each change adds many short intervals to the regular ones.
  const gapMs = Math.max(GAP_MIN_MS, GAP_INTERVALS * share(0.75));
  /** @type {Point[]} */
  const history = [];
  for (const { value, time: at } of samples) {
    if (typeof value === 'number' && at !== undefined) {
      history.push({ value, time: at, afterGap: at - (history.at(-1)?.time ?? at) > gapMs });
    }
  }
  const stale = now - (last.time ?? now) > Math.max(STALE_MIN_MS, STALE_INTERVALS * share(0.5));
  return { sensor, ...sensorLabel(sensor, unit), last, history, stale };
}

/** Shortest first. @param {number[]} times */
const intervalsOf = times => times.slice(1).map((at, index) => at - (times[index] ?? at)).sort((a, b) => a - b);
