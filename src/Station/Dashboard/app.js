// Shows the page that the URL names, and keeps it current.
'use strict';

(() => {
  const POLL_MS = 2000;
  const page = document.getElementById('page'), linkState = document.getElementById('link-state');
  let frame = {}, turn = 0, timer;

  /** Replaces an element's content, and gives the keyboard's focus back to the control that had it. */
  function fill(parent, children) {
    const focused = document.activeElement.id, fresh = element('div', {}, children);
    if (!fresh.querySelector('canvas, select') && fresh.innerHTML === parent.innerHTML) return;
    parent.style.minHeight = `${parent.offsetHeight}px`;
    parent.replaceChildren(...fresh.childNodes);
    parent.style.minHeight = '';
    if (focused && document.activeElement === document.body) document.getElementById(focused)?.focus({ preventScroll: true });
  }

  async function showNode(node, view, fleet, isCurrent) {
    if (frame.node !== node.name) {
      frame = { node: node.name, summary: element('div'), charts: element('div'), history: element('div') };
      page.replaceChildren(
        element('h1', {}, node.name), frame.summary, frame.charts,
        element('h2', {}, 'Commands'), element('div', { className: 'card' }, Commands.buttons(node.name, refresh), frame.history),
        element('h2', {}, 'Settings'), Object.assign(element('node-settings', { className: 'card' }), { node: node.name }));
    }
    fill(frame.summary, Fleet.summary(node, fleet.time));
    const { commands } = await Station.get(`nodes/${node.name}/commands`);
    if (isCurrent()) fill(frame.history, [Commands.history(commands, fleet.time)]);

    // New records do not redraw a chart under the pointer or an open menu. A change of view always does.
    const isInUse = frame.charts.querySelector('.u-over:hover') || (CSS.supports('selector(:open)') && frame.charts.querySelector('select:open'));
    if (frame.hash === location.hash && (frame.records === node.records || isInUse)) return;
    const charts = await NodePage.charts(node.name, view, fleet.time);
    if (!isCurrent()) return;
    fill(frame.charts, charts);
    Object.assign(frame, { hash: location.hash, records: node.records });
  }

  async function refresh() {
    clearTimeout(timer);
    const mine = ++turn, isCurrent = () => mine === turn;
    try {
      if (!Object.keys(Charts.flagMeanings).length) Charts.flagMeanings = await Station.get('flags');
      if (!Charts.fields.length) Charts.fields = await Station.get('charted-fields');
      const fleet = await Station.get('nodes'), view = View.read(), node = fleet.nodes.find(each => each.name === view.node);
      if (!isCurrent()) return;
      linkState.textContent = `${Charts.utc(secondsOf(fleet.time))} UTC${fleet.broker_connected ? '' : ' · ⚠ The station has no link to its broker'}${fleet.alerts.map(alert => ` · ⚠ ${alert.message}`).join('')}`;
      document.title = `${[fleet, ...fleet.nodes].some(each => each.alerts.length) ? '⚠ ' : ''}${node?.name ?? 'Fleet'} · SnowRadar`;
      if (node) await showNode(node, view, fleet, isCurrent);
      else {
        frame = {};
        fill(page, Fleet.page(fleet));
      }
    } catch (failure) {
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
  addEventListener('hashchange', refresh);
  refresh();
})();
