// The latest events of the shown gateway.

import { h } from '../base/dom.js';
import { number, severity, text, time } from '../base/fields.js';
import { when } from '../base/format.js';
import { count, language, t, term } from '../base/language.js';
import { badge, heading, quiet, scroller } from '../base/widgets.js';

/** @import { Fields } from '../base/fields.js' */
/** @import { Level } from '../base/widgets.js' */
/** @import { Message } from '../model/feed.js' */
/** @import { Mesh } from '../model/mesh.js' */
/** @import { Scene } from './live.js' */
/** @typedef {{ level: Level, label: string, kind: string, message: string | undefined }} Wording */

/** @param {Scene} scene */
export function eventList({ gateway: { topics }, mesh, now }) {
  const events = [...read(topics.get('alarms'), alarm => alarmEvent(alarm, mesh)), ...read(topics.get('loss'), lossEvent)]
    .sort((a, b) => (b.time ?? b.arrived) - (a.time ?? a.arrived) || b.seq - a.seq);
  return events.length > 0 && [
    heading(t('Recent events')),
    scroller(t('Recent events'), h('ul', null, events.map(event =>
      h('li', { key: event.key, class: 'event' },
        badge(event.level, event.label),
        h('strong', null, event.kind),
        h('span', { class: 'message' }, event.message),
        quiet(when(event.time, now)))))),
  ];
}

/** @param {Message[] | undefined} messages @param {(event: Fields) => Wording} describe */
const read = (messages, describe) => (messages ?? []).map(({ payload, arrived }) => ({
  key: `${payload.boot} ${payload.seq} ${payload.time}`,
  seq: number(payload.seq) ?? 0,
  time: time(payload.time),
  arrived,
  ...describe(payload),
}));

/**
 * A gateway's message is in English, so in Spanish this only says where. The alarm log has the rest.
 * @type {(alarm: Fields, mesh: Mesh) => Wording}
 */
function alarmEvent(alarm, mesh) {
  const where = text(alarm.subject)?.split('/').map(part => mesh.byAddress.get(part)?.name ?? term(part)).join(' → ');
  const cleared = alarm.state === 'cleared';
  return {
    level: cleared ? 'good' : severity(alarm.severity),
    label: cleared ? t('Cleared') : t('Raised'),
    kind: term(text(alarm.kind) ?? 'alarm'),
    message: language() === 'en' ? text(alarm.message) : where,
  };
}

/** @type {(loss: Fields) => Wording} */
function lossEvent(loss) {
  const lost = number(loss.count);
  const what = lost === undefined ? t('some events')
    : loss.kind === 'reading' ? count(lost, '{n} reading', '{n} readings')
      : loss.kind === 'alarm' ? count(lost, '{n} alarm', '{n} alarms') : count(lost, '{n} event', '{n} events');
  const why = loss.reason === 'evicted' ? t('Its outbox was full.') : t('Its flash is full or failing.');
  return { level: 'warning', label: t('Lost'), kind: term('outbox'), message: `${t('The gateway gave up {what}.', { what })} ${why}` };
}
