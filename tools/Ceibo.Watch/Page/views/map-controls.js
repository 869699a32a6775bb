// Zooming and panning the map by button, key, wheel and drag.

import { h } from '../base/dom.js';
import { t } from '../base/language.js';
import { button } from '../base/widgets.js';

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

  /** @param {HTMLElement} map @param {() => void} onChange */
  constructor(map, onChange) {
    this.#onChange = onChange;
    const keys = new Map([
      ['+', () => this.#zoomBy(ZOOM_STEP)], ['=', () => this.#zoomBy(ZOOM_STEP)],
      ['-', () => this.#zoomBy(1 / ZOOM_STEP)], ['0', () => this.#zoomBy(0)],
      ['ArrowLeft', () => this.pan(-KEY_PAN_PX, 0)], ['ArrowRight', () => this.pan(KEY_PAN_PX, 0)],
      ['ArrowUp', () => this.pan(0, -KEY_PAN_PX)], ['ArrowDown', () => this.pan(0, KEY_PAN_PX)],
    ]);
    map.addEventListener('keydown', event => {
      const action = keys.get(event.key);
      if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
        event.preventDefault();
        action();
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

  buttons() {
    return h('div', { class: 'buttons' },
      button('−', () => this.#zoomBy(1 / ZOOM_STEP), { id: 'zoom-out', 'aria-label': t('Zoom out') }),
      button('+', () => this.#zoomBy(ZOOM_STEP), { id: 'zoom-in', 'aria-label': t('Zoom in') }),
      button(t('Fit'), () => this.#zoomBy(0), { id: 'zoom-fit' }));
  }

  reset() {
    Object.assign(this, { zoom: 1, eastM: 0, southM: 0 });
  }

  /** @param {number} rightPx @param {number} downPx */
  pan(rightPx, downPx) {
    this.eastM += rightPx / this.pixelsPerMetre;
    this.southM += downPx / this.pixelsPerMetre;
    this.#onChange();
  }

  /** @param {HTMLElement} map */
  #followDrags(map) {
    /** @type {PointerEvent | undefined} */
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
        this.pan(right, down);
      }
    });
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    this.zoom = Math.min(MAX_ZOOM, this.zoom * factor);
    if (this.zoom < 1.01) {
      this.reset();
    }
    this.#onChange();
  }
}
