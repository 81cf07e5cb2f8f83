// What is charted from results. The dashboard and the report both use this file.
'use strict';

const Views = (() => {
  const POLARISATIONS = ['vv', 'hh', 'vh', 'hv'];
  const SIGMA0 = 'σ⁰ (dB)';
  const WITH_OWN_CHART = [
    ...POLARISATIONS.map(pol => `sigma0_${pol}_db`), 'snow_depth_m', 'alpha', 'zeta_deg', 'snow_water_equivalent_mm', 'snow_density_kg_m3',
    'swe_change_mm', 'swe_day_change_mm', 'coherence',
    'supply_v', 'enclosure_temperature_c', 'cpu_temperature_c', 'calibration_drift_db', 'backlog', 'disk_free_bytes', 'enclosure_humidity_percent',
  ];
  const bandName = ({ radar, band }) => radar && radar !== band ? `${radar} ${band}` : band;

  function trendLine(trend, key, label, more) {
    const field = Charts.fields.find(each => each.key === key), interval = { low: trend.values[field?.low_key], high: trend.values[field?.high_key] };
    const flags = trend.flags.map(counts => Object.keys(counts).filter(flag => flag !== 'wet_snow' && !field?.harmless_flags.includes(flag)));
    return { label, x: trend.time_s, y: trend.values[key], ...interval, gapBefore: trend.gap_before, flags, ...more };
  }

  /** Trends are { label, trend }. With one, each polarisation keeps its own colour. */
  function sigma0OverTime(chart, trends, polarisations) {
    const spanS = trends.find(({ trend }) => trend.span_s)?.trend.span_s;
    const notes = spanS ? [`Each point is the mean power over ${spanS < 3600 ? spanS / 60 + ' min' : spanS / 3600 + ' h'}.`] : [];
    const shadingNote = spanS ? 'Shading spans the 90% intervals within it.' : undefined;
    return Charts.lines({ yLabel: SIGMA0, height: 280, wide: true, notes, shadingNote, ...chart }, trends.flatMap(({ label, trend }, index) => polarisations.map(pol =>
      trendLine(trend, `sigma0_${pol}_db`, `${label} ${pol}`.trim(), {
        colour: trends.length > 1 ? index : POLARISATIONS.indexOf(pol),
      }))));
  }

  function overTime(chart, trends, key, more) {
    return Charts.lines({ ...chart, overlays: chart.checksOf?.(key) }, trends.map(({ label, trend }, colour) => trendLine(trend, key, label || chart.yLabel, { colour, ...more })));
  }

  function resultLine(results, xKey, yKey, label, more) {
    const sorted = [...new Map(results.map(result => [result[xKey], result])).values()].sort((a, b) => a[xKey] - b[xKey]);
    const harmless = Charts.fields.find(each => each.key === yKey)?.harmless_flags ?? [];
    const column = key => sorted.map(result => result[key]);
    const bound = side => yKey.startsWith('sigma0') ? column(yKey.replace('_db', `_${side}_db`)) : [];
    return { label, x: column(xKey), y: column(yKey), low: bound('low'), high: bound('high'), flags: sorted.map(result => (result.flags ?? []).filter(flag => !harmless.includes(flag))), ...more };
  }

  /** A model is rows like results, and is drawn dashed. */
  function sigma0Against(title, xKey, results, polarisations, model = []) {
    const lines = (rows, suffix, dashed) => polarisations.map(pol => resultLine(rows, xKey, `sigma0_${pol}_db`, pol + suffix, { colour: POLARISATIONS.indexOf(pol), dashed }));
    const xLabel = xKey === 'freq_ghz' ? 'Frequency (GHz)' : 'Incidence (°)';
    return Charts.lines({ title, xLabel, yLabel: SIGMA0 }, [...lines(results, '', false), ...lines(model, ' model', true)]);
  }

  function phase(chart, trends) {
    return [
      overTime({ ...chart, title: 'Co-polar correlation α', yLabel: 'α (0 to 1)', yRange: [0, 1] }, trends, 'alpha'),
      overTime({ ...chart, title: 'Co-polar phase ζ', yLabel: 'ζ (°)' }, trends, 'zeta_deg', { scatter: true }),
    ];
  }

  function depthAndDensity(chart, trends, place) {
    return [
      overTime({ ...chart, title: `Snow depth${place}`, yLabel: 'Depth (m)' }, trends, 'snow_depth_m'),
      overTime({ ...chart, title: 'Density, from nadir', yLabel: 'Density (kg/m³)' }, trends, 'snow_density_kg_m3', { scatter: true }),
    ];
  }

  function otherFields(chart, kind, trends, polarisations = POLARISATIONS) {
    const fields = Charts.fields.filter(field => field.kind === kind && !WITH_OWN_CHART.includes(field.key) && (!field.polarisation || polarisations.includes(field.polarisation)));
    const nameOf = field => trends.length > 1 && field.polarisation ? `${field.name}, ${field.polarisation}` : field.name;
    return [...new Set(fields.map(nameOf))].map(name => {
      const drawn = fields.filter(field => nameOf(field) === name), [{ unit, description }] = drawn;
      const title = name.replace(/^[a-z]/, letter => letter.toUpperCase());
      return Charts.lines({ ...chart, title, yLabel: unit ? `${title} (${unit})` : title, notes: [description] },
        trends.flatMap(({ label, trend }, index) => drawn.map(field => trendLine(trend, field.key, `${label} ${field.polarisation ?? ''}`.trim() || title, {
          colour: trends.length > 1 ? index : Math.max(0, POLARISATIONS.indexOf(field.polarisation)),
        }))));
    });
  }

  function table(headings, rows) {
    return element('div', { className: 'scroll', tabIndex: 0 }, element('table', { className: 'list' },
      element('tr', {}, headings.map(heading => element('th', {}, heading))),
      rows.map(cells => element('tr', {}, cells.map(cell => element('td', {}, cell))))));
  }

  function facts(pairs) {
    return element('dl', { className: 'facts' }, pairs.filter(([, value]) => value != null)
      .map(([name, value]) => element('div', {}, element('dt', {}, name), element('dd', {}, String(value)))));
  }

  return { POLARISATIONS, bandName, trendLine, resultLine, sigma0OverTime, overTime, sigma0Against, phase, depthAndDensity, otherFields, table, facts };
})();
