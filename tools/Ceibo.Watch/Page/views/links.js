// The figures behind the map and the chart: one row a direction, furthest below the model first.

import { h } from './dom.js';
import { age, badge, count, distance, figure, signed, words } from './format.js';
import { qualitySample } from './map-view.js';
import { touches } from './mesh-model.js';

const MAX_ROWS = 100;
const COLUMNS = ['From → heard by', 'Measured', 'Expected', 'Deviation', 'Margin', 'Distance', 'LQI', 'Quality', 'Sampled'];

export function linkTable(mesh, selected, now, actions) {
  const node = mesh.byAddress.get(selected);
  const deviation = link => link.deviationDb ?? Number.MAX_VALUE;
  const links = mesh.links.filter(link => !node || touches(link, selected))
    .sort((a, b) => Boolean(b.alarm) - Boolean(a.alarm) || deviation(a) - deviation(b) || (a.id < b.id ? -1 : 1));
  const total = count(links.length, 'link');
  return [
    h('div', { class: 'heading' },
      h('h2', null, node ? `Links of ${node.name}` : 'Links'),
      h('span', { class: 'quiet' }, links.length > MAX_ROWS ? `The worst ${MAX_ROWS} of ${total}. Choose a node to see its own.` : total),
      node && h('button', { onclick: () => actions.toggle(selected) }, 'Show all')),
    links.length > 0 && h('div', { class: 'scroll', tabindex: 0, role: 'group', 'aria-label': 'Links' },
      h('table', null,
        h('thead', null, h('tr', null, COLUMNS.map(column => h('th', { scope: 'col' }, column)))),
        h('tbody', null, links.slice(0, MAX_ROWS).map(link => linkRow(link, now))))),
  ];
}

function linkRow(link, now) {
  const sampled = link.rssiDbm === undefined ? figure(undefined) : age(link.time, now);
  const cells = [
    [link.inferred && h('span', { class: 'quiet inferred' }, 'inferred '), figure(link.rssiDbm, 'dBm', 1)],
    figure(link.expectedDbm, 'dBm', 1),
    h('strong', null, signed(link.deviationDb, 'dB')),
    figure(link.marginDb, 'dB'),
    distance(link.distanceM),
    figure(link.lqi),
    [words(link.quality), ' ', link.quality && qualitySample(link.quality)],
    link.stale ? badge('warning', ['stale, ', sampled]) : sampled,
  ];
  // An alarm is raised sooner than the mean moves, and would look false beside the mean alone.
  const alarm = link.alarm && [
    badge(link.alarm.level, words(link.alarm.kind)),
    ' ',
    link.latestDbm && h('span', { class: 'quiet' }, `latest ${figure(link.latestDbm, 'dBm')}`),
  ];
  return h('tr', { key: link.id },
    h('th', { scope: 'row' }, `${link.from.name} → ${link.to.name} `, alarm),
    cells.map((cell, index) => h('td', { 'data-label': COLUMNS[index + 1] }, cell)));
}
