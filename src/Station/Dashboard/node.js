// One node's page.
'use strict';

const NodePage = (() => {
  const SPANS = [['all', 'Everything'], ['1', 'Last day'], ['7', 'Last 7 days'], ['30', 'Last 30 days']];
  const iso = seconds => new Date(seconds * 1000).toISOString();
  const nameOf = series => Views.bandName({ radar: series.radar, band: series.channel });

  /** Fills in what the URL leaves open. */
  function choose(view, series, now) {
    const results = series.filter(each => each.kind === 'result'), bands = [...new Set(results.map(nameOf))];
    const band = bands.includes(view.band) ? view.band : bands[0], ofBand = results.filter(each => nameOf(each) === band);
    const angles = ofBand.map(each => String(each.incidence_deg));
    const angle = view.angle === 'all' || angles.includes(view.angle) ? view.angle : angles[Math.floor(angles.length / 2)];
    const isZoomed = secondsOf(view.from) < secondsOf(view.to), days = Number(view.days);
    return {
      bands, band, angles, angle, isZoomed,
      shown: ofBand.filter(each => angle === 'all' || String(each.incidence_deg) === angle),
      nadir: ofBand.find(each => each.incidence_deg === 0 && angle !== 'all' && angle !== '0'),
      polarisations: Views.POLARISATIONS.filter(pol => (view.pol ?? 'vv,hh,vh').includes(pol)),
      span: isZoomed ? [secondsOf(view.from), secondsOf(view.to)] : days > 0 && days < 1e4 ? [secondsOf(now) - 86400 * days, secondsOf(now)] : undefined,
    };
  }

  function controls(view, choice, download) {
    const select = (id, label, value, options, change) => element('label', {}, label,
      element('select', { id, onchange: event => View.change(change(event.target.value)) }, options.map(([key, text]) => element('option', { value: key, selected: key === value }, text))));
    const toggled = pol => Views.POLARISATIONS.filter(each => (each === pol) !== choice.polarisations.includes(each)).join();
    return element('div', { className: 'controls' },
      select('band', 'Band', choice.band, choice.bands.map(band => [band, band]), band => ({ band })),
      select('angle', 'Incidence', choice.angle, [...choice.angles.map(angle => [angle, `${angle}°`]), ['all', 'All angles']], angle => ({ angle })),
      element('fieldset', {}, element('legend', {}, 'Polarisation'), Views.POLARISATIONS.map(pol => element('label', {},
        element('input', { type: 'checkbox', id: pol, checked: choice.polarisations.includes(pol), onchange: () => View.change({ pol: toggled(pol) }) }), pol))),
      select('days', 'Time (or drag across a chart)', choice.isZoomed ? 'zoom' : view.days, choice.isZoomed ? [['zoom', 'Zoomed in'], ...SPANS] : SPANS, days => ({ days, from: null, to: null })),
      element('a', { className: 'button', id: 'download', href: download }, 'Download as CSV'));
  }

  function healthCharts(chart, trend) {
    const line = (key, label, scale = 1) => ({ ...Views.trendLine(trend, key, label), y: trend.values[key]?.map(value => value == null ? null : value * scale) });
    const probes = Object.entries(trend.temperatures_c).map(([label, y]) => ({ label, x: trend.time_s, y, gapBefore: trend.gap_before }));
    const draw = (title, yLabel, lines) => Charts.lines({ ...chart, title, yLabel, height: 160 }, lines);
    return [
      draw('Supply', 'Voltage (V)', [line('supply_v', 'Supply')]),
      draw('Temperatures', 'Temperature (°C)', [line('enclosure_temperature_c', 'Enclosure'), line('cpu_temperature_c', 'CPU'), ...probes]),
      draw('Gain since calibration', 'Drift (dB)', [line('calibration_drift_db', 'Drift')]),
      draw('Waiting to be delivered', 'Backlog (records)', [line('backlog', 'Backlog')]),
      draw('Free disk', 'Space (GB)', [line('disk_free_bytes', 'Free', 1e-9)]),
      draw('Humidity in the enclosure', 'Humidity (%)', [line('enclosure_humidity_percent', 'Humidity')]),
      ...Views.otherFields({ ...chart, height: 160 }, 'health', [{ label: '', trend }]),
    ];
  }

  function scanCharts(newest, choice) {
    const scan = newest.filter(result => result.scan === newest[0].scan), when = scan.length ? Charts.utc(secondsOf(scan[0].time)) : '';
    const angle = choice.shown.at(-1).incidence_deg;
    return [
      Views.sigma0Against(`σ⁰ against angle, ${when}`, 'incidence_deg', scan.filter(result => Views.bandName(result) === choice.band), choice.polarisations),
      Views.sigma0Against(`σ⁰ against frequency at ${angle}°, ${when}`, 'freq_ghz', scan.filter(result => Math.abs(result.incidence_deg - angle) < 0.01), choice.polarisations),
    ];
  }

  async function resultSection(node, view, series, choice, chart, span) {
    const [first] = choice.shown, trendOf = async each => ({ label: choice.shown.length > 1 ? `${each.incidence_deg}°` : '', trend: await Station.get(`series/${each.id}/trend`, span) });
    const profile = series.find(each => each.kind === 'profile' && each.radar === first.radar && each.incidence_deg === first.incidence_deg);
    const [trends, nadir, echo, { results }] = await Promise.all([
      Promise.all(choice.shown.map(trendOf)),
      Promise.all([choice.nadir].filter(Boolean).map(trendOf)),
      profile && Station.get(`series/${profile.id}/echogram`, { ...span, points: 300 }),
      Station.get('results', { node, ...span, order: 'newest', limit: 300 }),
    ]);
    const place = `${choice.band}${choice.angle === 'all' ? '' : ` at ${choice.angle}°`}`;
    return [
      controls(view, choice, Station.url('results.csv', { node, radar: first.radar, band: first.channel, incidence_deg: choice.angle === 'all' ? null : choice.angle, ...span })),
      element('div', { className: 'grid' },
        Views.sigma0OverTime({ ...chart, title: `σ⁰ over time, ${place}` }, trends, choice.polarisations) ?? element('p', { className: 'card wide' }, 'There is no σ⁰ for this time and polarisation. Choose others.'),
        echo && Charts.echogram({ ...chart, title: `Echogram at ${first.incidence_deg}°, ${profile.channel}`, wide: true }, echo),
        scanCharts(results, choice), Views.snowAndPhase(chart, trends), Views.nadirSnow(chart, nadir),
        Views.otherFields(chart, 'result', trends, choice.polarisations)),
    ];
  }

  /** Everything that changes only when records arrive. */
  async function charts(node, view, now) {
    const { series } = await Station.get(`nodes/${node}/series`);
    const choice = choose(view, series, now), health = series.find(each => each.kind === 'health');
    const span = { from: choice.span && iso(choice.span[0]), to: choice.span && iso(choice.span[1]) };
    const chart = { span: choice.span, onZoom: (from, to) => View.change({ from: iso(from), to: iso(to), days: null }) };
    const [results, healthTrend, { events }] = await Promise.all([
      choice.shown.length ? resultSection(node, view, series, choice, chart, span) : [element('p', { className: 'card' }, 'No results yet. The events below say why, if a scan has been tried.')],
      health && Station.get(`series/${health.id}/trend`, span),
      Station.get('events', { node, ...span, order: 'newest', limit: 100 }),
    ]);
    return [
      ...results,
      healthTrend && element('h2', {}, 'Health'),
      healthTrend && element('div', { className: 'grid' }, healthCharts(chart, healthTrend)),
      element('h2', {}, 'Events'),
      element('div', { className: 'card' }, events.length ? Views.table(['Time (UTC)', 'Severity', 'What happened'],
        events.map(event => [Charts.utc(secondsOf(event.time)), element('span', { className: event.severity === 'info' ? '' : 'bad' }, event.severity), event.message])) : 'None in this time.'),
    ];
  }

  return { charts };
})();
