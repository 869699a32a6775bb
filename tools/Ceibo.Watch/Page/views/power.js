// Received power against distance: the model as a line, and each measured link as a point joined to it.

import { classes, h } from './dom.js';
import { figure, signed } from './format.js';
import { roundLength } from './map-geometry.js';
import { isDense, touches } from './mesh-model.js';

const HEIGHT_PX = { sparse: 210, dense: 300 };
const PLOT = { left: 46, right: 18, top: 22, bottom: 26 };
const TICK_SPACING_PX = 130;
const CURVE_REACH = 1.25;

export function powerChart(mesh, width, selected, actions) {
  const modelled = mesh.links.filter(link => link.expectedDbm !== undefined && link.distanceM !== undefined).sort((a, b) => a.distanceM - b.distanceM);
  const measured = modelled.filter(link => link.rssiDbm !== undefined);
  if (measured.length === 0) {
    return h('p', { class: 'empty' }, 'No link has both an RSSI and a distance yet.');
  }

  // Distant neighbours carry no traffic and have no RSSI. Their part of the curve would squeeze the points into a corner.
  const links = modelled.filter(link => link.distanceM <= measured.at(-1).distanceM * CURVE_REACH);
  const powers = [...links.map(link => link.expectedDbm), ...measured.map(link => link.rssiDbm)];
  const height = isDense(mesh) ? HEIGHT_PX.dense : HEIGHT_PX.sparse;
  const metres = axis(links.map(link => link.distanceM), (width - PLOT.left) / TICK_SPACING_PX, PLOT.left, width - PLOT.right);
  const dbm = axis(powers, 3, height - PLOT.bottom, PLOT.top);
  const point = link => {
    const [x, y] = [metres.at(link.distanceM), dbm.at(link.rssiDbm)];
    const faint = link.stale || (selected && !touches(link, selected));
    return h('g', { key: link.id, class: classes('measured', link.alarm?.level, link.inferred && 'inferred', faint && 'faint'), onclick: () => actions.toggle(link.from.address) },
      h('title', null, `${link.from.name} → ${link.to.name}: ${figure(link.rssiDbm, 'dBm', 1)}, ${signed(link.deviationDb, 'dB')} from the model`),
      h('line', { x1: x, x2: x, y1: y, y2: dbm.at(link.expectedDbm) }),
      link.alarm ? h('path', { d: `M${x} ${y - 6}l6 10h-12Z` }) : h('circle', { cx: x, cy: y, r: measured.length > 30 ? 2.8 : 4 }));
  };

  return [
    h('svg', { width, height, role: 'img', 'aria-label': 'Received power against distance. The table of links has the figures.' },
      dbm.ticks.map(tick => [
        h('path', { class: 'grid', d: `M${PLOT.left} ${dbm.at(tick)}H${width - PLOT.right}` }),
        h('text', { class: 'tick end', x: PLOT.left - 6, y: dbm.at(tick) }, figure(tick)),
      ]),
      metres.ticks.map(tick => h('text', { class: 'tick', x: metres.at(tick), y: height - 12 }, figure(tick, tick === metres.ticks[0] ? 'm' : ''))),
      h('text', { class: 'tick end', x: PLOT.left - 6, y: 8 }, 'dBm'),
      h('polyline', { class: 'model', points: links.map(link => `${metres.at(link.distanceM)},${dbm.at(link.expectedDbm)}`).join(' ') }),
      measured.toSorted((a, b) => Boolean(a.alarm) - Boolean(b.alarm)).map(point)),
    h('ul', { class: 'key' }, ['╌ adjusted Lee', '● measured', '○ inferred', '▲ in alarm'].map(entry => h('li', null, entry))),
  ];
}

/** A linear scale over round limits that enclose the values. */
function axis(values, leastTicks, fromPx, toPx) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const step = roundLength(Math.max(10, high - low) / Math.max(2, leastTicks));
  // The small allowance keeps a point off the axis and its labels.
  const first = Math.max(low < 0 ? -Infinity : 0, Math.floor(low / step - 0.1) * step);
  const last = Math.floor(high / step + 1) * step;
  return {
    ticks: Array.from({ length: Math.round((last - first) / step) + 1 }, (_, index) => first + index * step),
    at: value => fromPx + (value - first) / (last - first) * (toPx - fromPx),
  };
}
