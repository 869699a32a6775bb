// The mesh drawn to scale, its key, and the nodes that have no position.

import { classes, h } from '../base/dom.js';
import { distance } from '../base/format.js';
import { t, term } from '../base/language.js';
import { button, empty, mark } from '../base/widgets.js';
import { placeLabels, project, roundLength } from '../model/geometry.js';
import { DENSE_FROM_NODES, pairOf, QUALITIES, routePairs, touches } from '../model/mesh.js';

/** @import { Position } from '../base/fields.js' */
/** @import { Spot } from '../model/geometry.js' */
/** @import { Link, Mesh, MeshNode } from '../model/mesh.js' */
/** @import { Scene } from './live.js' */
/** @import { MapControls } from './map-controls.js' */
/** @typedef {{ width: number, height: number, controls: MapControls, routesOnly: boolean }} Frame */
/** @typedef {Map<MeshNode, Spot>} Spots */

const MAX_SCALE_BAR_PX = 140;
const MAX_LABEL_LENGTH = 22;
const CROWDED_FROM_NODES = 100;

/** @param {Mesh} mesh @param {Frame} frame */
export function placeNodes(mesh, { width, height, controls }) {
  /** @type {[MeshNode, Position][]} */
  const positions = mesh.nodes.flatMap(node => (node.position ? [[node, node.position]] : []));
  return project(positions, width, height, controls);
}

/** @param {Scene} scene @param {Frame} frame */
export function meshMap(scene, frame) {
  const { mesh, selected } = scene;
  const { width, height, controls, routesOnly } = frame;
  const { spots, pixelsPerMetre } = placeNodes(mesh, frame);
  const [origin] = spots.values();
  if (!origin) {
    return empty(t('No node has a position. Give each a lat and a lon in the config.'));
  }

  controls.pixelsPerMetre = pixelsPerMetre;
  const visible = new Map([...spots].filter(([, { x, y }]) => x > 0 && x < width && y > 0 && y < height));
  const links = worseDirections(mesh.links).filter(link => link.routed || link.alarm || !routesOnly || touches(link, selected));
  const route = selected ? routePairs(selected) : [];
  const scaleM = roundLength(MAX_SCALE_BAR_PX / pixelsPerMetre);
  const crowded = visible.size >= CROWDED_FROM_NODES;
  const isFaint = (/** @type {Link} */ link) =>
    (selected ? !touches(link, selected) && !route.includes(link.pair) : !link.routed && !link.alarm);

  return h('svg', { width, height, class: classes(controls.zoom > 1 && 'zoomed', crowded && 'crowded') },
    grid(origin, scaleM * pixelsPerMetre, frame),
    h('g', { key: 'route' }, routeBand(selected?.route ?? [], mesh, spots)),
    h('g', { key: 'links' }, links.map(link => linkLine(link, spots, isFaint(link)))),
    h('g', { key: 'nodes' }, [...visible].map(([node, spot]) => nodeMarker(node, spot, crowded, scene))),
    h('g', { key: 'labels' }, labels(visible, spots, links, selected, frame)),
    scaleBar(scaleM, pixelsPerMetre, height),
    h('text', { class: 'label', x: width - 24, y: 20 }, 'N ↑'));
}

/** One line a pair of nodes. @param {Link[]} links */
function worseDirections(links) {
  const rank = (/** @type {Link} */ link) => (link.quality ? QUALITIES.indexOf(link.quality) : QUALITIES.length);
  /** @type {Map<string, Link>} */
  const pairs = new Map();
  for (const link of links) {
    const other = pairs.get(link.pair) ?? link;
    pairs.set(link.pair, { ...(rank(link) < rank(other) ? link : other), alarm: link.alarm ?? other.alarm });
  }
  return [...pairs.values()];
}

/** @param {Spot | undefined} from @param {Spot | undefined} to */
const between = (from, to) => from && to && { x1: from.x, y1: from.y, x2: to.x, y2: to.y };

/** A broad band under each hop of the selected node's route. @param {string[]} route @param {Mesh} mesh @param {Spots} spots */
function routeBand(route, mesh, spots) {
  const spotAt = (address = '') => {
    const node = mesh.byAddress.get(address);
    return node && spots.get(node);
  };
  return route.slice(1).map((address, index) => {
    const ends = between(spotAt(route[index]), spotAt(address));
    return ends && h('line', { class: 'route-hop', 'data-pair': pairOf(route[index] ?? '', address), ...ends });
  });
}

/** @param {Link} link @param {Spots} spots @param {boolean} faint */
function linkLine(link, spots, faint) {
  const ends = between(spots.get(link.from), spots.get(link.to));
  return ends && [
    link.alarm && h('line', { key: `alarm ${link.pair}`, class: `link-alarm ${link.alarm.level}`, ...ends }),
    h('line', { key: link.pair, class: classes('link', link.quality ?? 'unrated', faint && 'faint'), ...ends },
      h('title', null, `${link.from.name} – ${link.to.name}: ${term(link.quality ?? 'not_known')}, ${distance(link.distanceM)}`)),
  ];
}

/** @param {string | undefined} role @param {string | undefined} state */
function symbol(role, state) {
  if (state === 'offline') {
    return h('path', { class: 'symbol offline', d: 'M-6-6L6 6M-6 6L6-6' });
  }
  const outline = role === 'coordinator' ? 'M-7-7H7V7H-7Z'
    : role === 'end_device' ? 'M0-7L7 0L0 7L-7 0Z'
      : 'M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0';
  return h('path', { class: classes('symbol', state !== 'online' && 'hollow'), d: outline });
}

