// One gateway as it is now: joins its panels, and keeps the selected node in view in each.

import { choose, chosen, redraw } from '../base/choices.js';
import { element, h, render, scrollUnderTop, valueOf } from '../base/dom.js';
import { t } from '../base/language.js';
import { heading } from '../base/widgets.js';
import { isDense } from '../model/mesh.js';
import { eventList } from './events.js';
import { LinkTable } from './links.js';
import { MapControls } from './map-controls.js';
import { mapKey, meshMap, placeNodes } from './map.js';
import { nodeCard } from './node-card.js';
import { nodeList } from './nodes.js';
import { powerPanel } from './power.js';
import { RangeTestPanel, setTestTarget } from './range-test.js';
import { vitals } from './vitals.js';

/** @import { Feed } from '../model/feed.js' */
/** @import { Gateway, Problem } from '../model/gateways.js' */
/** @import { Mesh, MeshNode } from '../model/mesh.js' */
/**
 * @typedef {object} Scene What each panel is drawn from.
 * @property {Feed} feed
 * @property {Gateway} gateway
 * @property {Mesh} mesh
 * @property {number} now
 * @property {MeshNode | undefined} selected
 * @property {(node: MeshNode) => void} toggle Selects a node, or lets go of the selected one.
 */

export class LiveView {
  #controls = new MapControls(element('map'), onNextFrame(() => this.#drawMap()));
  #rangeTest = new RangeTestPanel();
  #links = new LinkTable();
  #search = '';
  /** Undefined until the operator chooses. @type {boolean | undefined} */
  #routesOnly;
  /** @type {Scene | undefined} */
  #scene;
  /** An alarm that was clicked, until its gateway's nodes have arrived. @type {Problem | undefined} */
  #toReveal;

  /** Brings an alarm's node into view, whatever gateway, search or zoom hides it. @param {Problem} problem */
  reveal(problem) {
    this.#search = '';
    this.#toReveal = problem;
    choose({ view: undefined, gateway: problem.gateway, node: problem.subject?.split('/')[0] });
  }

  /** @param {Feed} feed @param {Gateway} gateway @param {Mesh} mesh */
  draw(feed, gateway, mesh) {
    const before = this.#scene;
    const selected = mesh.byAddress.get(chosen('node') ?? '');
    const toggle = (/** @type {MeshNode} */ node) => {
      if (node !== selected && node.role !== 'coordinator') {
        setTestTarget(gateway.name, node.address);
      }
      choose({ node: node === selected ? undefined : node.address });
    };
    const scene = { feed, gateway, mesh, now: feed.now, selected, toggle };
    this.#scene = scene;
    if (gateway.name !== before?.gateway.name) {
      this.#controls.reset();
    }

    this.#drawPanels(scene);
    this.#drawMap();
    if (this.#toReveal && feed.complete) {
      this.#toReveal = undefined;
      this.#bringIntoView(scene);
    } else if (selected?.address !== before?.selected?.address) {
      scrollListToSelected();
    }
  }

  /** @param {Scene} scene */
  #drawPanels(scene) {
    const onSearch = (/** @type {Event} */ event) => {
      this.#search = valueOf(event);
      redraw();
    };
    const search = { id: 'search', type: 'search', placeholder: t('Find a node'), 'aria-label': t('Find a node by name or address') };
    element('gateway').classList.toggle('frozen', !scene.gateway.current);
    element('map').classList.toggle('tall', isDense(scene.mesh));
    element('map').ariaLabel = t('Map. Plus and minus zoom, the arrow keys pan.');
    element('nodes').ariaLabel = t('Nodes and readings');
    render(element('vitals'), vitals(scene));
    render(element('map-key'), mapKey(scene));
    render(element('node-card'), nodeCard(scene));
    render(element('power-panel'), powerPanel(scene, element('power-panel').clientWidth));
    render(element('range-test'), this.#rangeTest.view(scene));
    render(element('nodes-heading'), heading(t('Nodes and readings'), h('input', { ...search, value: this.#search, oninput: onSearch })));
    render(element('nodes'), nodeList(scene, this.#search));
    render(element('links'), this.#links.view(scene));
    render(element('events'), eventList(scene));
  }

  /** @param {Mesh} mesh */
  #frame(mesh) {
    const { clientWidth: width, clientHeight: height } = element('map');
    const routesOnly = this.#routesOnly ?? (isDense(mesh) && mesh.links.some(link => link.routed));
    return { width, height, controls: this.#controls, routesOnly };
  }

  #drawMap() {
    if (!this.#scene || element('map').clientWidth === 0) {
      return;
    }
    const { routesOnly } = this.#frame(this.#scene.mesh);
    const onchange = () => {
      this.#routesOnly = !routesOnly;
      this.#drawMap();
    };
    render(element('map-heading'), heading(t('Map'),
      h('label', null, h('input', { id: 'routes-only', type: 'checkbox', checked: routesOnly, onchange }), ` ${t('Routes only')}`),
      this.#controls.buttons()));
    render(element('map'), meshMap(this.#scene, this.#frame(this.#scene.mesh)));
  }

  /** @param {Scene} scene */
  #bringIntoView({ mesh, selected }) {
    const frame = this.#frame(mesh);
    const spot = selected && placeNodes(mesh, frame).spots.get(selected);
    if (spot && this.#controls.zoom > 1) {
      this.#controls.pan(spot.x - frame.width / 2, spot.y - frame.height / 2);
    } else {
      this.#controls.reset();
    }
    this.#drawMap();
    scrollListToSelected();
    scrollUnderTop(element(spot ? 'map-panel' : selected ? 'node-card' : 'vitals'));
  }
}

/** Scrolls the list alone; scrollIntoView would also pull the page away from the map. */
function scrollListToSelected() {
  const list = element('nodes');
  const row = list.querySelector('.selected');
  const bottom = list.scrollTop + list.clientHeight;
  if (row instanceof HTMLElement && (row.offsetTop < list.scrollTop || row.offsetTop + row.offsetHeight > bottom)) {
    list.scrollTop = row.offsetTop;
  }
}

/** @param {() => void} action */
export function onNextFrame(action) {
  let request = 0;
  return () => {
    cancelAnimationFrame(request);
    request = requestAnimationFrame(action);
  };
}
