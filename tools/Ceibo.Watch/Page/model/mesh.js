// Turns one gateway's topics into nodes, routes and links.

import { decibels, number, object, oneOf, position, text, texts, time } from '../base/fields.js';
import { byName, HOUR_MS } from '../base/format.js';
import { t } from '../base/language.js';
import { latest } from './feed.js';
import { readSeries } from './readings.js';

/** @import { Fields } from '../base/fields.js' */
/** @import { Gateway } from './gateways.js' */
/** @typedef {ReturnType<typeof readNode>} MeshNode */
/** @typedef {ReturnType<typeof readLink>} Link */
/** @typedef {ReturnType<typeof readMesh>} Mesh */

/** Worst first. */
export const QUALITIES = /** @type {const} */ (['weak', 'moderate', 'strong', 'very_strong']);

/** From here, every link and every full name would hide the shape of the mesh. */
export const DENSE_FROM_NODES = 16;

const LINK_STALE_MS = HOUR_MS;

/** @param {Gateway} gateway @param {number} now */
export function readMesh(gateway, now) {
  /** @type {Map<string, MeshNode>} */
  const byAddress = new Map();
  const nodeAt = (/** @type {string} */ address) => {
    const node = byAddress.get(address) ?? readNode(address, gateway, now);
    byAddress.set(address, node);
    return node;
  };

  /** @type {Link[]} */
  const links = [];
  for (const path of gateway.topics.keys()) {
    const [section, first = '', second = ''] = path.split('/');
    // The readings and settings of a node that was removed stay with the server, and must not bring it back.
    if (section === 'nodes' && (second === 'info' || second === 'availability')) {
      nodeAt(first);
    } else if (section === 'links') {
      links.push(readLink(nodeAt(first), nodeAt(second), latest(gateway.topics, path), gateway, now));
    }
  }

  const isCoordinator = (/** @type {MeshNode} */ node) => Number(node.role === 'coordinator');
  const nodes = [...byAddress.values()].sort((a, b) => isCoordinator(b) - isCoordinator(a) || byName(a.name, b.name));
  const coordinator = nodes.find(isCoordinator);
  for (const node of nodes) {
    node.route = findRoute(node, byAddress, coordinator);
  }
  const routed = new Set(nodes.flatMap(routePairs));
  for (const link of links) {
    link.routed = routed.has(link.pair);
  }
  return { nodes, byAddress, links, coordinator };
}

/** @param {Mesh} mesh */
export const isDense = mesh => mesh.nodes.length >= DENSE_FROM_NODES;

/** @param {Link} link @param {MeshNode | undefined} node */
export const touches = (link, node) => link.from === node || link.to === node;

/** @param {Mesh} mesh @param {string} address */
export const nameAt = (mesh, address) => mesh.byAddress.get(address)?.name ?? address;

/** @param {string} a @param {string} b */
export const pairOf = (a, b) => (a < b ? `${a}/${b}` : `${b}/${a}`);

/** The pairs of nodes that this node's traffic passes between. @param {MeshNode} node */
export function routePairs(node) {
  const path = node.route ?? (node.parent ? [node.parent, node.address] : []);
  return path.slice(1).map((address, index) => pairOf(path[index] ?? '', address));
}

/** @param {string} address @param {Gateway} gateway @param {number} now */
function readNode(address, gateway, now) {
  const info = latest(gateway.topics, `nodes/${address}/info`);
  const readings = gateway.topics.get(`nodes/${address}/reading`) ?? [];
  const heard = [time(info.last_seen), time(readings.at(-1)?.payload.time)].flatMap(at => at ?? []);
  const availability = latest(gateway.topics, `nodes/${address}/availability`);
  return {
    address,
    info,
    name: text(info.name) ?? (info.role === 'coordinator' ? t('Coordinator') : address),
    role: oneOf(info.role, ['coordinator', 'router', 'end_device']),
    position: position(info),
    relays: Array.isArray(info.route) ? texts(info.route) : undefined,
    /** Every address from the coordinator's to its own. */
    route: /** @type {string[] | undefined} */ (undefined),
    parent: text(info.parent),
    hops: number(info.hops),
    supplyMv: number(info.supply_mv),
    lastSeen: heard.length > 0 ? Math.max(...heard) : undefined,
    state: gateway.current ? oneOf(availability.state, ['online', 'offline']) : undefined,
    series: readSeries(readings, object(info.units), now),
    alarm: gateway.problems.find(problem => problem.subject === address),
  };
}

/** @param {MeshNode} from @param {MeshNode} to @param {Fields} payload @param {Gateway} gateway @param {number} now */
function readLink(from, to, payload, gateway, now) {
  const id = `${from.address}/${to.address}`;
  const sampled = time(payload.time);
  const stale = now - (sampled ?? now) > LINK_STALE_MS || from.state === 'offline' || to.state === 'offline' || !gateway.current;
  return {
    id,
    pair: pairOf(from.address, to.address),
    from,
    to,
    /** A rating says how the link is now, so a stale link has none. */
    quality: stale ? undefined : oneOf(payload.quality, QUALITIES),
    lqi: number(payload.lqi, 0, 255),
    rssiDbm: decibels(payload.rssi_dbm),
    latestDbm: decibels(payload.rssi_last_dbm),
    inferred: payload.rssi_method === 'remote_db_inferred',
    expectedDbm: decibels(payload.expected_dbm),
    deviationDb: decibels(payload.deviation_db),
    marginDb: decibels(payload.margin_db),
    distanceM: number(payload.distance_m, 0, 1e8),
    time: sampled,
    stale,
    routed: false,
    alarm: gateway.problems.find(problem => problem.subject === id),
  };
}

/**
 * A sleeping node may have no route of its own, and is then reached by its parent's.
 * @param {MeshNode} node @param {Map<string, MeshNode>} byAddress @param {MeshNode | undefined} coordinator
 */
function findRoute(node, byAddress, coordinator) {
  const parent = byAddress.get(node.parent ?? '');
  const throughParent = parent === coordinator ? [] : parent?.relays && [...parent.relays, parent.address];
  const relays = node.relays ?? throughParent;
  return coordinator && relays && node !== coordinator ? [coordinator.address, ...relays, node.address] : undefined;
}
