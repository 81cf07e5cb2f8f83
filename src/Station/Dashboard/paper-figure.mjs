// Draws a chart as SVG at the size of a journal's column or page. Lengths are in points.

import { numberAxis, timeAxis } from './axis-ticks.mjs';

/**
 * @typedef {object} Line
 * @property {string} label
 * @property {string} stroke
 * @property {number[]} x
 * @property {(number | null | undefined)[]} y
 * @property {(number | null | undefined)[]} [low]
 * @property {(number | null | undefined)[]} [high]
 * @property {boolean[]} [gapBefore]
 * @property {string[][]} [flags]
 * @property {boolean} [dashed]
 * @property {boolean} [scatter]
 * @property {boolean} [right] Whether it belongs to the right axis.
 *
 * @typedef {object} Chart
 * @property {string} title
 * @property {string} [xLabel] Absent for time.
 * @property {string} yLabel
 * @property {string} [rightLabel]
 * @property {[number, number]} [yRange]
 * @property {[number, number]} [shade]
 * @property {[number, number][]} [spells] Of wet snow.
 * @property {boolean} [wide]
 * @property {string[]} notes
 * @property {Line[]} lines
 *
 * @typedef {import('./axis-ticks.mjs').Axis} Axis
 * @typedef {{ left: number, right: number, top: number, bottom: number }} Box
 * @typedef {(value: number) => number} Scale
 */

const POINTS_PER_MM = 72 / 25.4;
const [COLUMN_MM, PAGE_MM] = [85, 170];
const FONT = 8;
const ROW = 11;
const PLOT_HEIGHT = 150;
const MOST_MARKERS = 60;
const SHADE_OPACITY = 0.17;
const WET_COLOUR = '#ffe9b8';

/**
 * @param {Chart} chart
 * @returns {{ svg: string, widthMm: number, heightMm: number }}
 */
export function drawForPaper(chart) {
  const widthMm = chart.wide ? PAGE_MM : COLUMN_MM;
  const width = widthMm * POINTS_PER_MM;
  const [onLeft, onRight] = [false, true].map((side) => chart.lines.filter((line) => Boolean(line.right) === side));
  const [left, right] = [42, width - (onRight.length ? 42 : 14)];
  const legend = drawLegend(chart, left, width - 4, 2 * ROW + 2);
  const box = { left, right, top: legend.bottom, bottom: legend.bottom + PLOT_HEIGHT };
  const height = box.bottom + 30;

  const spanX = extent(chart.lines.flatMap((line) => line.x.filter((_, i) => line.y[i] != null)));
  const x = chart.xLabel ? padded(numberAxis(...spanX, chart.wide ? 10 : 6)) : timeAxis(...spanX, chart.wide ? 8 : 3);
  const y = padded(numberAxis(...(chart.yRange ?? heights(onLeft)), 7));
  const yRight = padded(numberAxis(...heights(onRight), 7));
  const toX = scale(x, left, right);
  const [toY, toRight] = [y, yRight].map((axis) => scale(axis, box.bottom, box.top));

  const figure = shape(
    'svg',
    {
      width: `${widthMm}mm`,
      height: `${(height / POINTS_PER_MM).toFixed(2)}mm`,
      viewBox: `0 0 ${width.toFixed(2)} ${height}`,
      'font-family': 'Helvetica, Arial, sans-serif',
      'font-size': FONT,
    },
    shape('title', {}, chart.title),
    shape('desc', {}, chart.notes.join(' ')),
    shape('rect', { width, height, fill: '#fff' }),
    shape('text', { x: left, y: ROW, 'font-weight': 'bold' }, chart.title),
    ...legend.shapes,
    ...(chart.shade ? [drawShade(chart.shade.map(toX), box, '#ebebeb')] : []),
    ...(chart.spells ?? []).map((spell) => drawShade(spell.map(toX), box, WET_COLOUR)),
    ...drawBottomAxis(x, toX, box, chart.xLabel ?? 'Time (UTC)'),
    ...drawSideAxis(y, toY, box, chart.yLabel, -1),
    ...(onRight.length ? drawSideAxis(yRight, toRight, box, chart.rightLabel ?? '', 1) : []),
    ...chart.lines.map((line) => drawLine(line, toX, line.right ? toRight : toY)),
    shape('rect', { x: left, y: box.top, width: right - left, height: PLOT_HEIGHT, fill: 'none', ...pen('#000', 0.6) }),
  );
  return { svg: new XMLSerializer().serializeToString(figure), widthMm, heightMm: height / POINTS_PER_MM };
}

