// The arithmetic of the map: degrees to metres, metres to pixels, and where labels fit.

const METRES_PER_DEGREE = 6371008.8 * Math.PI / 180;
const MARGIN_PX = 40;
const MIN_SPAN_M = 40;
const LABEL_HEIGHT_PX = 14;
const LABEL_GAP_PX = 10;
const CHARACTER_PX = 6.6;
const SIDES = [[0, -1], [0, 1], [1, 0], [-1, 0]];

/**
 * Places nodes on a plane that touches the Earth at the site, north up, with one scale on both axes.
 * `view` is the zoom, and the offset of the centre in metres.
 */
export function project(nodes, width, height, view) {
  const origin = nodes[0].position;
  const eastScale = METRES_PER_DEGREE * Math.cos(origin.lat * Math.PI / 180);
  const east = nodes.map(({ position }) => ((position.lon - origin.lon + 540) % 360 - 180) * eastScale);
  const south = nodes.map(({ position }) => (origin.lat - position.lat) * METRES_PER_DEGREE);
  const span = values => Math.max(MIN_SPAN_M, Math.max(...values) - Math.min(...values));
  const middle = values => (Math.max(...values) + Math.min(...values)) / 2;

  const pixelsPerMetre = view.zoom * Math.min((width - 2 * MARGIN_PX) / span(east), (height - 2 * MARGIN_PX) / span(south));
  const centreEast = middle(east) + view.eastM;
  const centreSouth = middle(south) + view.southM;
  const points = new Map(nodes.map((node, index) => [node, {
    x: width / 2 + (east[index] - centreEast) * pixelsPerMetre,
    y: height / 2 + (south[index] - centreSouth) * pixelsPerMetre,
  }]));
  return { points, pixelsPerMetre };
}

/** The largest of 1, 2 and 5 times a power of ten that is within the limit. */
export function roundLength(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * ([5, 2].find(step => step * power <= limit) ?? 1);
}

/**
 * Gives each label, in the order given, a side of its node where it covers no node or label, and the fewest of the
 * lines that leave for its `neighbours`. The rest go unlabelled.
 */
export function placeLabels(labels, points, width, height) {
  const taken = points.map(({ x, y }) => ({ left: x - 6, right: x + 6, top: y - 6, bottom: y + 6 }));
  const isFree = box => box.left >= 0 && box.right <= width && box.top >= 0 && box.bottom <= height
    && !taken.some(other => box.left < other.right && other.left < box.right && box.top < other.bottom && other.top < box.bottom);

  return labels.flatMap(label => {
    const halfWidth = label.text.length * CHARACTER_PX / 2;
    const halfHeight = LABEL_HEIGHT_PX / 2;
    const bearings = label.neighbours.map(({ x, y }) => Math.atan2(y - label.y, x - label.x));
    const crossings = ([across, down]) =>
      bearings.filter(bearing => across * Math.cos(bearing) + down * Math.sin(bearing) > Math.cos(down ? Math.atan2(halfWidth + 2, LABEL_GAP_PX) : Math.PI / 5)).length;
    const boxes = SIDES.toSorted((a, b) => crossings(a) - crossings(b)).map(([across, down]) => {
      const x = label.x + across * (LABEL_GAP_PX + halfWidth);
      const y = label.y + down * (LABEL_GAP_PX + halfHeight);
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
