// Works out from a gateway's topics whether a range test is running. Nothing is published for one that a power cut ends.

import { MINUTE_MS } from '../base/format.js';

/** @import { Fields } from '../base/fields.js' */
/** @import { Message } from './feed.js' */
/** @import { Gateway } from './gateways.js' */
/** @typedef {{ state: 'running' | 'stalled' | 'restarted' | 'abandoned', test: Fields, silentMs: number }} Unfinished */

const STALLED_AFTER_MS = 20000;
const ABANDONED_AFTER_MS = 5 * MINUTE_MS;

/** A test's last progress can be overtaken by its result, but not by long. Numbers repeat after a wipe. */
const OVERTAKEN_WITHIN_MS = 3000;

/**
 * The latest test that has no result. `started` stands in for the progress of one that this page has just started.
 * @type {(gateway: Gateway, started: Message | undefined, now: number) => Unfinished | undefined}
 */
export function findUnfinished(gateway, started, now) {
  const progress = gateway.topics.get('range-test/progress')?.[0];
  const startedIsNewer = started && (!progress || (progress.payload.test !== started.payload.test && progress.arrived <= started.arrived));
  const last = startedIsNewer ? started : progress;
  if (!last || last.retained) {
    return undefined;
  }

  const ends = (/** @type {Message} */ result) =>
    result.payload.test === last.payload.test && result.arrived > last.arrived - OVERTAKEN_WITHIN_MS;
  if (gateway.topics.get('range-test/result')?.some(ends)) {
    return undefined;
  }

  const silentMs = now - last.arrived;
  const state = (gateway.startTime ?? 0) > last.arrived ? 'restarted'
    : silentMs > ABANDONED_AFTER_MS ? 'abandoned'
      : silentMs > STALLED_AFTER_MS || !gateway.reachable ? 'stalled' : 'running';
  return { state, test: last.payload, silentMs };
}
