// What is done to a gateway as a whole: letting new nodes join, and disarming a rule while a crew works.

import { post, request } from '../base/api.js';
import { addressWith } from '../base/choices.js';
import { ask, choice, sayOutcome, tickBox } from '../base/dialog.js';
import { h } from '../base/dom.js';
import { list, object, severity, text, texts } from '../base/fields.js';
import { duration, moment } from '../base/format.js';
import { t, term } from '../base/language.js';
import { Loader } from '../base/loader.js';
import { badge, button, empty, heading, quiet } from '../base/widgets.js';
import { disarmedRules, timeAfterReport } from '../model/gateways.js';
import { nameAt } from '../model/mesh.js';

/** @import { Feed } from '../model/feed.js' */
/** @import { Gateway } from '../model/gateways.js' */
/** @import { Mesh } from '../model/mesh.js' */

const JOIN_S = 180;
const DISARM_CHOICES_S = [1, 2, 4, 8, 12].map(hours => hours * 3600);
const RULES_RETRY_MS = 30000;

export class ManageView {
  #rules = new Loader();
  /** When the rules last could not be read. */
  #failedAt = 0;

  /** @param {Feed} feed @param {Gateway} gateway @param {Mesh} mesh */
  view(feed, gateway, mesh) {
    if (!feed.status?.mayOperate) {
      const why = feed.status?.account ? t('Only an operator can open the mesh or disarm a rule.')
        : t('Without accounts, the mesh can be managed only from the computer that runs ceibo watch.');
      return h('section', { id: 'not-allowed', class: 'panel' }, empty(why));
    }
    return [
      h('section', { id: 'joining', class: 'panel' }, heading(t('New nodes')), this.#joining(feed, gateway, mesh)),
      h('section', { id: 'rules', class: 'panel' }, heading(t('Rules')), this.#ruleList(feed, gateway, mesh)),
    ];
  }

  /** @param {Feed} feed @param {Gateway} gateway @param {Mesh} mesh */
  #joining(feed, gateway, mesh) {
    const leftMs = timeAfterReport(gateway, object(gateway.health.joining).remaining_s) - feed.now;
    const permit = async (/** @type {number} */ time) =>
      sayOutcome(await request(gateway.name, 'permit-join', { time }), time > 0 ? t('The mesh is open.') : t('The mesh is closed.'));
    const unnamed = mesh.nodes.filter(node => node.name === node.address);
    const off = !gateway.reachable;
    return h('div', { class: 'fields' },
      h('p', null, leftMs > 0
        ? badge('warning', t('New nodes can join for another {span}.', { span: duration(leftMs) }))
        : t('Open the mesh, then switch the new node on. Open it again for each further router.')),
      h('div', { class: 'buttons' },
        button(t('Open for {span}', { span: duration(JOIN_S * 1000) }), () => permit(JOIN_S), { id: 'join-open', class: 'primary', off }),
        button(t('Close now'), () => permit(0), { id: 'join-close', off })),
      unnamed.length > 0 && h('p', { id: 'unnamed' }, t('Nodes with no name yet:'),
        unnamed.map(({ address }) => [' ', h('a', { href: addressWith({ view: undefined, node: address }) }, address)])));
  }

  /** @param {Feed} feed @param {Gateway} gateway @param {Mesh} mesh */
  #ruleList(feed, gateway, mesh) {
    if (!gateway.reachable) {
      return empty(t('The gateway is out of reach.'));
    }
    // A new config restarts the gateway, so its rules are read once for each boot, and again after a failure.
    const answer = this.#rules.get(gateway.name, [gateway.health.boot, this.#failedAt], () => post('rules', { gateway: gateway.name }));
    if (answer?.error && feed.now - this.#failedAt > RULES_RETRY_MS) {
      this.#failedAt = feed.now;
    }
    const rules = new Map(list(answer?.data?.rules).map(object).map(rule => [text(rule.name) ?? '', rule]));
    if (rules.size === 0) {
      return empty(answer ? answer.error ?? t('This gateway has no rules.') : t('Asking…'));
    }

    return h('ul', null, [...rules].map(([name, rule]) => {
      const pauses = disarmedRules(gateway, feed.now).filter(entry => entry.rule === name);
      const [from, to] = texts(rule.between);
      const arm = async () =>
        sayOutcome(await request(gateway.name, 'disarm', { rule: name, for_s: 0 }), t('{rule} is armed.', { rule: term(name) }));
      return h('li', { key: name, class: 'item', 'data-rule': name },
        h('div', null,
          h('strong', null, term(name)), ' ', quiet(term(severity(rule.severity)), ' · ', term(text(rule.sensor) ?? '')),
          pauses.length === 0 && h('div', null, badge('good', from && to ? t('armed from {from} to {to}', { from, to }) : t('armed'))),
          pauses.map(pause => h('div', null, badge('warning', disarmedInWords(pause, mesh, feed.now))))),
        h('div', { class: 'buttons' },
          pauses.length > 0 && button(t('Arm now'), arm, { key: 'arm', class: 'arm primary' }),
          button(t('Disarm…'), () => disarm(gateway.name, name, mesh), { key: 'disarm', class: 'disarm' })));
    }));
  }
}

/** @param {{ until: number, nodes: string[] }} pause @param {Mesh | undefined} mesh @param {number} now */
export function disarmedInWords({ until, nodes }, mesh, now) {
  const time = moment(until, now);
  return nodes.length === 0
    ? t('disarmed everywhere until {time}', { time })
    : t('disarmed at {nodes} until {time}', { time, nodes: nodes.map(node => (mesh ? nameAt(mesh, node) : node)).join(', ') });
}

/** @param {string} gateway @param {string} rule @param {Mesh} mesh */
function disarm(gateway, rule, mesh) {
  const nodes = mesh.nodes.filter(node => node !== mesh.coordinator);
  ask({
    title: t('Disarm {rule}', { rule: term(rule) }),
    body: () => [
      h('p', null, t('The rule raises no new alarm meanwhile, and then arms itself again.')),
      choice(t('For how long'), 'seconds', DISARM_CHOICES_S.map(seconds => [seconds, duration(seconds * 1000)])),
      h('fieldset', null, h('legend', null, t('Only at these nodes. With none ticked, at all of them.')),
        nodes.map(node => tickBox(node.name, node.address))),
    ],
    submit: t('Disarm'),
    dangerous: true,
    send(entered) {
      const ticked = nodes.map(node => node.address).filter(address => entered(address));
      return request(gateway, 'disarm', { rule, for_s: Number(entered('seconds')), ...(ticked.length > 0 && { nodes: ticked }) });
    },
    done: () => t('{rule} is disarmed.', { rule: term(rule) }),
  });
}
