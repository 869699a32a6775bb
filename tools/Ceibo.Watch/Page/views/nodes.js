// Each node with its latest readings and their short histories. Nodes in trouble come first.

import { classes, h } from './dom.js';
import { age, badge, count, duration, exact, figure, words } from './format.js';

const SPARK = { width: 100, height: 30, margin: 3 };

/** A history spans at least this share of its value, or one step of the ADC would look like a fire. */
const LEAST_SPAN = 0.05;

const plain = name => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();

export function nodeList(mesh, { search, selected, now }, actions) {
  const trouble = node => (node.state === 'offline' || node.alarm ? 1 : 0);
  const nodes = mesh.nodes
    .filter(node => plain(`${node.name} ${node.address}`).includes(plain(search.trim())))
    .sort((a, b) => trouble(b) - trouble(a));
  return nodes.length === 0
    ? h('p', { class: 'empty' }, search ? 'No node matches.' : 'No nodes yet.')
    : h('ul', null, nodes.map(node => nodeRow(node, node.address === selected, now, actions)));
}

function nodeRow(node, isSelected, now, actions) {
  const level = { online: 'good', offline: 'critical' }[node.state] ?? 'unknown';
  const supply = node.supplyMv && !node.series.some(series => series.name === 'supply') && figure(node.supplyMv / 1000, 'V', 2);
  const details = [node.role && words(node.role), node.hops > 0 && count(node.hops, 'hop'), supply];
  return h('li', { key: node.address, id: `node-${node.address}`, class: classes('node-row', isSelected && 'selected') },
    h('div', null,
      h('button', { class: 'name', 'aria-pressed': String(isSelected), onclick: () => actions.toggle(node.address) }, node.name),
      h('div', { class: 'quiet' }, details.filter(Boolean).join(' · ')),
      isSelected && h('div', { class: 'quiet' }, node.address)),
    h('div', { class: 'state' },
      badge(level, node.state ?? 'unknown'),
      node.alarm && node.state !== 'offline' && badge(node.alarm.level, words(node.alarm.kind)),
      node.lastSeen && node.role !== 'coordinator' && h('div', { class: 'quiet' }, age(node.lastSeen, now))),
    h('div', { class: 'readings' }, node.series.map(series => reading(series, node.state, now))));
}

function reading({ name, unit, latest, history, stale }, nodeState, now) {
  return h('div', { key: name, class: classes('reading', (stale || nodeState === 'offline') && 'stale') },
    h('div', null,
      h('div', { class: 'quiet' }, name),
      h('div', { class: 'value' }, typeof latest.value === 'number' ? exact(latest.value, unit) : latest.value)),
    history.length > 1 && sparkline(history, unit),
    stale && badge('warning', ['stale, ', age(latest.time, now)]),
    latest.time === undefined && badge('unknown', 'time unknown'));
}

function sparkline(history, unit) {
  const values = history.map(point => point.value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // A digital pin has no values in between.
  const stepped = values.every(value => value === 0 || value === 1);
  const [middle, span] = stepped ? [0.5, 1] : [(low + high) / 2, Math.max(high - low, LEAST_SPAN * Math.abs(high))];
  const spanMs = history.at(-1).time - history[0].time;
  const place = (fraction, lengthPx) => (SPARK.margin + fraction * (lengthPx - 2 * SPARK.margin)).toFixed(1);
  const points = history.map(point => [
    place(spanMs > 0 ? (point.time - history[0].time) / spanMs : 1, SPARK.width),
    place(0.5 + (middle - point.value) / span, SPARK.height),
  ]);
  const [lastX, lastY] = points.at(-1);
  const path = points.map(([x, y], index) => (index === 0 ? `M${x} ${y}` : stepped ? `H${x}V${y}` : `L${x} ${y}`));
  return h('svg', { class: 'spark', width: SPARK.width, height: SPARK.height, viewBox: `0 0 ${SPARK.width} ${SPARK.height}`, role: 'img' },
    h('title', null, `${history.length} readings in ${duration(spanMs)}, from ${exact(low)} to ${exact(high, unit)}`),
    h('path', { d: path.join('') }),
    h('circle', { cx: lastX, cy: lastY, r: 2.2 }));
}
