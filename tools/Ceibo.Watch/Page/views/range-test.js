// Starts and cancels range tests, and follows any test on the gateway, whoever started it.

import { h } from './dom.js';
import { requestRangeTest } from './feed.js';
import { decibels, number, object, oneOf, text, time } from './fields.js';
import { age, badge, count, duration, fact, figure, signed } from './format.js';

const PACKET_CHOICES = [10, 20, 50, 100];
const VERDICT_LEVELS = { pass: 'good', marginal: 'warning', fail: 'critical' };
const STALLED_AFTER_MS = 20000;
const EARLIER_RESULTS_SHOWN = 4;

/** A test's last progress can be overtaken by its result, but not by long. Numbers repeat after a restart. */
const OVERTAKEN_WITHIN_MS = 3000;

export class RangeTestPanel {
  #packets = '';
  #waiting = false;
  /** The outcome of this page's last request: its gateway, and either `error` or the `started` test. */
  #last = {};
  #redraw;

  constructor(redraw) {
    this.#redraw = redraw;
  }

  view(gateway, topics, mesh, selected, now, actions) {
    const last = this.#last.gateway === gateway.name ? this.#last : {};
    const results = topics.get('range-test/result') ?? [];
    const running = findUnfinished(topics.get('range-test/progress')?.[0], last.started, results);
    const silentMs = now - running?.arrived;
    const busy = running && silentMs < STALLED_AFTER_MS;
    const targets = mesh.nodes.filter(node => node.role !== 'coordinator');
    const target = targets.find(node => node.address === (selected ?? running?.payload.node)) ?? targets[0];
    const nameOf = payload => text(payload.name) ?? mesh.byAddress.get(payload.node)?.name ?? text(payload.node);
    const order = { node: target?.address, count: Number(this.#packets) || undefined };

    return [
      h('div', { class: 'heading' }, h('h2', null, 'Range test')),
      h('div', { class: 'controls' },
        h('select', { id: 'test-node', 'aria-label': 'Node to test', value: target?.address, onchange: event => actions.show(gateway.name, event.target.value) },
          targets.map(node => h('option', { key: node.address, value: node.address }, node.name))),
        h('select', { id: 'test-count', 'aria-label': 'Packets', onchange: event => this.#choosePackets(event.target.value) },
          h('option', { value: '' }, 'Default count'),
          PACKET_CHOICES.map(packets => h('option', { value: packets }, count(packets, 'packet')))),
        // One button does both, so that the keyboard's focus stays on it.
        h('button', {
          id: 'test-button',
          class: busy ? undefined : 'primary',
          disabled: !gateway.reachable || !target,
          'aria-busy': String(this.#waiting),
          onclick: () => this.#send(gateway.name, busy ? { cancel: true } : order, now),
        }, this.#waiting ? 'Asking…' : busy ? 'Cancel' : 'Start'),
        running && !busy && h('button', { key: 'stalled', disabled: !gateway.reachable, onclick: () => this.#send(gateway.name, { cancel: true }, now) }, 'Cancel')),
      h('div', { class: 'outcome' },
        last.error && h('p', { key: 'error', id: 'test-error', role: 'alert' }, badge('critical', last.error)),
        running && progressView(running.payload, nameOf, busy ? undefined : silentMs),
        h('div', { key: 'result', id: 'test-result', role: 'status' }, !busy && results.length > 0 && resultView(results.at(-1).payload, nameOf, now)),
        earlierResults(busy ? results : results.slice(0, -1), nameOf, now),
        !running && results.length === 0 && h('p', { class: 'quiet' }, 'Sends numbered packets to a node and counts the echoes.')),
    ];
  }

  #choosePackets(packets) {
    this.#packets = packets;
    this.#redraw();
  }

  async #send(gateway, order, now) {
    if (this.#waiting) {
      return;
    }
    this.#waiting = true;
    this.#redraw();
    const answer = await requestRangeTest({ gateway, ...order });
    this.#waiting = false;
    if (answer.status !== 'ok') {
      this.#last = { gateway, error: text(answer.error) ?? 'The gateway refused.' };
    } else {
      this.#last = { gateway, started: order.cancel ? undefined : { arrived: now, payload: { sent: 0, ...object(answer.data) } } };
    }
    this.#redraw();
  }
}

function findUnfinished(progress, started, results) {
  const latest = started && !(progress?.arrived >= started.arrived) ? started : progress;
  if (!latest || latest.retained) {
    return undefined;
  }
  const ends = result => result.payload.test === latest.payload.test && result.arrived > latest.arrived - OVERTAKEN_WITHIN_MS;
  return results.some(ends) ? undefined : latest;
}

function counts(test) {
  return [
    fact('Success', figure(number(test.success_percent), '%')),
    fact('Received', `${figure(number(test.received))} of ${figure(number(test.sent))}`),
    fact('TX errors', figure(number(test.tx_errors))),
    fact('Lost', figure(number(test.lost))),
  ];
}

function progressView(test, nameOf, silentMs) {
  const [sent, total] = [number(test.sent), number(test.count)];
  return h('div', { key: 'progress', id: 'test-progress' },
    h('p', null, h('strong', null, nameOf(test)), ` packet ${figure(sent)} of ${figure(total)} `,
      silentMs && badge('warning', `no progress for ${duration(silentMs)}`)),
    h('progress', { max: total, value: sent ?? 0, 'aria-label': 'Packets sent' }),
    h('dl', { class: 'facts small' }, counts(test), fact('Last RSSI', figure(decibels(test.rssi_dbm), 'dBm'))));
}

const mean = rssi => figure(decibels(object(rssi).mean_dbm), 'dBm', 1);

function verdictBadge(test) {
  const verdict = oneOf(test.verdict, Object.keys(VERDICT_LEVELS));
  return badge(VERDICT_LEVELS[verdict] ?? 'unknown', verdict ?? 'no verdict');
}

/** Someone who is moving a node about compares each place with the last few. */
function earlierResults(results, nameOf, now) {
  const rows = results.slice(-EARLIER_RESULTS_SHOWN).reverse().map(({ payload: test }) => h('li', { key: `${test.boot} ${test.seq}` },
    verdictBadge(test),
    h('span', null, nameOf(test)),
    h('span', null, figure(number(test.success_percent), '%')),
    h('span', null, mean(test.local_rssi)),
    h('span', { class: 'quiet' }, age(time(test.time), now))));
  return rows.length > 0 && h('ul', { id: 'earlier-tests', 'aria-label': 'Earlier tests' }, rows);
}

function resultView(test, nameOf, now) {
  return [
    h('p', null, verdictBadge(test), ' ', h('strong', null, nameOf(test)),
      test.cancelled === true && ', cancelled', ' ', h('span', { class: 'quiet', 'aria-live': 'off' }, age(time(test.time), now))),
    h('p', { class: 'quiet' }, text(test.message)),
    h('dl', { class: 'facts small' }, counts(test),
      fact('Round trip', figure(number(object(test.round_trip_ms).mean), 'ms')),
      fact('Local RSSI', mean(test.local_rssi)),
      fact('Remote RSSI', mean(test.remote_rssi)),
      fact('Expected', figure(decibels(test.expected_dbm), 'dBm', 1)),
      fact('Deviation', signed(decibels(test.deviation_db), 'dB')),
      fact('Hops', figure(number(test.hops)))),
  ];
}
