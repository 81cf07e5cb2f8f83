// Draws a report from the data that is written into its page.
import { offerSaving } from './figure-saving.mjs';
import { flagKey } from './flag-key.mjs';
import { checksOf, overlayChooser, scanChooser } from './report-choices.mjs';
import { waterCharts, wetSpells } from './snow-charts.mjs';
import { snowTiles } from './snow-tiles.mjs';

(() => {
  const report = JSON.parse(document.getElementById('data').textContent);
  const groups = (rows, keyOf) => rows.reduce((map, row) => map.set(keyOf(row), [...(map.get(keyOf(row)) ?? []), row]), new Map());
  const section = (title, figures) => figures.some(Boolean) ? [element('h2', {}, title), element('div', { className: 'grid' }, figures)] : [];
  const { POLARISATIONS, bandName } = Views;
  Charts.flagMeanings = report.flags;
  Charts.fields = report.fields;
  Charts.onLines = offerSaving;

  function scanCharts(scan) {
    const results = scan?.results ?? report.latest, model = scan ? [] : report.model, when = scan ? `, ${scan.name}` : '';
    const bands = [...groups(results, bandName)], angles = [...groups(results.filter(result => result.freq_ghz), result => result.incidence_deg)];
    const byAngle = (key, title, yLabel, more) =>
      Charts.lines({ title: title + when, xLabel: 'Incidence (°)', yLabel, ...more }, bands.map(([band, results]) => Views.resultLine(results, 'incidence_deg', key, band)));
    return [
      section('σ⁰ against angle', bands.map(([band, results]) =>
        Views.sigma0Against(band + when, 'incidence_deg', results, POLARISATIONS, model.filter(row => row.freq_ghz === results[0].freq_ghz)))),
      section('σ⁰ against frequency', angles.map(([angle, results]) =>
        Views.sigma0Against(`At ${angle}°${when}`, 'freq_ghz', results, POLARISATIONS, model.filter(row => row.incidence_deg === angle)))),
      report.fit.length && !scan ? [element('h2', {}, 'Fitted model'), element('div', { className: 'card' }, Views.table(['Parameter', 'Value', '90% interval', 'Remark'], report.fit))] : [],
      section('Polarimetry', [byAngle('alpha', 'Co-polar correlation α', 'α (0 to 1)', { yRange: [0, 1] }), byAngle('zeta_deg', 'Co-polar phase ζ', 'ζ (°)')]),
    ].flat();
  }

  function timeCharts(overlay) {
    return [...groups(report.trends, bandName)].flatMap(([band, series]) => {
      const trends = series.sort((a, b) => a.incidence_deg - b.incidence_deg).map(({ incidence_deg, trend }) => ({ label: `${incidence_deg}°`, trend }));
      const spells = wetSpells(trends), ofSnow = { spells, checksOf: key => checksOf(report.overlays, key) };
      const sigma0 = POLARISATIONS.map(pol => Views.sigma0OverTime({ title: `σ⁰ ${pol}, ${band}`, spells, ...overlay }, trends, [pol]));
      return section(`${band} over time`, [...sigma0, ...waterCharts(ofSnow, trends, `, ${band}`), ...Views.depthAndDensity(ofSnow, trends, `, ${band}`), ...Views.phase({ spells }, trends), ...Views.otherFields({ spells }, 'result', trends)]);
    });
  }

  document.getElementById('page').append(...[
    element('h1', {}, report.title),
    snowTiles(report.snow, time => `${Charts.utc(Date.parse(time) / 1000)} UTC`) ?? [],
    Views.facts(Object.entries(report.facts)),
    scanChooser(report.scans, scanCharts),
    report.trends.length ? overlayChooser(report.overlays, timeCharts) : [],
    section('Range profiles', report.profiles.map(profile => Charts.lines({
      title: `${profile.radar ?? ''} ${profile.polarisation} at ${profile.incidence_deg}°`,
      xLabel: 'Range (m)',
      yLabel: 'σ⁰ per cell (dB)',
      shade: [profile.gate_start_m, profile.gate_stop_m],
      notes: [`The gate is shaded.${profile.range_m ? ` The surface is at ${profile.range_m.toFixed(2)} m.` : ''}`],
    }, [{ label: 'Echo', x: profile.levels_db.map((_, cell) => profile.start_m + cell * profile.step_m), y: profile.levels_db }]))),
    flagKey(document.getElementById('page')),
  ].flat());
})();
