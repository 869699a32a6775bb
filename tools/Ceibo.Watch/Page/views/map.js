// The mesh drawn to scale, its key, and the nodes that have no position.

import { classes, h } from './dom.js';
import { distance, mark, words } from './format.js';
import { placeLabels, project, roundLength } from './map-geometry.js';
import { DENSE_FROM_NODES, QUALITIES, touches } from './mesh-model.js';

const MAX_SCALE_BAR_PX = 140;
const MAX_LABEL_LENGTH = 22;
const CROWDED_FROM_NODES = 100;

export function meshMap(mesh, { width, height, controls, routesOnly, selected }, actions) {
  const placed = mesh.nodes.filter(node => node.position);
  if (placed.length === 0) {
    return h('p', { class: 'empty' }, 'No node has a position. Give each a lat and a lon in the config.');
  }

  const { points, pixelsPerMetre } = project(placed, width, height, controls);
  controls.pixelsPerMetre = pixelsPerMetre;
  const visible = placed.filter(node => {
    const { x, y } = points.get(node);
    return x > 0 && x < width && y > 0 && y < height;
  });
  const links = worseDirections(mesh.links)
    .filter(link => points.has(link.from) && points.has(link.to))
    .filter(link => link.routed || link.alarm || !routesOnly || touches(link, selected));
  const scaleM = roundLength(MAX_SCALE_BAR_PX / pixelsPerMetre);
  const crowded = visible.length >= CROWDED_FROM_NODES;

  return h('svg', { width, height, class: classes(controls.zoom > 1 && 'zoomed', crowded && 'crowded') },
    grid(points.get(placed[0]), scaleM * pixelsPerMetre, width, height),
    h('g', { key: 'links' }, links.map(link => linkLine(link, points, mesh.byAddress.get(selected)))),
    h('g', { key: 'nodes' }, visible.map(node => nodeMarker(node, points.get(node), node.address === selected, crowded, actions))),
    h('g', { key: 'labels' }, labels(visible, links, points, selected, crowded, width, height)),
    scaleBar(scaleM, pixelsPerMetre, height),
    h('text', { class: 'label', x: width - 24, y: 20 }, 'N ↑'));
}

/** One line a pair of nodes. */
function worseDirections(links) {
  const rank = link => (link.quality ? QUALITIES.indexOf(link.quality) : QUALITIES.length);
  const pairs = new Map();
  for (const link of links) {
    const other = pairs.get(link.pair) ?? link;
    pairs.set(link.pair, { ...(rank(link) < rank(other) ? link : other), alarm: link.alarm ?? other.alarm });
  }
  return [...pairs.values()];
}

function linkLine(link, points, selected) {
  const [from, to] = [points.get(link.from), points.get(link.to)];
  const cutOff = link.from.state === 'offline' || link.to.state === 'offline';
  const faint = selected ? !touches(link, selected.address) && !selected.routePairs.includes(link.pair) : !link.routed && !link.alarm;
  const ends = { x1: from.x, y1: from.y, x2: to.x, y2: to.y };
  return [
    link.alarm && h('line', { key: `alarm ${link.pair}`, class: `link-alarm ${link.alarm.level}`, ...ends }),
    h('line', { key: link.pair, class: classes('link', cutOff ? 'unrated' : link.quality ?? 'unrated', faint && 'faint'), ...ends },
      h('title', null, `${link.from.name} – ${link.to.name}: ${words(link.quality ?? 'no LQI')}, ${distance(link.distanceM)}`)),
  ];
}

function symbol(role, state) {
  if (state === 'offline') {
    return h('path', { class: 'symbol offline', d: 'M-6-6L6 6M-6 6L6-6' });
  }
  const outline = role === 'coordinator' ? 'M-7-7H7V7H-7Z'
    : role === 'end_device' ? 'M0-7L7 0L0 7L-7 0Z'
      : 'M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0';
  return h('path', { class: classes('symbol', state !== 'online' && 'hollow'), d: outline });
}

