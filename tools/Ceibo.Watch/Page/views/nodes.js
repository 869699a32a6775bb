// Each node with its latest readings and their short histories. Nodes in trouble come first.

import { classes, element, h, scrollUnderTop } from '../base/dom.js';
import { duration, exact, figure, when } from '../base/format.js';
import { count, t, term } from '../base/language.js';
import { badge, button, empty } from '../base/widgets.js';
import { isFound } from '../model/search.js';
import { sensorChart } from './charts.js';

/** @import { MeshNode } from '../model/mesh.js' */
/** @import { Point, Series } from '../model/readings.js' */
/** @import { Scene } from './live.js' */

const SPARK = { width: 100, height: 30, margin: 3 };

/** A history spans at least this share of its value, or one step of the ADC would look like a fire. */
const LEAST_SPAN = 0.05;

/** @param {Scene} scene @param {string} search */
export function nodeList(scene, search) {
  const trouble = (/** @type {MeshNode} */ node) => (node.alarm?.level === 'critical' ? 2 : node.state === 'offline' || node.alarm ? 1 : 0);
  const nodes = scene.mesh.nodes.filter(node => isFound(node, search)).sort((a, b) => trouble(b) - trouble(a));
  return nodes.length === 0
    ? empty(search ? t('No node matches.') : t('No nodes yet.'))
    : h('ul', null, nodes.map(node => nodeRow(node, scene)));
}

/** @param {MeshNode} node */
export const stateBadge = node =>
  badge(node.state === 'online' ? 'good' : node.state === 'offline' ? 'critical' : 'unknown', term(node.state ?? 'unknown'));

/** @param {MeshNode} node @param {Scene} scene */
function nodeRow(node, { selected, now, toggle }) {
  const supply = node.supplyMv && !node.series.some(series => series.name === 'supply') && figure(node.supplyMv / 1000, 'V', 2);
  const details = [node.role && term(node.role), node.hops && count(node.hops, '{n} hop', '{n} hops'), supply];
  return h('li', { id: `node-${node.address}`, class: classes('node-row', node === selected && 'selected') },
    h('div', null,
      button(node.name, () => toggle(node), { class: 'name', 'aria-pressed': String(node === selected) }),
      h('div', { class: 'quiet' }, details.filter(Boolean).join(' · ')),
      node === selected && button(`↑ ${t('Route and actions')}`, () => scrollUnderTop(element('node-card')), { class: 'plain to-card' })),
    h('div', { class: 'state' },
      stateBadge(node),
      node.alarm && node.alarm.kind !== 'node_offline' && badge(node.alarm.level, term(node.alarm.kind)),
      node.lastSeen !== undefined && node.role !== 'coordinator' && h('div', { class: 'quiet' }, when(node.lastSeen, now))),
    h('div', { class: 'readings' }, node.series.map(series => reading(series, node, now))));
}

/** @param {Series} series @param {MeshNode} node @param {number} now */
function reading({ sensor, name, unit, last, history, stale }, node, now) {
  return h('div', { key: sensor, class: classes('reading', (stale || node.state === 'offline') && 'stale') },
    h(typeof last.value === 'number' ? 'a' : 'div', { href: typeof last.value === 'number' && sensorChart(node.address, sensor) },
      h('div', { class: 'quiet' }, term(name)),
      h('div', { class: 'value' }, last.bound, typeof last.value === 'number' ? exact(last.value, unit) : last.value)),
    history.length > 1 && sparkline(history, unit),
    stale && badge('warning', [term('stale'), ', ', when(last.time, now)]),
    last.time === undefined && badge('unknown', t('time unknown')));
}

/** @param {Point[]} history @param {string | undefined} unit */
function sparkline(history, unit) {
  const values = history.map(point => point.value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // A digital pin has no values in between.
  const stepped = values.every(value => value === 0 || value === 1);
  const [middle, span] = stepped ? [0.5, 1] : [(low + high) / 2, Math.max(high - low, LEAST_SPAN * Math.abs(high))];
  const start = history[0]?.time ?? 0;
  const spanMs = (history.at(-1)?.time ?? 0) - start;
  /** @type {(fraction: number, lengthPx: number) => number} */
  const place = (fraction, lengthPx) => Number((SPARK.margin + fraction * (lengthPx - 2 * SPARK.margin)).toFixed(1));
  const points = history.map(point => ({
    x: place(spanMs > 0 ? (point.time - start) / spanMs : 1, SPARK.width),
    y: place(0.5 + (middle - point.value) / span, SPARK.height),
    afterGap: point.afterGap,
  }));
  const path = points.map(({ x, y, afterGap }, index) =>
    (index === 0 || afterGap ? `M${x} ${y}h0` : stepped ? `H${x}V${y}` : `L${x} ${y}`));
  const gaps = points.flatMap(({ x, afterGap }, index) => {
    const from = points[index - 1]?.x ?? x;
    return afterGap ? [h('rect', { class: 'gap', x: from, width: x - from, height: SPARK.height })] : [];
  });
  const summary = t('{n} readings in {span}, from {low} to {high}',
    { n: history.length, span: duration(spanMs), low: exact(low), high: exact(high, unit) });
  const size = { width: SPARK.width, height: SPARK.height, viewBox: `0 0 ${SPARK.width} ${SPARK.height}` };
  return h('svg', { class: 'spark', role: 'img', ...size },
    h('title', null, summary, gaps.length > 0 && `, ${count(gaps.length, '{n} gap', '{n} gaps')}`),
    gaps,
    h('path', { d: path.join('') }),
    h('circle', { cx: points.at(-1)?.x, cy: points.at(-1)?.y, r: 2.2 }));
}
