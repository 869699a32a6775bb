// The selected node: where it is and how its packets reach the gateway.

import { h } from '../base/dom.js';
import { when } from '../base/format.js';
import { t, term } from '../base/language.js';
import { badge, button, fact, quiet } from '../base/widgets.js';
import { nameAt } from '../model/mesh.js';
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
      fact(t('Address'), [node.address, ' ', node.role && quiet(term(node.role))])),
  ];
}

/** @param {MeshNode} node @param {Scene} scene */
function routeInWords(node, { mesh }) {
  if (!node.route) {
    return node.parent ? t('Through {name}; the rest is not known', { name: nameAt(mesh, node.parent) }) : term('not_known');
  }
  return [node.route.map(address => nameAt(mesh, address)).join(' → '), ' ', node.state !== 'online' && quiet(t('(last known)'))];
}
