// Shows the page that the URL names, and keeps it current.
import { NodePage } from './node.js';
import { NodeFrame, tabOf } from './node-frame.mjs';
import { fill } from './panel.mjs';
import { snowTiles } from './snow-tiles.mjs';

(() => {
  const POLL_MS = 2000;
  const page = document.getElementById('page'), linkState = document.getElementById('link-state');
  let frame = {}, turn = 0, timer, lastFleet;

  const tiles = (node, now) => snowTiles(node.snow, time => Fleet.ago(time, now), now);

  function showNode(node, view, fleet) {
    if (frame.node !== node.name) {
      frame = new NodeFrame(node.name, Commands.buttons(node.name, refresh));
      page.replaceChildren(frame.element);
    }
    const tab = tabOf(view, node.snow);
    frame.showLead(tiles(node, fleet.time), Fleet.summary(node, fleet.time), NodePage.commands(node.name, 'the last command’s outcome', Commands.last, fleet.time), turn);
    frame.showTab(tab, view, NodePage.parts(tab, node, view, fleet.time), tab === 'settings' ? turn : node.records);
  }

  function showView(fleet) {
    const view = View.read(), node = fleet.nodes.find(each => each.name === view.node);
    if (node) return showNode(node, view, fleet);
    frame = {};
    fill(page, Fleet.page(fleet, tiles));
  }

  async function refresh() {
    clearTimeout(timer);
    const mine = ++turn, isCurrent = () => mine === turn;
    try {
      const fleet = await Station.get('nodes'), view = View.read(), node = fleet.nodes.find(each => each.name === view.node);
      if (!isCurrent()) return;
      document.body.classList.remove('out-of-date');
      linkState.textContent = `${Charts.utc(secondsOf(fleet.time))} UTC${fleet.broker_connected ? '' : ' · ⚠ The station has no link to its broker'}${fleet.alerts.map(alert => ` · ⚠ ${alert.message}`).join('')}`;
      document.title = `${[fleet, ...fleet.nodes].some(each => each.alerts.length) ? '⚠ ' : ''}${node?.name ?? 'Fleet'} · SnowRadar`;
      showView(lastFleet = fleet);
    } catch (failure) {
      if (!isCurrent()) return;
      document.body.classList.add('out-of-date');
      linkState.textContent = `⚠ The station does not answer, so this page is out of date (${failure.message})`;
    }
    if (isCurrent()) timer = setTimeout(refresh, POLL_MS);
  }

  // A token in the address is moved out of it, so that a copied link does not carry the right to command.
  const { token, ...view } = View.read();
  if (token) {
    sessionStorage.token = token;
    history.replaceState(null, '', View.link(view));
  }
  addEventListener('hashchange', () => lastFleet && showView(lastFleet));
  addEventListener('hashchange', refresh);
  refresh();
})();
