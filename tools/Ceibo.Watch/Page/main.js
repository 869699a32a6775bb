// Joins the feed, the operator's choices and the views.

import { choose, chosen, onChange } from './base/choices.js';
import { element, render } from './base/dom.js';
import { timeZone } from './base/format.js';
import { language, t } from './base/language.js';
import { Feed } from './model/feed.js';
import { byLevel, readGateways } from './model/gateways.js';
import { readMesh } from './model/mesh.js';
import { alarmList, allProblems, urgentBar } from './views/alarms.js';
import { feedStatus, gatewayPicker, gatewayTiles, languageButton, outage } from './views/header.js';
import { LiveView, onNextFrame } from './views/live.js';

/** @import { Problem } from './model/gateways.js' */

const feed = new Feed();
const live = new LiveView();
const reveal = (/** @type {Problem} */ problem) => live.reveal(problem);
let quietPolls = 0;

function draw() {
  feed.show(chosen('gateway'));
  const gateways = readGateways(feed);
  const gateway = gateways.find(candidate => candidate.name === feed.shown);
  const [worst] = gateways.toSorted(byLevel);
  if (!gateway && worst) {
    choose({ gateway: worst.name });
    return;
  }

  const mesh = gateway && readMesh(gateway, feed.now);
  const problems = allProblems(gateways, gateway, mesh);
  const notice = !feed.live ? `(${t('not live')}) ` : problems.length > 0 ? `(${problems.length}) ` : '';
  document.title = `${notice}${gateway ? `${gateway.name} · ` : ''}Ceibo`;
  document.documentElement.lang = language();
  render(element('feed'), feedStatus(feed), languageButton(feed));
  render(element('outage'), outage(feed));
  render(element('urgent'), urgentBar(problems, feed, reveal));
  render(element('picker'), gatewayPicker(gateways, gateway));
  render(element('alarms'), alarmList(problems, gateways, feed, reveal));
  render(element('gateways'), gatewayTiles(gateways, gateway));
  render(element('footer'), t('Times are in {zone}.', { zone: timeZone(feed.now) }));
  element('gateway').hidden = !gateway;
  if (gateway && mesh) {
    live.draw(feed, gateway, mesh);
  }
}

onChange(draw);
addEventListener('resize', onNextFrame(draw));
addEventListener('keydown', event => {
  if (event.key === 'Escape') {
    choose({ node: undefined });
  }
});

feed.show(chosen('gateway'));
void feed.run(changed => {
  // With nothing new only the ages move, and they count whole seconds.
  if (changed || quietPolls++ % 2 === 0) {
    draw();
  }
});
