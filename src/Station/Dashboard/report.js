// Draws a report from the data that is written into its page.
'use strict';

(() => {
  const report = JSON.parse(document.getElementById('data').textContent);
  const groups = (rows, keyOf) => rows.reduce((map, row) => map.set(keyOf(row), [...(map.get(keyOf(row)) ?? []), row]), new Map());
  const section = (title, figures) => figures.some(Boolean) ? [element('h2', {}, title), element('div', { className: 'grid' }, figures)] : [];
  const { POLARISATIONS, bandName } = Views;
  const bands = [...groups(report.latest, bandName)], angles = [...groups(report.latest, result => result.incidence_deg)];
  const byAngle = (key, title, yLabel, more) =>
    Charts.lines({ title, xLabel: 'Incidence (°)', yLabel, ...more }, bands.map(([band, results]) => Views.resultLine(results, 'incidence_deg', key, band)));
  Charts.flagMeanings = report.flags;
  Charts.fields = report.fields;

  document.getElementById('page').append(...[
    element('h1', {}, report.title),
    Views.facts(Object.entries(report.facts)),
    section('σ⁰ against angle', bands.map(([band, results]) =>
      Views.sigma0Against(band, 'incidence_deg', results, POLARISATIONS, report.model.filter(row => row.freq_ghz === results[0].freq_ghz)))),
    section('σ⁰ against frequency', angles.map(([angle, results]) =>
      Views.sigma0Against(`At ${angle}°`, 'freq_ghz', results, POLARISATIONS, report.model.filter(row => row.incidence_deg === angle)))),
    report.fit.length ? [element('h2', {}, 'Fitted model'), element('div', { className: 'card' }, Views.table(['Parameter', 'Value', '90% interval', 'Remark'], report.fit))] : [],
    section('Polarimetry', [byAngle('alpha', 'Co-polar correlation α', 'α (0 to 1)', { yRange: [0, 1] }), byAngle('zeta_deg', 'Co-polar phase ζ', 'ζ (°)')]),
    [...groups(report.trends, bandName)].flatMap(([band, series]) => {
      const trends = series.map(({ incidence_deg, trend }) => ({ label: `${incidence_deg}°`, trend }));
      return section(`${band} over time`, [...POLARISATIONS.map(pol => Views.sigma0OverTime({ title: `σ⁰ ${pol}` }, trends, [pol])), ...Views.snowAndPhase({}, trends), ...Views.otherFields({}, 'result', trends)]);
    }),
    section('Range profiles', report.profiles.map(profile => Charts.lines({
      title: `${profile.radar ?? ''} ${profile.polarisation} at ${profile.incidence_deg}°`,
      xLabel: 'Range (m)',
      yLabel: 'σ⁰ per cell (dB)',
      shade: [profile.gate_start_m, profile.gate_stop_m],
      notes: [`The gate is shaded.${profile.range_m ? ` The surface is at ${profile.range_m.toFixed(2)} m.` : ''}`],
    }, [{ label: 'Echo', x: profile.levels_db.map((_, cell) => profile.start_m + cell * profile.step_m), y: profile.levels_db }]))),
  ].flat());
})();
