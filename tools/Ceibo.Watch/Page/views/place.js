// Where something is, in the forms that someone who must walk there can use.

import { h } from '../base/dom.js';
import { coordinates, distance } from '../base/format.js';
import { t } from '../base/language.js';
import { offsetM } from '../model/geometry.js';

/** @import { Position } from '../base/fields.js' */

/** The coordinates, as a link that opens a map where there is internet. @param {Position} position */
export function mapLink(position) {
  const { lat, lon } = position;
  const href = `https://www.openstreetmap.org/?mlat=${lat}&mlon=${lon}#map=17/${lat}/${lon}`;
  const title = t('Open in OpenStreetMap');
  return h('a', { class: 'coordinates', href, target: '_blank', rel: 'noreferrer', title }, coordinates(position));
}

/** Such as "120 m NE of the gateway (43°)". @param {Position} gateway @param {Position} position */
export function fromGateway(gateway, position) {
  const { x, y } = offsetM(gateway, position);
  const degrees = Math.round(Math.atan2(x, -y) * 180 / Math.PI + 360) % 360;
  const point = t('N NE E SE S SW W NW').split(' ')[Math.round(degrees / 45) % 8] ?? '';
  return t('{distance} {point} of the gateway ({degrees}°)', { distance: distance(Math.hypot(x, y)), point, degrees });
}