function nodeMarker(node, { x, y }, isSelected, crowded, actions) {
  const size = crowded && !isSelected && !node.alarm && node.state !== 'offline' ? 0.6 : 1;
  return h('g',
    { key: node.address, class: 'node', 'data-address': node.address, transform: `translate(${x} ${y}) scale(${size})`, onclick: () => actions.toggle(node.address) },
    h('title', null, `${node.name}: ${node.state ?? 'state unknown'}`),
    h('circle', { r: 14, class: classes('halo', node.alarm?.level, isSelected && 'selected') }),
    symbol(node.role, node.state));
}

function labels(nodes, links, points, selected, crowded, width, height) {
  const urgency = node => (node.address === selected ? 3 : node.alarm || node.state === 'offline' ? 2 : node.role === 'coordinator' ? 1 : 0);
  const short = nodes.length >= DENSE_FROM_NODES ? shortNames([...points.keys()]) : new Map();
  const wanted = nodes.filter(node => !crowded || urgency(node) > 0).sort((a, b) => urgency(b) - urgency(a)).map(node => {
    const name = (urgency(node) < 2 && short.get(node)) || node.name;
    const letters = [...name];
    const text = letters.length > MAX_LABEL_LENGTH ? `${letters.slice(0, MAX_LABEL_LENGTH - 1).join('')}…` : name;
    const neighbours = links.filter(link => link.routed && touches(link, node.address)).map(link => points.get(link.from === node ? link.to : link.from));
    return { key: node.address, text, neighbours, required: node.address === selected, ...points.get(node) };
  });
  return placeLabels(wanted, nodes.map(node => points.get(node)), width, height)
    .map(({ key, text, x, y }) => h('text', { key, class: 'label', x, y }, text));
}

/** "Router 12" becomes "12" where no other name ends in that number, and an unnamed node the end of its address. */
function shortNames(nodes) {
  const endings = nodes.map(node => (node.name === node.address ? node.address.slice(-4) : node.name.match(/[ _-](\d+)$/)?.[1]));
  const isUnique = ending => endings.indexOf(ending) === endings.lastIndexOf(ending);
  return new Map(nodes.map((node, index) => [node, isUnique(endings[index]) && endings[index]]));
}

/** Squares as wide as the scale bar. */
function grid(origin, stepPx, width, height) {
  let path = '';
  for (let x = origin.x % stepPx; x < width; x += stepPx) {
    path += `M${x} 0V${height}`;
  }
  for (let y = origin.y % stepPx; y < height; y += stepPx) {
    path += `M0 ${y}H${width}`;
  }
  return h('path', { class: 'grid', d: path });
}

function scaleBar(metres, pixelsPerMetre, height) {
  const lengthPx = metres * pixelsPerMetre;
  return h('g', { key: 'scale', id: 'scale', transform: `translate(16 ${height - 12})` },
    h('path', { d: `M0-6V0H${lengthPx}V-6` }),
    h('text', { class: 'label', x: lengthPx / 2, y: -11 }, metres < 1 ? `${Math.round(metres * 100)} cm` : distance(metres)));
}

export const qualitySample = quality =>
  h('svg', { class: 'sample', width: 28, height: 10, 'aria-hidden': 'true' }, h('line', { class: `link ${quality ?? 'unrated'}`, x1: 1, x2: 27, y1: 5, y2: 5 }));

export function mapKey(mesh, selected, actions) {
  const sample = (role, state) => h('svg', { class: 'sample', width: 14, height: 14, viewBox: '-9 -9 18 18', 'aria-hidden': 'true' }, symbol(role, state));
  const unplaced = mesh.nodes.filter(node => !node.position);
  const chip = node => h('button', { key: node.address, 'aria-pressed': String(node.address === selected), onclick: () => actions.toggle(node.address) },
    sample(node.role, node.state), node.name, node.alarm && mark(node.alarm.level));
  return [
    h('ul', { class: 'key' },
      QUALITIES.toReversed().map(quality => h('li', null, qualitySample(quality), words(quality))),
      h('li', null, qualitySample(), 'not known'),
      h('li', null, 'pale: on no route')),
    h('ul', { class: 'key' },
      ['coordinator', 'router', 'end_device'].map(role => h('li', null, sample(role, 'online'), words(role))),
      h('li', null, sample('router'), 'not known'),
      h('li', null, sample('router', 'offline'), 'offline')),
    unplaced.length > 0 && h('div', { id: 'unplaced' }, h('h3', null, `No position (${unplaced.length})`), unplaced.map(chip)),
  ];
}
