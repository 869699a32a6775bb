// What is wrong now on any gateway: the list, and the bar that keeps the worst of it in sight wherever the page is scrolled.

import { classes, h } from '../base/dom.js';
import { position } from '../base/fields.js';
import { coordinates, moment, when } from '../base/format.js';
import { count, language, t, term } from '../base/language.js';
import { badge, button, mark, quiet } from '../base/widgets.js';
import { byLevel, byUrgency } from '../model/gateways.js';
import { isShelved } from '../model/station.js';
import { handledBy, handlingButtons } from './handling.js';
import { mapLink } from './place.js';

/** @import { Feed } from '../model/feed.js' */
/** @import { Gateway, Problem } from '../model/gateways.js' */
/** @import { Mesh } from '../model/mesh.js' */
/** @import { StationState } from '../model/station.js' */
/** @typedef {(problem: Problem) => void} Reveal */

const MAX_ALARMS_SHOWN = 200;

/**
 * Every gateway's problems with what the station knows of them: worst first, then those that nobody has acknowledged, and the
 * shelved ones last. A gateway of the first release gives no place in its alarms, so its node's is taken.
 * @type {(feed: Feed, station: StationState, gateways: Gateway[], shownMesh: Mesh | undefined) => Problem[]}
 */
export function allProblems(feed, station, gateways, shownMesh) {
  const log = new Map(station.raised.map(alarm => [`${alarm.gateway}/${alarm.id}`, alarm]));
  const shelved = (/** @type {Problem} */ problem) => Number(isShelved(problem.logged, feed.now));
  const acknowledged = (/** @type {Problem} */ problem) => Number(Boolean(problem.logged?.acknowledgedBy));
  return gateways.flatMap(gateway => gateway.problems).map(problem => {
    const logged = log.get(`${problem.gateway}/${problem.id}`);
    const node = problem.gateway === feed.shown ? shownMesh?.byAddress.get(problem.subject ?? '') : undefined;
    return {
      ...problem,
      logged,
      name: problem.name ?? node?.name ?? logged?.name ?? undefined,
      position: problem.position ?? node?.position ?? position(logged ?? {}),
      message: language() === 'en' || problem.isFault ? problem.message : logged?.message ?? problem.message,
    };
  }).sort((a, b) => shelved(a) - shelved(b) || byLevel(a, b) || acknowledged(a) - acknowledged(b) || byUrgency(a, b));
}

/** @param {Problem[]} problems @param {Feed} feed @param {Reveal} reveal */
export function urgentBar(problems, feed, reveal) {
  const [worst, ...others] = problems.filter(problem => problem.level === 'critical' && !isShelved(problem.logged, feed.now));
  if (!worst) {
    return [];
  }
  const who = worst.logged?.acknowledgedBy;
  const otherKinds = [...new Set(others.map(problem => term(problem.kind)))].slice(0, 3).join(', ');
  return button([
    h('strong', null, mark('critical'), term(worst.kind)),
    h('span', null, worst.name ?? worst.gateway, worst.name && feed.gateways.size > 1 && ` (${worst.gateway})`),
    worst.position && h('span', { class: 'coordinates' }, coordinates(worst.position)),
    worst.time !== undefined && h('span', null, moment(worst.time, feed.now)),
    who && h('span', { class: 'others' }, `✓ ${t('Acknowledged by {who}.', { who })}`),
    others.length > 0 && h('span', { class: 'others' }, t('and {n} more: {kinds}', { n: others.length, kinds: otherKinds })),
  ], () => reveal(worst), { class: who ? 'acknowledged' : undefined });
}

/** @param {Problem[]} problems @param {Gateway[]} gateways @param {Feed} feed @param {Reveal} reveal */
export function alarmList(problems, gateways, feed, reveal) {
  if (gateways.length === 0) {
    return feed.live && feed.status && h('p', { class: 'panel empty' },
      t('No gateway has published on {broker} yet. It will appear here when it does.', { broker: feed.status.broker }));
  }
  if (problems.length === 0) {
    const known = feed.live && gateways.every(gateway => gateway.alarmsKnown);
    return h('p', { class: 'panel all-clear' }, known ? badge('good', t('No active alarms')) : badge('unknown', t('Alarms not known')));
  }

  const rows = problems.slice(0, MAX_ALARMS_SHOWN).map(problem => alarmRow(problem, feed, reveal));
  const troubled = gateways.filter(gateway => gateway.problems.length > 0).length;
  return h('div', { class: 'panel' },
    h('div', { class: 'heading' },
      h('h2', { 'aria-live': 'polite' }, count(problems.length, '{n} active alarm', '{n} active alarms')),
      problems.length > rows.length && quiet(t('The worst {n} are listed', { n: rows.length })),
      gateways.length > 1 && quiet(t('on {n} of {total} gateways', { n: troubled, total: gateways.length }))),
    h('ul', { class: 'scroll' }, rows));
}

/** @param {Problem} problem @param {Feed} feed @param {Reveal} reveal */
function alarmRow(problem, feed, reveal) {
  const { logged } = problem;
  const shelved = isShelved(logged, feed.now);
  return h('li', { key: `${problem.gateway} ${problem.id}`, class: classes('alarm', problem.level, shelved && 'shelved') },
    button([
      badge(problem.level, term(problem.level)),
      h('strong', null, feed.gateways.size > 1 && `${problem.gateway}: `, term(problem.kind)),
      h('span', { class: 'message' }, problem.message),
    ], () => reveal(problem), { class: 'what' }),
    h('div', { class: 'particulars' },
      problem.position && mapLink(problem.position),
      !problem.isFault && quiet(when(problem.time, feed.now)),
      logged && handlingButtons(logged, feed)),
    logged && handledBy(shelved ? logged : { ...logged, shelvedBy: null }, feed.now));
}
