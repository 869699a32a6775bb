// The selected node: where it is, how its packets reach the gateway, and what an operator can do to it.

import { addressWith } from '../base/choices.js';
import { h } from '../base/dom.js';
import { when } from '../base/format.js';
import { t, term } from '../base/language.js';
import { badge, button, fact, quiet } from '../base/widgets.js';
import { nameAt } from '../model/mesh.js';
import { editNode, removeNode, replaceNode } from './node-actions.js';
import { changeSettings, pendingSettings } from './node-settings.js';
import { stateBadge } from './nodes.js';
import { fromGateway, mapLink } from './place.js';

/** @import { MeshNode } from '../model/mesh.js' */
/** @import { Scene } from './live.js' */

/** @param {Scene} scene */
export function nodeCard(scene) {
  const { gateway, mesh, selected: node, now, toggle } = scene;
  if (!node) {
    return [];
  }

  const origin = node === mesh.coordinator ? undefined : mesh.coordinator?.position;
  const place = node.position
    ? [mapLink(node.position), ' ', origin && quiet(fromGateway(origin, node.position))]
    : term('not_known');
  const alarms = gateway.problems.filter(problem => problem.subject === node.address);
  return [
    h('div', { class: 'heading' },
      h('h2', { class: 'proper' }, node.name),
      stateBadge(node),
      alarms.map(alarm => badge(alarm.level, term(alarm.kind))),
      button('×', () => toggle(node), { 'aria-label': t('Close') })),
    h('dl', { class: 'rows' },
      fact(t('Position'), place, 'node-position'),
      node !== mesh.coordinator && fact(t('Route'), routeInWords(node, scene), 'node-route'),
      node !== mesh.coordinator && node.lastSeen !== undefined && fact(t('Last heard'), when(node.lastSeen, now)),
      fact(t('Address'), [node.address, ' ', node.role && quiet(term(node.role))]),
      pendingSettings(scene, node)),
    h('div', { key: 'actions', class: 'buttons' },
      h('a', { id: 'node-charts', class: 'button', href: addressWith({ view: 'charts' }) }, t('Charts')),
      scene.feed.status?.mayOperate && actions(scene, node)),
  ];
}

/** @param {Scene} scene @param {MeshNode} node */
function actions({ feed, gateway: { name, reachable }, mesh }, node) {
  const off = !reachable;
  return [
    button(t('Rename or move'), () => editNode(name, node), { id: 'node-edit', off }),
    node !== mesh.coordinator && [
      button(t('Settings'), () => changeSettings(feed, name, node), { id: 'node-settings', off }),
      button(t('Replace'), () => replaceNode(name, node, mesh), { id: 'node-replace', off }),
      button(t('Remove'), () => removeNode(name, node), { id: 'node-remove', off }),
    ],
  ];
}

/** @param {MeshNode} node @param {Scene} scene */
function routeInWords(node, { mesh }) {
  if (!node.route) {
    return node.parent ? t('Through {name}; the rest is not known', { name: nameAt(mesh, node.parent) }) : term('not_known');
  }
  return [node.route.map(address => nameAt(mesh, address)).join(' → '), ' ', node.state !== 'online' && quiet(t('(last known)'))];
}
