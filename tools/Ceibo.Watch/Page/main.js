// Joins the feed, the operator's choices and the views.

import { choose, chosen, onChange } from './base/choices.js';
import { closeDialog, drawDialog, isAsking } from './base/dialog.js';
import { element, h, render } from './base/dom.js';
import { oneOf } from './base/fields.js';
import { timeZone } from './base/format.js';
import { language, t } from './base/language.js';
import { Feed } from './model/feed.js';
import { byLevel, readGateways } from './model/gateways.js';
import { readMesh } from './model/mesh.js';
import { readStation } from './model/station.js';
import { alarmList, allProblems, urgentBar } from './views/alarms.js';
import { ChannelPanel } from './views/channels.js';
import { ChartView } from './views/charts.js';
import { feedStatus, gatewayPicker, gatewayTiles, languageButton, outage, tabs } from './views/header.js';
import { LiveView, onNextFrame } from './views/live.js';
import { LogView } from './views/log.js';
import { ManageView } from './views/manage.js';
import { notices } from './views/notices.js';
import { SignInForm, signOutButton } from './views/sign-in.js';

/** @import { Gateway, Problem } from './model/gateways.js' */

const feed = new Feed();
const live = new LiveView();
const charts = new ChartView();
const log = new LogView();
const manage = new ManageView();
const channels = new ChannelPanel();
const signIn = new SignInForm();
const reveal = (/** @type {Problem} */ problem) => live.reveal(problem);
const chosenView = () => oneOf(chosen('view'), ['charts', 'log', 'manage']) ?? 'live';
let drawnView = chosenView();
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

  const view = feed.status && chosenView();
  if (view && view !== drawnView) {
    drawnView = view;
    scrollTo(0, 0);
  }
  const station = readStation(feed, gateways);
  const mesh = gateway && readMesh(gateway, feed.now);
  const problems = allProblems(feed, station, gateways, mesh);
  drawFrame(view, gateways, gateway, problems);
  render(element('alarms'), (view === 'live' || !gateway) && alarmList(problems, gateways, feed, reveal));
  render(element('notices'), notices(feed, station, gateways, mesh));
  render(element('view'),
    view === 'log' && log.view(feed, station),
    view === 'manage' && [gateway && mesh && manage.view(feed, gateway, mesh), channels.view(feed, station)]);
  element('charts').hidden = !gateway || view !== 'charts';
  element('gateway').hidden = !gateway || view !== 'live';
  if (gateway && mesh && view === 'live') {
    live.draw(feed, gateway, mesh);
  } else if (gateway && view === 'charts') {
    charts.draw(feed, gateway.name, station);
  }
  drawDialog();
}

/**
 * What stands around every view.
 * @param {string | undefined} view @param {Gateway[]} gateways @param {Gateway | undefined} shown @param {Problem[]} problems
 */
function drawFrame(view, gateways, shown, problems) {
  const notice = !feed.live ? `(${t('not live')}) ` : problems.length > 0 ? `(${problems.length}) ` : '';
  document.title = `${notice}${shown ? `${shown.name} · ` : ''}Ceibo`;
  document.documentElement.lang = language();
  render(element('picker'), gatewayPicker(gateways, shown));
  render(element('tabs'), view && tabs(view, problems));
  render(element('feed'), feedStatus(feed), signOutButton(feed), languageButton(feed));
  render(element('outage'), outage(feed));
  render(element('urgent'), urgentBar(problems, feed, reveal));
  render(element('gateways'), view === 'live' && gatewayTiles(gateways, shown));
  render(element('sign-in'), feed.server === 'signed-out' && signIn.view(feed));
  render(element('footer'), t('Times are in {zone}.', { zone: timeZone(feed.now) }),
    view === 'charts' && [' ', h('a', { href: 'vendor/uPlot-LICENSE.txt' }, 'uPlot')]);
  if (feed.server === 'signed-out') {
    closeDialog();
  }
}

onChange(draw);
addEventListener('resize', onNextFrame(draw));
addEventListener('keydown', event => {
  if (event.key === 'Escape' && !isAsking() && chosenView() === 'live') {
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
