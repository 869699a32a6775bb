// What an operator reads first: whether the page is live, what is wrong anywhere, and the shown gateway's vital signs.

import { h } from './dom.js';
import { decibels, number, object, text } from './fields.js';
import { age, badge, count, duration, fact, figure, mark, signed, words } from './format.js';
import { byLevel } from './gateway-model.js';

const MAX_ALARMS_SHOWN = 200;

export function feedStatus(feed) {
  const { broker, emulated, malformed, overLimit } = feed.status;
  return [
    malformed > 0 && h('span', { id: 'malformed', class: 'quiet' }, `${count(malformed, 'unreadable message')} ignored`),
    overLimit > 0 && badge('warning', `${count(overLimit, 'message')} over the page's limits`),
    emulated && h('span', { id: 'notice' }, 'emulated', h('span', { class: 'wide-only' }, ' mesh')),
    h('span', { class: 'quiet wide-only' }, broker),
    feed.live ? badge('good', 'live') : badge('critical', 'not live'),
  ];
}

export function outage(feed) {
  if (feed.live) {
    return [];
  }
  const [what, detail] = feed.serverLost
    ? ['No contact with ceibo watch.', 'Check that it is still running.']
    : ['No contact with the broker.', feed.status.brokerProblem];
  return h('p', null, '✖ ', h('strong', null, what), ` ${detail} Everything below is frozen. Trying again.`);
}

export function alarmList(gateways, feed, actions) {
  if (gateways.length === 0) {
    return feed.live && h('p', { class: 'panel empty' }, `No gateway has published on ${feed.status.broker} yet. It will appear here when it does.`);
  }

  const problems = gateways.flatMap(gateway => gateway.problems)
    .sort((a, b) => byLevel(a, b) || Boolean(b.isFault) - Boolean(a.isFault) || (b.time ?? 0) - (a.time ?? 0));
  if (problems.length === 0) {
    const known = feed.live && gateways.every(gateway => gateway.alarmsKnown);
    return h('p', { class: 'panel all-clear' }, known ? badge('good', 'No active alarms') : badge('unknown', 'Alarms not known'));
  }

  const rows = problems.slice(0, MAX_ALARMS_SHOWN).map(problem => alarmRow(problem, gateways.length > 1, feed.now, actions));
  return h('div', { class: 'panel' },
    h('div', { class: 'heading' }, h('h2', { 'aria-live': 'polite' }, count(problems.length, 'active alarm')),
      problems.length > rows.length && h('span', { class: 'quiet' }, `The worst ${rows.length} are listed`),
      gateways.length > 1 && h('span', { class: 'quiet' }, `on ${gateways.filter(gateway => gateway.problems.length > 0).length} of ${gateways.length} gateways`)),
    h('ul', { class: 'scroll' }, rows));
}

function alarmRow(problem, nameGateway, now, actions) {
  return h('li', { key: `${problem.gateway} ${problem.id}`, class: `alarm ${problem.level}` },
    h('button', { onclick: () => actions.show(problem.gateway, problem.subject?.split('/')[0]) },
      badge(problem.level, problem.level),
      h('strong', null, nameGateway && `${problem.gateway}: `, words(problem.kind)),
      h('span', { class: 'message' }, problem.message),
      h('span', { class: 'quiet' }, !problem.isFault && age(problem.time, now))));
}

/** In the order of their names, for the keyboard and the phone. */
export function gatewayPicker(gateways, shown, actions) {
  if (gateways.length < 2) {
    return h('strong', null, shown?.name);
  }
  return h('select', { 'aria-label': 'Gateway', value: shown?.name, onchange: event => actions.show(event.target.value) },
    gateways.map(({ name }) => h('option', { key: name, value: name }, name)));
}

/** Worst first, for a glance. */
export function gatewayTiles(gateways, shown, actions) {
  const tile = gateway => h('button',
    { key: gateway.name, 'aria-pressed': String(gateway === shown), title: gateway.name, onclick: () => actions.show(gateway.name) },
    mark(gateway.level), h('strong', null, gateway.name), h('span', { class: 'quiet' }, gateway.label));
  return gateways.length > 1 && gateways.toSorted(byLevel).map(tile);
}

export function vitals(gateway, mesh, now) {
  const { health } = gateway;
  const radioState = text(object(health.radio).state);
  const radioLevel = radioState === 'fault' ? 'critical' : radioState === 'ready' && gateway.current ? 'good' : 'unknown';
  const online = mesh.nodes.filter(node => node.state === 'online').length;
  const counters = Object.entries(object(health.counters)).filter(([, value]) => number(value) > 0);
  const scaled = (value, factor) => (number(value) === undefined ? undefined : value * factor);
  const upMs = number(health.uptime_s) === undefined ? undefined : health.uptime_s * 1000 + (gateway.current ? now - gateway.healthTime : 0);
  const radioNote = radioState === 'ready' && text(health.radio.problem);
  return h('div', { class: 'panel' },
    h('dl', { class: 'facts' },
      fact('Gateway', badge(gateway.level, gateway.label), 'gateway-state'),
      fact('Radio', badge(radioLevel, radioState ?? 'unknown'), 'radio-state'),
      fact('Nodes online', `${figure(gateway.current ? online : undefined)} of ${mesh.nodes.length}`),
      fact('Site offset', signed(decibels(health.site_offset_db), 'dB')),
      fact('Site attenuation', figure(decibels(health.site_attenuation_db), 'dB', 1)),
      fact('Events waiting', figure(number(object(health.outbox).depth))),
      fact('Up for', duration(upMs)),
      fact('Last report', gateway.healthTime === undefined ? 'none' : age(gateway.healthTime, now))),
    radioNote && h('p', { key: 'note' }, badge('info', radioNote)),
    h('details', { key: 'details' },
      h('summary', null, 'Details and counters'),
      h('dl', { class: 'facts small' },
        fact('Version', words(text(health.version))),
        fact('Last restart', words(text(health.restart_reason))),
        fact('Free memory', figure(scaled(health.free_memory_bytes, 1 / 1024), 'KB')),
        fact('XBee', words(text(object(health.radio).family))),
        counters.map(([name, value]) => fact(words(name), figure(value))))));
}
