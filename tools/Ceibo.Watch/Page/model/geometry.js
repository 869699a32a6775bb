// The arithmetic of the map: degrees to metres, metres to pixels, and where labels fit.

/** @import { Position } from '../base/fields.js' */
/** @typedef {{ x: number, y: number }} Spot */
/** @typedef {{ left: number, right: number, top: number, bottom: number }} Box */
/** @typedef {Spot & { key: string, text: string, neighbours: Spot[], required: boolean }} Label */

const METRES_PER_DEGREE = 6371008.8 * Math.PI / 180;
const MARGIN_PX = 40;
const MIN_SPAN_M = 40;
const LABEL_HEIGHT_PX = 14;
const LABEL_GAP_PX = 10;
const CHARACTER_PX = 6.6;
const SIDES = [{ x: 0, y: -1 }, { x: 0, y: 1 }, { x: 1, y: 0 }, { x: -1, y: 0 }];

/** Metres east (x) and south (y) on a plane that touches the Earth at the origin. @type {(origin: Position, to: Position) => Spot} */
export const offsetM = (origin, to) => ({
  x: ((to.lon - origin.lon + 540) % 360 - 180) * METRES_PER_DEGREE * Math.cos(origin.lat * Math.PI / 180),
  y: (origin.lat - to.lat) * METRES_PER_DEGREE,
});

/**
 * Places positions with north up and one scale on both axes.
 * @template Key
 * @param {[Key, Position][]} positions
 * @param {number} width
 * @param {number} height
 * @param {{ zoom: number, eastM: number, southM: number }} view The zoom, and the offset of the centre.
 */
export function project(positions, width, height, view) {
  const origin = positions[0]?.[1] ?? { lat: 0, lon: 0 };
  const offsets = positions.map(([key, position]) => ({ key, ...offsetM(origin, position) }));
  const [east, south] = [extent(offsets.map(({ x }) => x)), extent(offsets.map(({ y }) => y))];
  const pixelsPerMetre = view.zoom * Math.min((width - 2 * MARGIN_PX) / east.span, (height - 2 * MARGIN_PX) / south.span);
  const spots = new Map(offsets.map(({ key, x, y }) => [key, {
    x: width / 2 + (x - east.middle - view.eastM) * pixelsPerMetre,
    y: height / 2 + (y - south.middle - view.southM) * pixelsPerMetre,
  }]));
  return { spots, pixelsPerMetre };
}

/** @param {number[]} values */
function extent(values) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return { span: Math.max(MIN_SPAN_M, high - low), middle: (high + low) / 2 };
}

/** The largest of 1, 2 and 5 times a power of ten that is within the limit. @param {number} limit */
export function roundLength(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find(step => step * power <= limit) ?? 1);
}

/**
 * Gives each label, in the order given, a side of its node where it covers no node or label, and the fewest of the
 * lines that leave for its `neighbours`. The rest go unlabelled.
 * @type {(labels: Label[], nodes: Spot[], width: number, height: number) => Label[]}
 */
export function placeLabels(labels, nodes, width, height) {
  /** @type {Box[]} */
  const taken = nodes.map(({ x, y }) => ({ left: x - 6, right: x + 6, top: y - 6, bottom: y + 6 }));
  const isFree = (/** @type {Box} */ box) => box.left >= 0 && box.right <= width && box.top >= 0 && box.bottom <= height
    && !taken.some(other => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom);

  return labels.flatMap(label => {
    const halfWidth = label.text.length * CHARACTER_PX / 2;
    const halfHeight = LABEL_HEIGHT_PX / 2;
    const bearings = label.neighbours.map(({ x, y }) => Math.atan2(y - label.y, x - label.x));
    const crossings = (/** @type {Spot} */ side) => {
      const halfAngle = side.y ? Math.atan2(halfWidth + 2, LABEL_GAP_PX) : Math.PI / 5;
      return bearings.filter(bearing => side.x * Math.cos(bearing) + side.y * Math.sin(bearing) > Math.cos(halfAngle)).length;
    };
    const boxes = SIDES.toSorted((a, b) => crossings(a) - crossings(b)).map(side => {
      const x = label.x + side.x * (LABEL_GAP_PX + halfWidth);
      const y = label.y + side.y * (LABEL_GAP_PX + halfHeight);
      return { x, y, left: x - halfWidth, right: x + halfWidth, top: y - halfHeight, bottom: y + halfHeight };
    });
    const box = boxes.find(isFree) ?? (label.required ? boxes[0] : undefined);
    if (!box) {
      return [];
    }
    taken.push(box);
    return [{ ...label, x: box.x, y: box.y }];
  });
}