/**
 * Children are shapes or plain text, never markup. XML allows no control characters, so text loses them.
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Element | string)} children
 */
function shape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, typeof value === 'number' ? String(Number(value.toFixed(2))) : value);
  }
  node.append(...children.map((child) => (typeof child === 'string' ? child.replace(/\p{Cc}/gu, ' ') : child)));
  return node;
}

/**
 * @param {string} stroke
 * @param {number} width
 * @param {boolean} [dashed]
 */
function pen(stroke, width, dashed) {
  return { stroke, 'stroke-width': width, ...(dashed && { 'stroke-dasharray': '4 2.5' }) };
}

/**
 * @param {(number | null | undefined)[]} values
 * @returns {[number, number]}
 */
function extent(values) {
  const known = values.filter((value) => value != null);
  return known.length ? [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))] : [0, 1];
}

/** @param {Line[]} lines */
function heights(lines) {
  return extent(lines.flatMap((line) => [line.y, line.low ?? [], line.high ?? []].flat()));
}

/**
 * Keeps the outermost markers off the frame.
 * @param {Axis} axis
 */
function padded(axis) {
  const margin = (axis.most - axis.least) / 40;
  return { ...axis, least: axis.least - margin, most: axis.most + margin };
}

/**
 * @param {Axis} axis
 * @param {number} from
 * @param {number} to
 * @returns {Scale}
 */
function scale({ least, most }, from, to) {
  return (value) => from + ((value - least) / (most - least)) * (to - from);
}

/**
 * @param {number[]} edges
 * @param {Box} box
 * @param {string} fill
 */
function drawShade(edges, box, fill) {
  const [from, to] = edges.map((edge) => Math.min(Math.max(edge, box.left), box.right));
  return shape('rect', { x: from, y: box.top, width: to - from, height: PLOT_HEIGHT, fill });
}

/**
 * @param {Axis} axis
 * @param {Scale} toX
 * @param {Box} box
 * @param {string} label
 */
function drawBottomAxis(axis, toX, box, label) {
  return [
    ...axis.ticks.flatMap(({ at, text }) => [
      shape('line', { x1: toX(at), x2: toX(at), y1: box.bottom, y2: box.bottom + 3, ...pen('#000', 0.6) }),
      shape('text', { x: toX(at), y: box.bottom + 12, 'text-anchor': 'middle' }, text),
    ]),
    shape('text', { x: (box.left + box.right) / 2, y: box.bottom + 25, 'text-anchor': 'middle' }, label),
  ];
}

/**
 * @param {Axis} axis
 * @param {Scale} toY
 * @param {Box} box
 * @param {string} label
 * @param {-1 | 1} outward
 */
function drawSideAxis(axis, toY, box, label, outward) {
  const isLeft = outward < 0;
  const edge = isLeft ? box.left : box.right;
  const place = `translate(${(edge + (isLeft ? -32 : 37)).toFixed(2)} ${(box.top + box.bottom) / 2}) rotate(-90)`;
  return [
    ...axis.ticks.flatMap(({ at, text }) => [
      ...(isLeft ? [shape('line', { x1: box.left, x2: box.right, y1: toY(at), y2: toY(at), ...pen('#e0e0e0', 0.4) })] : []),
      shape('line', { x1: edge, x2: edge + 3 * outward, y1: toY(at), y2: toY(at), ...pen('#000', 0.6) }),
      shape('text', { x: edge + 5 * outward, y: toY(at) + 2.8, 'text-anchor': isLeft ? 'end' : 'start' }, text),
    ]),
    shape('text', { transform: place, 'text-anchor': 'middle' }, label),
  ];
}

/**
 * The unbroken stretches of a line, as indices.
 * @param {Line} line
 * @param {(index: number) => boolean} isKnown
 */
function stretches(line, isKnown) {
  /** @type {number[][]} */
  const found = [];
  for (const i of line.x.keys()) {
    if (!isKnown(i)) continue;
    if (i === 0 || line.gapBefore?.[i] || !isKnown(i - 1)) found.push([]);
    found[found.length - 1].push(i);
  }
  return found;
}

