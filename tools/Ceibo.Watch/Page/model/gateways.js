// Judges a gateway from its three summary topics.

import { list, object, oneOf, text, time } from './fields.js';
import { byName, count, duration, MINUTE_MS } from './format.js';

/** Health is sent every minute, so this is three missed. */
const HEALTH_STALE_MS = 3 * MINUTE_MS;
const RADIO_ALARMS = ['radio_silent', 'radio_fault'];
const LEVELS = ['critical', 'warning', 'info', 'unknown', 'good'];

export const byLevel = (a, b) => LEVELS.indexOf(a.level) - LEVELS.indexOf(b.level);

export function readGateways(feed) {
  return [...feed.gateways].map(([name, topics]) => readGateway(name, topics, feed)).sort((a, b) => byName(a.name, b.name));
}

function readGateway(name, topics, feed) {
  const healthMessage = topics.get('health')?.[0];
  const health = object(healthMessage?.payload);
  // A retained message may be any age, so only its own time counts. A live one is new whatever the gateway's clock says.
  const healthTime = healthMessage?.retained ? time(health.time) ?? healthMessage.arrived : healthMessage?.arrived;
  const state = oneOf(topics.get('state')?.[0].payload.state, ['online', 'offline']);
  const silence = feed.live ? findSilence(state, feed.now - healthTime) : undefined;
  const alarms = list(topics.get('alarms/active')?.[0].payload.alarms).map(readAlarm).filter(alarm => alarm.message);
  // Health tells of a radio's fault at once, and the gateway's own alarm takes over a minute later.
  const radioFault = !alarms.some(alarm => RADIO_ALARMS.includes(alarm.kind)) && findRadioFault(object(health.radio));
  const faults = [silence, radioFault].filter(Boolean);
  const problems = [...faults, ...alarms].map(problem => ({ ...problem, gateway: name })).sort(byLevel);
  return {
    name,
    health,
    healthTime,
    problems,
    alarmsKnown: Array.isArray(topics.get('alarms/active')?.[0].payload.alarms),
    /** Whether its figures can be taken as current. */
    current: feed.live && !silence && object(health.radio).state !== 'fault',
    reachable: feed.live && state === 'online',
    level: feed.live ? problems[0]?.level ?? 'good' : 'unknown',
    label: feed.live ? faults[0]?.kind ?? (alarms.length > 0 ? count(alarms.length, 'alarm') : 'online') : 'unknown',
  };
}

function findSilence(state, healthAgeMs) {
  if (state === 'offline') {
    return fault('critical', 'offline', 'The gateway is offline. Its figures are the last that it sent. Check its power and its Wi-Fi.');
  }
  if (state === undefined) {
    return fault('warning', 'no state', 'The broker holds no state for this gateway, so it may be offline.');
  }
  if (healthAgeMs > HEALTH_STALE_MS) {
    return fault('warning', 'stale', `No health report for ${duration(healthAgeMs)}; one is due every minute. Its figures may be out of date.`);
  }
  return undefined;
}

function findRadioFault(radio) {
  return radio.state === 'fault' ? fault('critical', 'radio fault', text(radio.problem) ?? 'The gateway cannot use its XBee.') : undefined;
}

const fault = (level, kind, message) => ({ id: kind, level, kind, message, isFault: true });

function readAlarm(entry) {
  const alarm = object(entry);
  return {
    id: text(alarm.id),
    level: oneOf(alarm.severity, ['critical', 'warning', 'info']) ?? 'warning',
    kind: text(alarm.kind),
    subject: text(alarm.subject),
    message: text(alarm.message) ?? text(alarm.id),
    time: time(alarm.time),
  };
}
