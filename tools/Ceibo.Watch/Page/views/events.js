// What has happened while ceibo watch was running. An alarm that came and went overnight shows only here.

import { h } from './dom.js';
import { number, oneOf, text, time } from './fields.js';
import { age, badge, count, words } from './format.js';

export function eventList(topics, now) {
  const events = [...read(topics.get('alarms'), alarmEvent), ...read(topics.get('loss'), lossEvent)]
    .sort((a, b) => (b.time ?? b.arrived) - (a.time ?? a.arrived) || b.seq - a.seq);
  return events.length > 0 && [
    h('div', { class: 'heading' }, h('h2', null, 'Recent events')),
    h('ul', { class: 'scroll', tabindex: 0, 'aria-label': 'Recent events' }, events.map(event =>
      h('li', { key: `${event.boot} ${event.seq}`, class: 'event' },
        badge(event.level, event.label),
        h('strong', null, event.kind),
        h('span', { class: 'message' }, event.message),
        h('span', { class: 'quiet' }, age(event.time, now))))),
  ];
}

function read(messages, describe) {
  return (messages ?? []).map(({ payload, arrived }) => ({ boot: payload.boot, seq: payload.seq, time: time(payload.time), arrived, ...describe(payload) }));
}

function alarmEvent(alarm) {
  const cleared = alarm.state === 'cleared';
  return {
    level: cleared ? 'good' : oneOf(alarm.severity, ['critical', 'warning', 'info']) ?? 'warning',
    label: cleared ? 'Cleared' : 'Raised',
    kind: words(text(alarm.kind)),
    message: text(alarm.message),
  };
}

function lossEvent(loss) {
  const lost = number(loss.count);
  const what = lost === undefined ? 'some events' : count(lost, words(text(loss.kind) ?? 'event'));
  const why = loss.reason === 'evicted' ? 'Its outbox was full.' : 'Its flash is full or failing.';
  return { level: 'warning', label: 'Lost', kind: 'outbox', message: `The gateway gave up ${what}. ${why}` };
}
