// The figures behind the map and the chart: one row a direction, in an order that the operator chooses.

import { redraw } from '../base/choices.js';
import { h } from '../base/dom.js';
import { byName, distance, figure, signed, UNKNOWN, when } from '../base/format.js';
import { count, t, term } from '../base/language.js';
import { badge, button, heading, menu, quiet, scroller } from '../base/widgets.js';
import { QUALITIES, routePairs, touches } from '../model/mesh.js';
import { linkChart } from './charts.js';
import { lineSample } from './map.js';

/** @import { Content } from '../base/dom.js' */
/** @import { Phrase } from '../base/language.js' */
/** @import { Link } from '../model/mesh.js' */
/** @import { Scene } from './live.js' */
/** @typedef {{ title: Phrase, value: (link: Link) => number | undefined, cell: (link: Link, now: number) => Content }} Column */

const FIRST_ROWS = 100;
const WORST_FIRST = 'worst';
const BY_NAME = 'From → heard by';

/** @param {Link} link */
const qualityRank = link => link.quality && QUALITIES.indexOf(link.quality);

/** @type {Column[]} */
const COLUMNS = [
  {
    title: 'Measured',
    value: link => link.rssiDbm,
    cell: link => [link.inferred && h('span', { class: 'quiet inferred' }, `${t('inferred')} `), figure(link.rssiDbm, 'dBm', 1)],
  },
  { title: 'Expected', value: link => link.expectedDbm, cell: link => figure(link.expectedDbm, 'dBm', 1) },
  { title: 'Deviation', value: link => link.deviationDb, cell: link => h('strong', null, signed(link.deviationDb, 'dB')) },
  { title: 'Margin', value: link => link.marginDb, cell: link => figure(link.marginDb, 'dB') },
  { title: 'Distance', value: link => link.distanceM, cell: link => distance(link.distanceM) },
  { title: 'LQI', value: link => link.lqi, cell: link => figure(link.lqi) },
  {
    title: 'Quality',
    value: qualityRank,
    cell: link => (link.stale ? badge('warning', term('stale'))
      : link.quality ? [term(link.quality), ' ', lineSample(`link ${link.quality}`)] : UNKNOWN),
  },
  { title: 'Sampled', value: link => link.time, cell: (link, now) => (link.rssiDbm === undefined ? UNKNOWN : when(link.time, now)) },
];

/** What is not known comes last, whichever way the rest runs. @type {(a?: number, b?: number, direction?: number) => number} */
const compare = (a, b, direction = 1) =>
  (a === undefined || b === undefined ? Number(a === undefined) - Number(b === undefined) : (a - b) * direction);

/** @type {(a: Link, b: Link) => number} */
const worstFirst = (a, b) => Number(Boolean(b.alarm)) - Number(Boolean(a.alarm)) || compare(qualityRank(a), qualityRank(b))
  || Number(b.routed) - Number(a.routed) || compare(a.deviationDb, b.deviationDb) || compare(a.lqi, b.lqi);

export class LinkTable {
  /** A column's title, or WORST_FIRST. @type {string} */
  #order = WORST_FIRST;
  #direction = 1;
  #routesOnly = false;
  #showAll = false;

  /** @param {Scene} scene */
  view({ mesh, selected, now, toggle }) {
    const route = selected ? routePairs(selected) : [];
    const links = mesh.links
      .filter(link => (!selected || touches(link, selected)) && (link.routed || link.alarm || !this.#routesOnly))
      .sort((a, b) => this.#compare(a, b) || (a.id < b.id ? -1 : 1));
    const bad = links.filter(link => link.alarm || link.quality === 'weak').length;
    const shown = this.#showAll ? links : links.slice(0, Math.max(FIRST_ROWS, this.#order === WORST_FIRST ? bad : 0));
    const total = count(links.length, '{n} link', '{n} links');
    /** @type {Phrase[]} */
    const titles = [BY_NAME, ...COLUMNS.map(column => column.title)];
    /** @type {[string, string][]} */
    const orders = [[WORST_FIRST, t('Worst first')], ...titles.map(title => /** @type {[string, string]} */ ([title, t(title)]))];
    const onchange = () => this.#change(() => this.#routesOnly = !this.#routesOnly);
    return [
      heading(selected ? t('Links of {name}', { name: selected.name }) : t('Links'),
        quiet(shown.length < links.length ? t('{shown} of {total}', { shown: shown.length, total }) : total),
        selected && button(t('Every node'), () => toggle(selected), { id: 'links-unselect' }),
        h('label', null, h('input', { id: 'links-routed', type: 'checkbox', onchange }), ` ${t('Routes only')}`),
        menu({ id: 'links-order', 'aria-label': t('Sort by'), value: this.#order }, orders, order => this.#sortBy(order))),
      links.length > 0 && scroller(t('Links'), [
        h('table', null,
          h('thead', null, h('tr', null, titles.map(title => this.#header(title)))),
          h('tbody', null, shown.map(link => linkRow(link, route.includes(link.pair), now)))),
        shown.length < links.length && h('p', { class: 'more' },
          button(t('Show all {total}', { total }), () => this.#change(() => this.#showAll = true), { id: 'links-all' })),
      ]),
    ];
  }

  /** @param {Link} a @param {Link} b */
  #compare(a, b) {
    const column = COLUMNS.find(({ title }) => title === this.#order);
    return column ? compare(column.value(a), column.value(b), this.#direction)
      : this.#order === BY_NAME ? (byName(a.from.name, b.from.name) || byName(a.to.name, b.to.name)) * this.#direction
        : worstFirst(a, b);
  }

  /** @param {Phrase} title */
  #header(title) {
    const sort = title !== this.#order ? undefined : this.#direction > 0 ? 'ascending' : 'descending';
    return h('th', { scope: 'col', 'aria-sort': sort }, button(t(title), () => this.#sortBy(title), { 'data-column': title }));
  }

  /** @param {string} order */
  #sortBy(order) {
    this.#direction = order === this.#order ? -this.#direction : 1;
    this.#order = order;
    redraw();
  }

  /** @param {() => unknown} change */
  #change(change) {
    change();
    redraw();
  }
}

/** @param {Link} link @param {boolean} onRoute @param {number} now */
function linkRow(link, onRoute, now) {
  // An alarm is raised sooner than the mean moves, and would look false beside the mean alone.
  const alarm = link.alarm && [
    badge(link.alarm.level, term(link.alarm.kind)),
    ' ',
    link.latestDbm !== undefined && quiet(t('latest {power}', { power: figure(link.latestDbm, 'dBm') })),
  ];
  const label = (/** @type {Column} */ column) => t(column.title === 'Measured' && link.inferred ? 'Inferred' : column.title);
  return h('tr', { key: link.id },
    h('th', { scope: 'row' },
      h('a', { href: linkChart(link.from.address, link.to.address) }, `${link.from.name} → ${link.to.name}`), ' ',
      onRoute && [h('span', { class: 'tag' }, t('Route')), ' '], alarm),
    COLUMNS.map(column => h('td', { 'data-label': label(column) }, column.cell(link, now))));
}
