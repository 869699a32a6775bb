// Every alarm that the station has stored, newest first.

import { apiAddress, get } from '../base/api.js';
import { redraw } from '../base/choices.js';
import { h, valueOf } from '../base/dom.js';
import { position, severity } from '../base/fields.js';
import { duration, localTime } from '../base/format.js';
import { language, t, term } from '../base/language.js';
import { Loader } from '../base/loader.js';
import { badge, button, empty, heading, menu, quiet } from '../base/widgets.js';
import { revision } from '../model/station.js';
import { handledBy, handlingButtons } from './handling.js';
import { mapLink } from './place.js';

/** @import { Feed } from '../model/feed.js' */
/** @import { LoggedAlarm, StationState } from '../model/station.js' */

const REFRESH_MS = 15000;

/** A search may read the whole log, so it waits for a pause in the typing. */
const TYPING_PAUSE_MS = 200;

export class LogView {
  #loader = new Loader();
  #typed = '';
  #typingTimer = 0;
  #filter = { text: '', severity: '', everyGateway: true };
  /** Where each page after the first begins. @type {number[]} */
  #pages = [];

  /** @param {Feed} feed @param {StationState} station */
  view(feed, station) {
    const { text, severity: least, everyGateway } = this.#filter;
    const gateway = everyGateway ? undefined : feed.shown;
    const query = { gateway, text, severity: least || undefined, before: this.#pages.at(-1), language: language() };
    const answer = this.#loader.get(query, [station.raised, revision(REFRESH_MS)], () => get('log', query));
    const alarms = /** @type {LoggedAlarm[]} */ (answer?.data?.alarms ?? []);
    const nothing = !answer ? t('Loading…') : answer.error ?? (text || least ? t('No alarm matches.') : t('No alarm has been stored.'));
    const turn = (/** @type {number[]} */ pages) => {
      this.#pages = pages;
      scrollTo(0, 0);
      redraw();
    };
    return h('section', { id: 'log', class: 'panel' },
      heading(t('Alarm log'),
        h('a', { class: 'button', href: apiAddress('download/alarms', { gateway }), download: '' }, t('Download CSV'))),
      this.#controls(feed),
      alarms.length === 0 ? empty(nothing) : h('ul', null, alarms.map(alarm => logRow(alarm, feed))),
      (this.#pages.length > 0 || answer?.data?.more === true) && h('p', { key: 'pages', class: 'more' },
        button(t('Newer'), () => turn(this.#pages.slice(0, -1)), { id: 'log-newer', off: this.#pages.length === 0 }), ' ',
        button(t('Older'), () => turn([...this.#pages, alarms.at(-1)?.number ?? 0]), { id: 'log-older', off: !answer?.data?.more })),
      !station.lasting && notKept());
  }

  /** @param {Feed} feed */
  #controls(feed) {
    const oninput = (/** @type {Event} */ event) => {
      this.#typed = valueOf(event);
      clearTimeout(this.#typingTimer);
      this.#typingTimer = setTimeout(() => this.#narrow({ text: this.#typed.trim() }), TYPING_PAUSE_MS);
    };
    const hint = t('Search by node, kind, note or person');
    return h('div', { key: 'controls', class: 'controls' },
      h('input', { id: 'log-search', type: 'search', placeholder: hint, 'aria-label': hint, value: this.#typed, oninput }),
      menu({ id: 'log-severity', 'aria-label': t('Severity'), value: this.#filter.severity },
        [['', t('Any severity')], ['warning', t('Warning or worse')], ['critical', t('Critical only')]],
        least => this.#narrow({ severity: least })),
      feed.gateways.size > 1 && menu({ id: 'log-gateways', 'aria-label': t('Gateway'), value: this.#filter.everyGateway ? 'all' : 'one' },
        [['all', t('Every gateway')], ['one', feed.shown ?? '']],
        which => this.#narrow({ everyGateway: which === 'all' })));
  }

  /** @param {{ text?: string, severity?: string, everyGateway?: boolean }} changes */
  #narrow(changes) {
    this.#filter = { ...this.#filter, ...changes };
    this.#pages = [];
    redraw();
  }
}

export const notKept = () => h('p', { key: 'not-kept', class: 'more quiet' },
  t('This history ends with ceibo watch. Start it with --data to keep one.'));

/** @param {LoggedAlarm} alarm @param {Feed} feed */
function logRow(alarm, feed) {
  const level = severity(alarm.severity);
  const place = position(alarm);
  const ending = alarm.clearedAt === null
    ? badge(level, t('still active'))
    : quiet(t('cleared after {span}', { span: duration(alarm.clearedAt - alarm.raisedAt) }));
  return h('li', { key: alarm.number, class: 'logged' },
    h('div', null, h('time', { datetime: new Date(alarm.raisedAt).toISOString() }, localTime(alarm.raisedAt, 'full')), ' ', ending),
    h('div', null,
      badge(level, term(level)), ' ',
      h('strong', null, feed.gateways.size > 1 && alarm.gateway && `${alarm.gateway}: `, term(alarm.kind)),
      h('p', null, alarm.message, ' ', place && mapLink(place)),
      handledBy(alarm, feed.now)),
    handlingButtons(alarm, feed));
}
