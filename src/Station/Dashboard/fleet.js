// The first page: is everything all right?
'use strict';

const Fleet = (() => {
  function ago(time, now) {
    if (!time) return 'never';
    const minutes = Math.max(0, secondsOf(now) - secondsOf(time)) / 60;
    return minutes < 1 ? 'just now' : minutes < 90 ? `${Math.round(minutes)} min ago` : minutes < 2880 ? `${Math.round(minutes / 60)} h ago` : `${Math.round(minutes / 1440)} days ago`;
  }

  /** A silent node's last readings are not its present ones, so they are left out. */
  function summary(node, now) {
    const health = node.alerts.some(alert => alert.kind === 'node_silent') ? {} : node.health ?? {};
    const amount = (value, digits, unit) => value == null ? null : `${value.toFixed(digits)} ${unit}`;
    const count = (value, unit) => amount(value, 0, Math.round(value) === 1 ? unit : `${unit}s`);
    const alerts = element('ul', { className: 'alerts' }, node.alerts.map(alert => element('li', {}, alert.message)));
    alerts.dataset.flags = JSON.stringify(node.flags);
    return [
      node.retired ? element('div', { className: 'note' }, 'Retired: it raises no alerts.') : node.alerts.length ? alerts : element('div', { className: 'good' }, '✓ All right'),
      Views.facts([
        ['Link', node.online ? 'online' : 'offline'],
        ['State', health.state?.replace('_', ': ').replaceAll('_', ' ')],
        ['Last report', ago(node.health_time, now)],
        ['Last result', ago(node.last_result_time, now)],
        ['Supply', amount(health.supply_v, 1, 'V')],
        ['Enclosure', amount(health.enclosure_temperature_c, 0, '°C')],
        ['Backlog', count(health.backlog, 'record')],
        ['Calibration age', count(health.calibration_age_days, 'day')],
      ]),
    ];
  }

  function emptyState() {
    return [
      element('h1', {}, 'No node has reported yet'),
      element('p', {}, 'Set ', element('code', {}, 'broker'), ' under [mqtt] in a node’s settings to this station, and check it with ', element('code', {}, 'snowradar doctor'), '.'),
      element('p', {}, 'To try it with no hardware, run ', element('code', {}, 'snowradar init --bench'), ' and then ', element('code', {}, 'snowradar node --config node.toml'), '.'),
    ];
  }

  function page(fleet, tiles) {
    const setAside = fleet.set_aside > 0 && element('p', { className: 'note' }, element('a', { href: Station.url('set-aside') }, `${fleet.set_aside} ${fleet.set_aside === 1 ? 'message was' : 'messages were'} set aside`), ' as unreadable or misdated.');
    if (!fleet.nodes.length) return [...emptyState(), setAside];
    const active = fleet.nodes.filter(node => !node.retired), retired = fleet.nodes.filter(node => node.retired);
    const troubled = active.filter(node => node.alerts.length), count = active.length;
    const link = node => element('a', { href: View.link({ node: node.name }), id: `open-${node.name}` }, node.name);
    const button = (node, name, text) => element('button', { name, value: node.name, id: `${name}-${node.name}` }, text);
    return [
      !count ? element('h1', {}, 'Every node is retired') : troubled.length
        ? element('h1', { className: 'bad' }, `⚠ ${troubled.length} of ${count} ${count === 1 ? 'node needs' : 'nodes need'} attention`)
        : element('h1', { className: 'good' }, count === 1 ? '✓ The node is all right' : `✓ All ${count} nodes are all right`),
      element('div', { className: 'grid' }, [...troubled, ...active.filter(node => !node.alerts.length)].map(node =>
        element('section', { className: node.alerts.length ? 'card attention' : 'card' },
          element('h2', {}, link(node)),
          tiles(node, fleet.time), summary(node, fleet.time), button(node, 'retire', 'Retire')))),
      retired.length > 0 && element('h2', {}, 'Retired'),
      retired.map(node => element('p', {}, link(node), node.online ? ' is still online, and raises no alerts. ' : ` last reported ${ago(node.health_time, fleet.time)}. `, button(node, 'reinstate', 'Bring back'))),
      setAside,
    ];
  }

  return { page, summary, ago };
})();