/** @param {MeshNode} node @param {Spot} spot @param {boolean} crowded @param {Scene} scene */
function nodeMarker(node, { x, y }, crowded, { selected, toggle }) {
  const size = crowded && node !== selected && !node.alarm && node.state !== 'offline' ? 0.6 : 1;
  const transform = `translate(${x} ${y}) scale(${size})`;
  return h('g', { key: node.address, class: 'node', 'data-address': node.address, transform, onclick: () => toggle(node) },
    h('title', null, `${node.name}: ${term(node.state ?? 'unknown')}`),
    h('circle', { r: 14, class: classes('halo', node.alarm?.level, node === selected && 'selected') }),
    symbol(node.role, node.state));
}

/** @param {Spots} visible @param {Spots} spots @param {Link[]} links @param {MeshNode | undefined} selected @param {Frame} frame */
function labels(visible, spots, links, selected, { width, height }) {
  const urgency = (/** @type {MeshNode} */ node) =>
    (node === selected ? 3 : node.alarm || node.state === 'offline' ? 2 : node.role === 'coordinator' ? 1 : 0);
  const short = visible.size >= DENSE_FROM_NODES ? shortNames([...spots.keys()]) : undefined;
  const wanted = [...visible]
    .filter(([node]) => visible.size < CROWDED_FROM_NODES || urgency(node) > 0)
    .sort(([a], [b]) => urgency(b) - urgency(a))
    .map(([node, spot]) => {
      const name = (urgency(node) < 2 && short?.get(node)) || node.name;
      const letters = [...name];
      const text = letters.length > MAX_LABEL_LENGTH ? `${letters.slice(0, MAX_LABEL_LENGTH - 1).join('')}…` : name;
      const neighbours = links.filter(link => link.routed && touches(link, node))
        .flatMap(link => spots.get(link.from === node ? link.to : link.from) ?? []);
      return { key: node.address, text, neighbours, required: node === selected, ...spot };
    });
  return placeLabels(wanted, [...visible.values()], width, height)
    .map(({ key, text, x, y }) => h('text', { key, class: 'label', x, y }, text));
}

/**
 * "Router 12" becomes "12" where no other name ends in that number, and an unnamed node the end of its address.
 * @param {MeshNode[]} nodes
 */
function shortNames(nodes) {
  const endings = nodes.map(node => (node.name === node.address ? node.address.slice(-4) : node.name.match(/[ _-](\d+)$/)?.[1]));
  const unique = endings.map(ending => (endings.indexOf(ending) === endings.lastIndexOf(ending) ? ending : undefined));
  return new Map(nodes.map((node, index) => [node, unique[index]]));
}

/** Squares as wide as the scale bar. @param {Spot} origin @param {number} stepPx @param {Frame} frame */
function grid(origin, stepPx, { width, height }) {
  let path = '';
  for (let x = origin.x % stepPx; x < width; x += stepPx) {
    path += `M${x} 0V${height}`;
  }
  for (let y = origin.y % stepPx; y < height; y += stepPx) {
    path += `M0 ${y}H${width}`;
  }
  return h('path', { class: 'grid', d: path });
}

/** @param {number} metres @param {number} pixelsPerMetre @param {number} height */
function scaleBar(metres, pixelsPerMetre, height) {
  const lengthPx = metres * pixelsPerMetre;
  return h('g', { id: 'scale', transform: `translate(16 ${height - 12})` },
    h('path', { d: `M0-6V0H${lengthPx}V-6` }),
    h('text', { class: 'label', x: lengthPx / 2, y: -11 }, metres < 1 ? `${Math.round(metres * 100)} cm` : distance(metres)));
}

/** @param {string} style */
export const lineSample = style =>
  h('svg', { class: 'sample', width: 28, height: 10, 'aria-hidden': 'true' }, h('line', { class: style, x1: 1, x2: 27, y1: 5, y2: 5 }));

/** @param {string | undefined} role @param {string} [state] */
const nodeSample = (role, state) =>
  h('svg', { class: 'sample', width: 14, height: 14, viewBox: '-9 -9 18 18', 'aria-hidden': 'true' }, symbol(role, state));

/** @param {Scene} scene */
export function mapKey({ mesh, selected, toggle }) {
  const unplaced = mesh.nodes.filter(node => !node.position);
  const chips = unplaced.map(node => button(
    [nodeSample(node.role, node.state), node.name, node.alarm && mark(node.alarm.level)],
    () => toggle(node),
    { key: node.address, 'aria-pressed': String(node === selected) }));
  return [
    h('ul', { class: 'key' },
      QUALITIES.toReversed().map(quality => h('li', null, lineSample(`link ${quality}`), term(quality))),
      h('li', null, lineSample('link unrated'), term('not_known')),
      h('li', null, selected?.route ? [lineSample('route-hop'), t('Route').toLowerCase()] : t('pale: on no route'))),
    h('ul', { class: 'key' },
      ['coordinator', 'router', 'end_device'].map(role => h('li', null, nodeSample(role, 'online'), term(role))),
      h('li', null, nodeSample('router'), term('not_known')),
      h('li', null, nodeSample('router', 'offline'), term('offline'))),
    unplaced.length > 0 && h('div', { id: 'unplaced' }, h('h3', null, t('No position ({n})', { n: unplaced.length })), chips),
  ];
}