/** @param {Line} line */
function shaded(line) {
  return stretches(line, (i) => line.low?.[i] != null && line.high?.[i] != null);
}

/** @param {Line} line */
function flagged(line) {
  return [...line.x.keys()].filter((i) => line.y[i] != null && line.flags?.[i].length);
}

/** @param {Line} line */
function hasMarkers(line) {
  return !line.dashed && (line.scatter || line.x.length < MOST_MARKERS);
}

/**
 * @param {Line} line
 * @param {Scale} toX
 * @param {Scale} toY
 */
function drawLine(line, toX, toY) {
  /** @type {(indices: number[], values?: Line['y']) => string} */
  const points = (indices, values) =>
    indices.map((i) => `${toX(line.x[i]).toFixed(2)},${toY(values?.[i] ?? 0).toFixed(2)}`).join(' ');
  /** @type {(index: number) => [number, number]} */
  const place = (i) => [toX(line.x[i]), toY(line.y[i] ?? 0)];
  const runs = stretches(line, (i) => line.y[i] != null);
  const marked = runs.filter((run) => hasMarkers(line) || run.length === 1).flat();
  const parts = [
    ...shaded(line).map((run) =>
      shape('polygon', {
        points: `${points(run, line.high)} ${points(run.toReversed(), line.low)}`,
        fill: line.stroke,
        opacity: SHADE_OPACITY,
        // A lone point's interval has no area, and shows as a bar.
        ...(run.length === 1 && pen(line.stroke, 3)),
      }),
    ),
    ...(line.scatter ? [] : runs).map((run) =>
      shape('polyline', {
        points: points(run, line.y),
        fill: 'none',
        'stroke-linejoin': 'round',
        ...pen(line.stroke, 0.9, line.dashed),
      }),
    ),
    ...marked
      .map(place)
      .map(([cx, cy]) => shape('circle', { cx, cy, r: marked.length < MOST_MARKERS ? 1.7 : 0.9, fill: line.stroke })),
    ...flagged(line).map((i) => drawFlag(...place(i))),
  ];
  const group = shape('g', {});
  for (const part of parts) group.append(part);
  return group;
}

/**
 * @param {number} x
 * @param {number} y
 */
function drawFlag(x, y) {
  return shape('rect', { x: x - 2.5, y: y - 2.5, width: 5, height: 5, fill: 'none', ...pen('#000', 0.4) });
}

/**
 * Sets the keys in rows above the plot, where they can hide no data.
 * @param {Chart} chart
 * @param {number} left
 * @param {number} right
 * @param {number} top
 */
function drawLegend(chart, left, right, top) {
  /** @type {[string, (x: number, y: number) => Element[]][]} */
  const keys = chart.lines.map((line) => [
    line.label,
    (x, y) => [
      ...(line.scatter ? [] : [shape('line', { x1: x, x2: x + 12, y1: y, y2: y, ...pen(line.stroke, 0.9, line.dashed) })]),
      ...(hasMarkers(line) ? [shape('circle', { cx: x + 6, cy: y, r: 1.7, fill: line.stroke })] : []),
    ],
  ]);
  /** @type {(x: number, y: number) => Element[]} */
  const patch = (x, y) => [shape('rect', { x, y: y - 3, width: 12, height: 6, opacity: SHADE_OPACITY })];
  if (chart.lines.some((line) => shaded(line).length)) keys.push(['90% interval', patch]);
  if (chart.spells?.length)
    keys.push(['Wet snow', (x, y) => [shape('rect', { x, y: y - 3, width: 12, height: 6, fill: WET_COLOUR })]]);
  if (chart.shade) keys.push(['Gate', patch]);
  if (chart.lines.some((line) => flagged(line).length)) keys.push(['Flagged', (x, y) => [drawFlag(x + 6, y)]]);

  let [x, y] = [left, top];
  const shapes = keys.flatMap(([label, drawKey]) => {
    const width = 21 + 0.55 * FONT * label.length;
    if (x > left && x + width > right) [x, y] = [left, y + ROW];
    const drawn = [...drawKey(x, y - 2.8), shape('text', { x: x + 15, y }, label)];
    x += width;
    return drawn;
  });
  return { shapes, bottom: y + 6 };
}
