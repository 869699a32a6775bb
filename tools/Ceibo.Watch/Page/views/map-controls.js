// Zooming and panning the map by button, key, wheel and drag.

const ZOOM_STEP = 1.6;
const MAX_ZOOM = 20000;
const KEY_PAN_PX = 60;
const DRAG_FROM_PX = 4;

export class MapControls {
  zoom = 1;
  eastM = 0;
  southM = 0;
  /** Set by each drawing. */
  pixelsPerMetre = 1;
  #onChange;

  constructor(map, onChange) {
    this.#onChange = onChange;
    const zoomIn = () => this.#zoomBy(ZOOM_STEP);
    const zoomOut = () => this.#zoomBy(1 / ZOOM_STEP);
    const fit = () => this.#zoomBy(0);
    document.getElementById('zoom-in').onclick = zoomIn;
    document.getElementById('zoom-out').onclick = zoomOut;
    document.getElementById('zoom-fit').onclick = fit;

    const keys = new Map([
      ['+', zoomIn], ['=', zoomIn], ['-', zoomOut], ['0', fit],
      ['ArrowLeft', () => this.#pan(-KEY_PAN_PX, 0)], ['ArrowRight', () => this.#pan(KEY_PAN_PX, 0)],
      ['ArrowUp', () => this.#pan(0, -KEY_PAN_PX)], ['ArrowDown', () => this.#pan(0, KEY_PAN_PX)],
    ]);
    map.addEventListener('keydown', event => {
      if (keys.has(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        keys.get(event.key)();
      }
    });

    // A plain wheel scrolls the page. A pinch on a touchpad arrives as a wheel with Ctrl.
    map.addEventListener('wheel', event => {
      if (event.ctrlKey) {
        event.preventDefault();
        this.#zoomBy(Math.exp(-event.deltaY / 200));
      }
    }, { passive: false });
    this.#followDrags(map);
  }

  reset() {
    Object.assign(this, { zoom: 1, eastM: 0, southM: 0 });
  }

  #followDrags(map) {
    let last;
    map.addEventListener('pointerdown', event => {
      last = event;
    });
    map.addEventListener('pointermove', event => {
      if (!last || event.buttons !== 1 || !event.isPrimary || this.zoom === 1) {
        return;
      }
      const [right, down] = [last.clientX - event.clientX, last.clientY - event.clientY];
      // Capturing the pointer keeps the end of a drag from counting as a click on a node.
      if (map.hasPointerCapture(event.pointerId) || Math.hypot(right, down) > DRAG_FROM_PX) {
        map.setPointerCapture(event.pointerId);
        last = event;
        this.#pan(right, down);
      }
    });
  }

  #zoomBy(factor) {
    this.zoom = Math.min(MAX_ZOOM, this.zoom * factor);
    if (this.zoom < 1.01) {
      this.reset();
    }
    this.#onChange();
  }

  #pan(rightPx, downPx) {
    this.eastM += rightPx / this.pixelsPerMetre;
    this.southM += downPx / this.pixelsPerMetre;
    this.#onChange();
  }
}
