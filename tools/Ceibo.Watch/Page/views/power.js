// Received power against distance: the model as a line, and each measured link as a point joined to it.

import { classes, h } from '../base/dom.js';
import { figure, signed } from '../base/format.js';
import { t } from '../base/language.js';
import { empty, heading } from '../base/widgets.js';
import { roundLength } from '../model/geometry.js';
import { isDense, touches } from '../model/mesh.js';

/** @import { Scene } from './live.js' */

const HEIGHT_PX = { sparse: 210, dense: 300 };
const PLOT = { left: 46, right: 18, top: 22, bottom: 26 };
const TICK_SPACING_PX = 130;
const CURVE_REACH = 1.25;

/** @param {Scene} scene @param {number} width */
export const powerPanel = (scene, width) => [heading(t('Measured against expected power')), h('div', { id: 'power' }, chart(scene, width))];

/** @param {Scene} scene @param {number} width */
function chart({ mesh, selected, toggle }, width) {
  const modelled = mesh.links
    .flatMap(link => {
      const { distanceM, expectedDbm } = link;
      return distanceM === undefined || expectedDbm === undefined ? [] : [{ link, distanceM, expectedDbm }];
    })
    .sort((a, b) => a.distanceM - b.distanceM);
  const measured = modelled.flatMap(entry => (entry.link.rssiDbm === undefined ? [] : [{ ...entry, rssiDbm: entry.link.rssiDbm }]));
  const farthest = measured.at(-1);
  if (!farthest) {
    return empty(t('No link has both an RSSI and a distance yet.'));
  }

  // Distant neighbours carry no traffic and have no RSSI. Their part of the curve would squeeze the points into a corner.
  const curve = modelled.filter(entry => entry.distanceM <= farthest.distanceM * CURVE_REACH);
  const powers = [...curve.map(entry => entry.expectedDbm), ...measured.map(entry => entry.rssiDbm)];
  const height = isDense(mesh) ? HEIGHT_PX.dense : HEIGHT_PX.sparse;
  const metres = axis(curve.map(entry => entry.distanceM), (width - PLOT.left) / TICK_SPACING_PX, PLOT.left, width - PLOT.right);
  const dbm = axis(powers, 3, height - PLOT.bottom, PLOT.top);
  const alarmsLast = measured.toSorted((a, b) => Number(Boolean(a.link.alarm)) - Number(Boolean(b.link.alarm)));
  const points = alarmsLast.map(({ link, distanceM, expectedDbm, rssiDbm }) => {
    const [x, y] = [metres.at(distanceM), dbm.at(rssiDbm)];
    const faint = link.stale || (selected && !touches(link, selected));
    const style = classes('measured', link.alarm?.level, link.inferred && 'inferred', faint && 'faint');
    const figures = t('{power}, {deviation} from the model',
      { power: figure(rssiDbm, 'dBm', 1), deviation: signed(link.deviationDb, 'dB') });
    return h('g', { key: link.id, class: style, onclick: () => toggle(link.from) },
      h('title', null, `${link.from.name} → ${link.to.name}: ${figures}`),
      h('line', { x1: x, x2: x, y1: y, y2: dbm.at(expectedDbm) }),
      link.alarm ? h('path', { d: `M${x} ${y - 6}l6 10h-12Z` }) : h('circle', { cx: x, cy: y, r: measured.length > 30 ? 2.8 : 4 }));
  });

  const key = [`╌ ${t('adjusted Lee')}`, `● ${t('measured')}`, `○ ${t('inferred')}`, `▲ ${t('in alarm')}`];
  return [
    h('svg', { width, height, role: 'img', 'aria-label': t('Received power against distance. The table of links has the figures.') },
      dbm.ticks.map(tick => [
        h('path', { class: 'grid', d: `M${PLOT.left} ${dbm.at(tick)}H${width - PLOT.right}` }),
        h('text', { class: 'tick end', x: PLOT.left - 6, y: dbm.at(tick) }, figure(tick)),
      ]),
      metres.ticks.map((tick, index) => h('text', { class: 'tick', x: metres.at(tick), y: height - 12 }, figure(tick, index ? '' : 'm'))),
      h('text', { class: 'tick end', x: PLOT.left - 6, y: 8 }, 'dBm'),
      h('polyline', { class: 'model', points: curve.map(entry => `${metres.at(entry.distanceM)},${dbm.at(entry.expectedDbm)}`).join(' ') }),
      points),
    h('ul', { class: 'key' }, key.map(entry => h('li', null, entry))),
  ];
}

/**
 * A linear scale over round limits that enclose the values.
 * @param {number[]} values @param {number} leastTicks @param {number} fromPx @param {number} toPx
 */
function axis(values, leastTicks, fromPx, toPx) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const step = roundLength(Math.max(10, high - low) / Math.max(2, leastTicks));
  // The small allowance keeps a point off the axis and its labels.
  const first = Math.max(low < 0 ? -Infinity : 0, Math.floor(low / step - 0.1) * step);
  const last = Math.floor(high / step + 1) * step;
  return {
    ticks: Array.from({ length: Math.round((last - first) / step) + 1 }, (_, index) => first + index * step),
    at: (/** @type {number} */ value) => fromPx + (value - first) / (last - first) * (toPx - fromPx),
  };
}
