// Kinds of chart, on uPlot. The dashboard and the report both use this file.
'use strict';

/** Builds an element. Children are nodes or plain text, never markup, so a name from a node cannot become code. */
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter(child => child != null && child !== false));
  return node;
}

const Charts = (() => {
  // Okabe and Ito's colours, which colour-blind readers can tell apart.
  const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];
  const RAMP = [[0, 24, 66], [49, 68, 107], [102, 105, 112], [149, 143, 120], [203, 186, 105], [255, 234, 70]];
  const ECHO_SPAN_DB = 35;
  // Unless uPlot.join is told so, a line's gap reaches only to the next time that any other line has.
  const WIDEN_GAPS = 2;
  const utc = seconds => new Date(seconds * 1000).toISOString().slice(0, 16).replace('T', ' ');
  const shown = value => value == null ? '–' : String(Number(value.toPrecision(4)));

  const resizer = new ResizeObserver(entries => entries.forEach(({ target, contentRect }) => {
    if (target.isConnected) return requestAnimationFrame(() => target.plot.setSize({ width: contentRect.width, height: target.plot.height }));
    resizer.unobserve(target);
    target.plot.destroy();
  }));

  function timeTicks(_, ticks, axis, space, step) {
    const day = (time, i) => i === 0 || ticks[i] % 86400 === 0 || ticks.at(-1) - ticks[0] >= 86400 ? `\n${time.slice(5, 10)}` : '';
    return ticks.map(tick => new Date(tick * 1000).toISOString()).map((time, i) =>
      step >= 28 * 86400 ? time.slice(0, 7) : step >= 86400 ? time.slice(5, 10) : time.slice(11, step >= 60 ? 16 : step >= 1 ? 19 : 23) + day(time, i));
  }

  const numberTicks = (_, ticks) => ticks.map(tick => String(Number(tick.toPrecision(12))));
  const sideAxis = { labelSize: 20, values: numberTicks, size: (_, texts) => Math.max(40, ...(texts ?? []).map(text => 20 + 7.5 * text.length)) };

  function frame(chart, options, data, notes) {
    const holder = element('div', { role: 'img', ariaLabel: `${chart.title}: ${chart.yLabel} against ${chart.xLabel ?? 'time'}` });
    const isTime = !chart.xLabel;
    const grid = { stroke: '#e8edf1', width: 1 };
    holder.plot = new uPlot({
      width: 300,
      height: chart.height ?? 220,
      tzDate: seconds => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
      cursor: { drag: { x: Boolean(chart.onZoom), setScale: false } },
      ...options,
      scales: { x: { time: isTime, range: (_, least, most) => chart.span ?? padded(least, most, isTime) }, ...options.scales },
      axes: [
        { label: chart.xLabel ?? 'Time (UTC)', labelSize: 18, size: (_, texts) => texts?.[0]?.includes('\n') ? 48 : 32, grid, values: numberTicks, ...(isTime && { values: timeTicks, space: 64 }) },
        { label: chart.yLabel, grid, ...sideAxis },
        ...(chart.rightLabel ? [{ label: chart.rightLabel, scale: 'right', side: 1, grid: { show: false }, ...sideAxis }] : []),
      ],
      series: [{ label: chart.xLabel ?? 'UTC', value: (_, x) => x == null ? '–' : isTime ? utc(x) : shown(x) }, ...options.series],
      hooks: {
        ...options.hooks,
        setSelect: [plot => plot.select.width > 5 && chart.onZoom(plot.posToVal(plot.select.left, 'x'), plot.posToVal(plot.select.left + plot.select.width, 'x'))],
      },
    }, data, holder);
    resizer.observe(holder);
    return element('figure', { className: chart.wide ? 'wide' : '' }, element('figcaption', {}, chart.title), holder, notes.map(note => element('p', { className: 'note' }, note)));
  }

  function padded(least, most, isTime) {
    const margin = (most - least) * (isTime ? 0.005 : 0.05) || (isTime ? 1800 : 1);
    return [least - margin, most + margin];
  }

  /** uPlot breaks a line at a null, so one is put into each gap. */
  function withGaps(line) {
    const columns = [line.x, line.y, line.low ?? [], line.high ?? []];
    const rows = line.x.flatMap((x, i) => [...(line.gapBefore?.[i] ? [[(x + line.x[i - 1]) / 2]] : []), columns.map(column => column[i])]);
    return columns.map((_, column) => rows.map(row => row[column] ?? null));
  }

  function clipped(plot, draw) {
    const { ctx, bbox } = plot;
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    draw(ctx, x => plot.valToPos(x, 'x', true), y => plot.valToPos(y, 'y', true));
    ctx.restore();
  }

  const hasInterval = (line, i) => line.low?.[i] != null && line.high?.[i] != null;

  function drawMarks(plot, chart, lines) {
    clipped(plot, (pen, toX, toY) => {
      const size = 4 * uPlot.pxRatio;
      let square = [];
      Object.assign(pen, { lineWidth: uPlot.pxRatio, strokeStyle: '#000', fillStyle: '#00000014' });
      pen.setLineDash([]);
      if (chart.shade) pen.fillRect(toX(chart.shade[0]), plot.bbox.top, toX(chart.shade[1]) - toX(chart.shade[0]), plot.bbox.height);
      lines.forEach((line, index) => line.x.forEach((x, i) => {
        if (line.y[i] == null || line.right || !plot.series[1 + 3 * index].show) return;
        const joins = other => hasInterval(line, other) && !line.gapBefore?.[Math.max(i, other)];
        if (hasInterval(line, i) && !joins(i - 1) && !joins(i + 1)) {
          pen.fillStyle = line.stroke + '2b';
          pen.fillRect(toX(x) - size, toY(line.high[i]), 2 * size, toY(line.low[i]) - toY(line.high[i]));
        }
        const isJoined = other => line.y[other] != null && !line.gapBefore?.[Math.max(i, other)];
        pen.fillStyle = line.stroke;
        if (!line.scatter && !isJoined(i - 1) && !isJoined(i + 1)) pen.fillRect(toX(x) - size / 2, toY(line.y[i]) - size / 2, size, size);
        // Squares that overlap would blot the line out.
        const isCovered = Math.max(Math.abs(toX(x) - square[0]), Math.abs(toY(line.y[i]) - square[1])) < 3 * size;
        if (!line.flags?.[i].length || isCovered) return;
        square = [toX(x), toY(line.y[i])];
        pen.strokeRect(toX(x) - size, toY(line.y[i]) - size, 2 * size, 2 * size);
      }));
    });
  }

  function drawSpells(plot, spells) {
    clipped(plot, (pen, toX) => {
      pen.fillStyle = '#ffe9b8';
      spells.forEach(([from, to]) => pen.fillRect(toX(from), plot.bbox.top, Math.max(1, toX(to) - toX(from)), plot.bbox.height));
    });
  }

  /** Each line has a label, x and y, and may have low, high, gapBefore, flags, colour and dashed. Null if none has data. */
  function lines(chart, allLines) {
    const own = allLines.filter(line => line.y?.some(y => y != null));
    if (!own.length) return null;
    const drawn = [...own.map((line, index) => ({ ...line, stroke: COLOURS[(line.colour ?? index) % COLOURS.length] })), ...(chart.overlays ?? [])];
    const isShaded = drawn.some(line => line.x.some((_, i) => hasInterval(line, i)));
    const edge = { class: 'unlisted', width: 0, points: { show: false } };
    const flags = [...new Set(drawn.flatMap(line => line.flags?.filter((_, i) => line.y[i] != null).flat() ?? []))];
    const key = [isShaded && (chart.shadingNote ?? 'Shading is the 90% interval.'), chart.spells?.length && 'Yellow is wet snow.', flags.length && `□\u00a0Flagged ${flags.join(', ')}.`];
    const notes = [...(chart.notes ?? []), key.filter(Boolean).join(' ')].filter(Boolean);
    const tables = drawn.map(withGaps);
    const figure = frame(chart, {
      series: drawn.flatMap(line => [{
        scale: line.right ? 'right' : 'y',
        label: line.label,
        stroke: line.stroke,
        width: line.scatter ? 0 : 1.5,
        dash: line.dashed ? [6, 4] : undefined,
        points: { show: !line.dashed && (line.scatter || line.x.length < 60), size: 6, fill: line.stroke },
        value: (_, y) => shown(y),
      }, edge, edge]),
      bands: drawn.map((line, index) => ({ series: [3 * index + 3, 3 * index + 2], fill: line.stroke + '2b' })),
      scales: chart.yRange && { y: { range: chart.yRange } },
      hooks: { drawClear: [plot => drawSpells(plot, chart.spells ?? [])], draw: [plot => drawMarks(plot, chart, drawn)] },
    }, uPlot.join(tables, tables.map(columns => columns.map(() => WIDEN_GAPS))), notes);
    figure.dataset.flags = JSON.stringify(flags);
    const { series } = figure.querySelector('[role=img]').plot;
    Charts.onLines(figure, () => ({ ...chart, notes, lines: drawn.filter((_, index) => series[1 + 3 * index].show) }));
    return figure;
  }

  function rampColour(share) {
    const place = Math.min(Math.max(share, 0), 0.9999) * (RAMP.length - 1), below = Math.floor(place);
    return `rgb(${RAMP[below].map((part, i) => Math.round(part + (place - below) * (RAMP[below + 1][i] - part)))})`;
  }

  function drawEcho(plot, echo, topDb) {
    const { time_s: times, gap_before: gaps } = echo.columns;
    const step = i => i > 0 && i < times.length && !gaps[i] ? times[i] - times[i - 1] : null;
    clipped(plot, (pen, toX, toY) => echo.levels_db.forEach((column, i) => {
      const left = Math.floor(toX(times[i] - (step(i) ?? step(i + 1) ?? 600) / 2)), right = Math.ceil(toX(times[i] + (step(i + 1) ?? step(i) ?? 600) / 2));
      column.forEach((level, cell) => {
        if (level == null) return;
        const top = Math.floor(toY(echo.start_m + cell * echo.step_m));
        pen.fillStyle = rampColour(1 + (level - topDb) / ECHO_SPAN_DB);
        pen.fillRect(left, top, right - left, Math.ceil(toY(echo.start_m + (cell + 1) * echo.step_m)) - top);
      });
    }));
  }

  /** Echo against range and time, with the tracked surface over it. */
  function echogram(chart, echo) {
    if (!echo.step_m) return null;
    const topDb = Math.ceil(echo.levels_db.flat().reduce((most, level) => Math.max(most, level ?? most), -200));
    const ramp = element('span', { className: 'ramp' });
    ramp.style.background = `linear-gradient(to right, ${RAMP.map(colour => `rgb(${colour})`)})`;
    const surface = { x: echo.columns.time_s, y: echo.columns.values.range_m ?? [], gapBefore: echo.columns.gap_before };
    return frame({ ...chart, yLabel: 'Range (m)' }, {
      series: [{ label: 'Tracked surface (m)', stroke: '#d55e00', width: 1.5, points: { show: false }, value: (_, y) => shown(y) }],
      scales: { y: { dir: -1, range: [echo.start_m, echo.start_m + echo.step_m * echo.levels_db[0].length] } },
      hooks: { drawAxes: [plot => drawEcho(plot, echo, topDb)] },
    }, withGaps(surface).slice(0, 2), [element('span', {}, `σ⁰ per range cell: ${topDb - ECHO_SPAN_DB} dB`, ramp, `${topDb} dB`)]);
  }

  return { lines, echogram, utc, flagMeanings: {}, fields: [], onLines() {} };
})();
