// What is wrong now on any gateway: the list, and the bar that keeps the worst of it in sight wherever the page is scrolled.

import { h } from '../base/dom.js';
import { coordinates, moment, when } from '../base/format.js';
import { count, t, term } from '../base/language.js';
import { badge, button, mark, quiet } from '../base/widgets.js';
import { byUrgency } from '../model/gateways.js';
import { mapLink } from './place.js';

/** @import { Feed } from '../model/feed.js' */
/** @import { Gateway, Problem } from '../model/gateways.js' */
/** @import { Mesh } from '../model/mesh.js' */
/** @typedef {(problem: Problem) => void} Reveal */

const MAX_ALARMS_SHOWN = 200;

/**
 * Every gateway's problems, worst first. A gateway of the first release gives no place in its alarms, so its node's is taken.
 * @type {(gateways: Gateway[], shown: Gateway | undefined, mesh: Mesh | undefined) => Problem[]}
 */
export const allProblems = (gateways, shown, mesh) => gateways.flatMap(gateway => gateway.problems.map(problem => {
  const node = gateway === shown ? mesh?.byAddress.get(problem.subject ?? '') : undefined;
  return { ...problem, name: problem.name ?? node?.name, position: problem.position ?? node?.position };
})).sort(byUrgency);

/** @param {Problem[]} problems @param {Feed} feed @param {Reveal} reveal */
export function urgentBar(problems, feed, reveal) {
  const [worst, ...others] = problems.filter(problem => problem.level === 'critical');
  if (!worst) {
    return [];
  }
  const otherKinds = [...new Set(others.map(problem => term(problem.kind)))].slice(0, 3).join(', ');
  return button([
    h('strong', null, mark('critical'), term(worst.kind)),
    h('span', null, worst.name ?? worst.gateway, worst.name && feed.gateways.size > 1 && ` (${worst.gateway})`),
    worst.position && h('span', { class: 'coordinates' }, coordinates(worst.position)),
    worst.time !== undefined && h('span', null, moment(worst.time, feed.now)),
    others.length > 0 && h('span', { class: 'others' }, t('and {n} more: {kinds}', { n: others.length, kinds: otherKinds })),
  ], () => reveal(worst));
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
  return h('li', { key: `${problem.gateway} ${problem.id}`, class: `alarm ${problem.level}` },
    button([
      badge(problem.level, term(problem.level)),
      h('strong', null, feed.gateways.size > 1 && `${problem.gateway}: `, term(problem.kind)),
      h('span', { class: 'message' }, problem.message),
    ], () => reveal(problem), { class: 'what' }),
    h('div', { class: 'particulars' },
      problem.position && mapLink(problem.position),
      !problem.isFault && quiet(when(problem.time, feed.now))));
}
