// One node's page.
import { waterCharts, wetSpells } from './snow-charts.mjs';

export const NodePage = (() => {
  const SPANS = [['all', 'Everything'], ['1', 'Last day'], ['7', 'Last 7 days'], ['30', 'Last 30 days']];
  const iso = seconds => new Date(seconds * 1000).toISOString();
  const nameOf = series => Views.bandName({ radar: series.radar, band: series.channel });

  /** Fills in what the URL leaves open. */
  function choose(view, series, now, usual) {
    const results = series.filter(each => each.kind === 'result'), bands = [...new Set(results.map(nameOf))];
    const band = bands.includes(view.band) ? view.band : bands.find(each => usual && each === Views.bandName(usual)) ?? bands[0], ofBand = results.filter(each => nameOf(each) === band);
    const angles = ofBand.map(each => String(each.incidence_deg));
    const angle = view.angle === 'all' || angles.includes(view.angle) ? view.angle : angles.find(each => Math.abs(each - usual?.incidence_deg) < 0.01) ?? angles[Math.floor(angles.length / 2)];
    const isZoomed = secondsOf(view.from) < secondsOf(view.to), days = Number(view.days);
    return {
      bands, band, angles, angle, isZoomed,
      shown: ofBand.filter(each => angle === 'all' || String(each.incidence_deg) === angle),
      nadir: ofBand.find(each => each.incidence_deg === 0 && angle !== 'all' && angle !== '0'),
      polarisations: Views.POLARISATIONS.filter(pol => (view.pol ?? 'vv,hh,vh').includes(pol)),
      span: isZoomed ? [secondsOf(view.from), secondsOf(view.to)] : days > 0 && days < 1e4 ? [secondsOf(now) - 86400 * days, secondsOf(now)] : undefined,
    };
  }

  function controls(view, choice, tab, download) {
    const select = (id, label, value, options, change) => element('label', {}, label,
      element('select', { id, onchange: event => View.change(change(event.target.value)) }, options.map(([key, text]) => element('option', { value: key, selected: key === value }, text))));
    const toggled = pol => Views.POLARISATIONS.filter(each => (each === pol) !== choice.polarisations.includes(each)).join();
    return element('div', { className: 'controls wide' },
      download && select('band', 'Band', choice.band, choice.bands.map(band => [band, band]), band => ({ band })),
      download && select('angle', 'Incidence', choice.angle, [...choice.angles.map(angle => [angle, `${angle}°`]), ['all', 'All angles']], angle => ({ angle })),
      tab === 'radar' && element('fieldset', {}, element('legend', {}, 'Polarisation'), Views.POLARISATIONS.map(pol => element('label', {},
        element('input', { type: 'checkbox', id: pol, checked: choice.polarisations.includes(pol), onchange: () => View.change({ pol: toggled(pol) }) }), pol))),
      select('days', 'Time (or drag across a chart)', choice.isZoomed ? 'zoom' : view.days, choice.isZoomed ? [['zoom', 'Zoomed in'], ...SPANS] : SPANS, days => ({ days, from: null, to: null })),
      choice.isZoomed && element('button', { id: 'zoom-out', onclick: () => View.change({ from: null, to: null }) }, 'Zoom out'),
      download && element('a', { className: 'button', id: 'download', href: download }, 'Download as CSV'));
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

  let learning;

  /** Fetched once, and again only after a failure. */
  function dictionaries() {
    if (learning) return learning;
    learning = Promise.all([Station.get('flags'), Station.get('charted-fields')]).then(answers => [Charts.flagMeanings, Charts.fields] = answers);
    learning.catch(() => learning = null);
    return learning;
  }

  function commands(node, name, show, now) {
    return { name, load: () => Station.get(`nodes/${node}/commands`).then(({ commands }) => () => [show(commands, now)]) };
  }

  /** What a tab shows, as parts that load apart. */
  function parts(tab, { name: node, snow }, view, now) {
    const answers = new Map(), get = (path, query) => answers.get(path) ?? answers.set(path, Station.get(path, query)).get(path);
    const time = choose(view, [], now), span = { from: time.span && iso(time.span[0]), to: time.span && iso(time.span[1]) };
    const chart = { span: time.span, onZoom: (from, to) => View.change({ from: iso(from), to: iso(to), days: null }) };
    const card = (...children) => element('div', { className: 'card wide' }, ...children);
    const trendsOf = looks => Promise.all(looks.map(async each => ({ label: looks.length > 1 ? `${each.incidence_deg}°` : '', trend: await get(`series/${each.id}/trend`, span) })));
    const placeOf = choice => `, ${choice.band}${choice.angle === 'all' ? '' : ` at ${choice.angle}°`}`;
    const ofWater = snow.snow_water_equivalent_mm ?? snow.swe_change_mm ?? snow.snow_depth_m;

    const learnt = dictionaries();
    const ofSeries = (name, load) => ({ name, load: async () => load((await Promise.all([get(`nodes/${node}/series`), learnt]))[0].series) });
    const ofLooks = (name, usual, load) => ofSeries(name, series => {
      const choice = choose(view, series, now, usual);
      return choice.shown.length ? load(choice, series) : () => [];
    });
    const ofTrends = (name, usual, draw) => ofLooks(name, usual, async choice => {
      const trends = await trendsOf(choice.shown);
      return () => draw({ ...chart, spells: wetSpells(trends) }, trends, choice);
    });
    const timeControls = { name: 'the choices', load: async () => () => [controls(view, time)] };
    const lookControls = usual => ofSeries('the bands and angles', series => () => {
      const choice = choose(view, series, now, usual), [first] = choice.shown;
      if (!first) return [card('No results yet. The events say why, if a scan has been tried.')];
      return [controls(view, choice, tab, Station.url('results.csv', { node, radar: first.radar, band: first.channel, incidence_deg: choice.angle === 'all' ? null : choice.angle, ...span }))];
    });
    const orElse = (figures, text) => figures.some(Boolean) ? figures : [card(text)];

    return {
      snow: [
        lookControls(ofWater),
        ofTrends('the water', ofWater, (chart, trends, choice) => orElse(waterCharts(chart, trends, placeOf(choice)), 'This look has no water equivalent in this time.')),
        ofTrends('the depth', snow.snow_depth_m ?? ofWater, (chart, trends, choice) => Views.depthAndDensity(chart, trends, placeOf(choice))),
        ofLooks('the nadir look', ofWater, async ({ nadir }) => {
          const trends = await trendsOf(nadir ? [nadir] : []);
          return () => [Views.overTime({ ...chart, spells: wetSpells(trends), title: 'Water equivalent at nadir', yLabel: 'Water (mm)' }, trends, 'snow_water_equivalent_mm')];
        }),
      ],
      radar: [
        lookControls(),
        ofTrends('σ⁰', null, (chart, trends, choice) => orElse((trends.length > 1 ? choice.polarisations.map(pol => [pol]) : [choice.polarisations]).map(pols =>
          Views.sigma0OverTime({ ...chart, title: `σ⁰ ${trends.length > 1 ? `${pols} ` : ''}over time${placeOf(choice)}` }, trends, pols)), 'There is no σ⁰ for this time and polarisation. Choose others.')),
        ofLooks('the echogram', null, async ({ shown: [first] }, series) => {
          const profile = series.find(each => each.kind === 'profile' && each.radar === first.radar && each.incidence_deg === first.incidence_deg);
          const echo = profile && await get(`series/${profile.id}/echogram`, { ...span, points: 300 });
          return () => [echo && Charts.echogram({ ...chart, title: `Echogram at ${first.incidence_deg}°, ${profile.channel}`, wide: true }, echo)];
        }),
        ofLooks('the newest scan', null, choice => get('results', { node, ...span, order: 'newest', limit: 300 }).then(({ results }) => () => scanCharts(results, choice))),
        ofTrends('the polarimetry', null, (chart, trends, choice) => [Views.phase(chart, trends), Views.otherFields(chart, 'result', trends, choice.polarisations)]),
      ],
      health: [timeControls, ofSeries('the health', async series => {
        const [health] = await trendsOf(series.filter(each => each.kind === 'health'));
        return () => orElse(health ? healthCharts(chart, health.trend) : [], 'No health was reported in this time.');
      })],
      events: [timeControls, {
        name: 'the events',
        load: () => get('events', { node, ...span, order: 'newest', limit: 100 }).then(({ events }) => () => [card(events.length ? Views.table(['Time (UTC)', 'Severity', 'What happened'],
          events.map(event => [Charts.utc(secondsOf(event.time)), element('span', { className: event.severity === 'info' ? '' : 'bad' }, event.severity), event.message])) : 'None in this time.')]),
      }],
      settings: [commands(node, 'the commands', (sent, now) => sent.length > 0 && card(Commands.history(sent, now)), now)],
    }[tab];
  }

  return { parts, commands };
})();
