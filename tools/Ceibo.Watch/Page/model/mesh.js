// Turns one gateway's topics into nodes, links and series of readings.

import { decibels, list, number, object, oneOf, text, time } from './fields.js';
import { byName, MINUTE_MS } from './format.js';

/** Worst first. */
export const QUALITIES = ['weak', 'moderate', 'strong', 'very_strong'];

/** From here, every link and every full name would hide the shape of the mesh. */
export const DENSE_FROM_NODES = 16;

const READING_STALE_MIN_MS = 15 * MINUTE_MS;
const READING_STALE_INTERVALS = 3;
const LINK_STALE_MS = 60 * MINUTE_MS;
const MAX_SERIES = 24;

export function readMesh(topics, gateway, now) {
  const nodes = new Map();
  const links = [];
  const nodeAt = address => {
    if (!nodes.has(address)) {
      nodes.set(address, readNode(address, topics, gateway, now));
    }
    return nodes.get(address);
  };

  for (const [path, messages] of topics) {
    const [section, first, second] = path.split('/');
    if (section === 'nodes') {
      nodeAt(first);
    } else if (section === 'links') {
      links.push(readLink(nodeAt(first), nodeAt(second), messages[0].payload, now));
    }
  }

  const sorted = [...nodes.values()].sort((a, b) => (b.role === 'coordinator') - (a.role === 'coordinator') || byName(a.name, b.name));
  const coordinator = sorted.find(node => node.role === 'coordinator')?.address;
  sorted.forEach(node => Object.assign(node, { routePairs: routePairs(node, coordinator) }));
  const routed = new Set(sorted.flatMap(node => node.routePairs));
  const alarmed = new Map(gateway.problems.toReversed().map(problem => [problem.subject, problem]));
  sorted.forEach(node => Object.assign(node, { alarm: alarmed.get(node.address) }));
  links.forEach(link => Object.assign(link, { routed: routed.has(link.pair), alarm: alarmed.get(link.id) }));
  return { nodes: sorted, byAddress: nodes, links };
}

export const isDense = mesh => mesh.nodes.length >= DENSE_FROM_NODES;

export const touches = (link, address) => link.from.address === address || link.to.address === address;

const pairOf = (a, b) => (a < b ? `${a}/${b}` : `${b}/${a}`);

function readNode(address, topics, gateway, now) {
  const info = object(topics.get(`nodes/${address}/info`)?.[0].payload);
  const readings = topics.get(`nodes/${address}/reading`) ?? [];
  const lat = number(info.lat, -90, 90);
  const lon = number(info.lon, -180, 180);
  const heard = [time(info.last_seen), time(readings.at(-1)?.payload.time)].filter(Boolean);
  return {
    address,
    name: text(info.name) ?? (info.role === 'coordinator' ? 'Coordinator' : address),
    role: oneOf(info.role, ['coordinator', 'router', 'end_device']),
    position: lat === undefined || lon === undefined ? undefined : { lat, lon },
    route: Array.isArray(info.route) ? list(info.route).map(text) : undefined,
    parent: text(info.parent),
    hops: number(info.hops),
    supplyMv: number(info.supply_mv),
    lastSeen: heard.length > 0 ? Math.max(...heard) : undefined,
    state: gateway.current ? oneOf(topics.get(`nodes/${address}/availability`)?.[0].payload.state, ['online', 'offline']) : undefined,
    series: readSeries(readings, object(info.units), now),
  };
}

/** One series a sensor. The server has already dropped duplicates and put the readings in the order of their times. */
function readSeries(readings, units, now) {
  const series = new Map();
  for (const { payload } of readings) {
    const serial = text(payload.text) ?? text(payload.hex);
    const values = Object.entries(object(payload.values)).filter(([, value]) => number(value) !== undefined);
    for (const [name, value] of serial ? [['serial data', serial]] : values) {
      series.set(name, series.get(name) ?? []).get(name).push({ value, time: time(payload.time) });
    }
  }

  return [...series].slice(0, MAX_SERIES).map(([name, points]) => {
    const timed = points.filter(point => point.time !== undefined);
    const latest = points.at(-1);
    const unit = text(units[name]);
    const inMillivolts = unit === undefined && name.endsWith('_mv');
    return {
      name: inMillivolts ? name.slice(0, -'_mv'.length) : name,
      unit: inMillivolts ? 'mV' : unit,
      latest,
      history: timed.filter(point => typeof point.value === 'number'),
      stale: now - latest.time > Math.max(READING_STALE_MIN_MS, READING_STALE_INTERVALS * medianGap(timed)),
    };
  });
}

function medianGap(points) {
  const gaps = points.slice(1).map((point, index) => point.time - points[index].time).sort((a, b) => a - b);
  return gaps[Math.floor((gaps.length - 1) / 2)] ?? 0;
}

function readLink(from, to, payload, now) {
  const sampled = time(payload.time);
  return {
    id: `${from.address}/${to.address}`,
    pair: pairOf(from.address, to.address),
    from,
    to,
    quality: oneOf(payload.quality, QUALITIES),
    lqi: number(payload.lqi, 0, 255),
    rssiDbm: decibels(payload.rssi_dbm),
    latestDbm: decibels(payload.rssi_last_dbm),
    inferred: payload.rssi_method === 'remote_db_inferred',
    expectedDbm: decibels(payload.expected_dbm),
    deviationDb: decibels(payload.deviation_db),
    marginDb: decibels(payload.margin_db),
    distanceM: number(payload.distance_m, 0, 1e8),
    time: sampled,
    stale: now - sampled > LINK_STALE_MS || from.state === 'offline' || to.state === 'offline',
  };
}

/** The pairs of nodes that this node's traffic passes between. */
function routePairs(node, coordinator) {
  const path = node.route ? [coordinator, ...node.route, node.address] : [node.parent, node.address];
  return path.slice(1).map((address, index) => pairOf(path[index], address));
}
