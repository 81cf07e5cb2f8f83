// What a report's reader can choose: the scan that is shown, and what is drawn over σ⁰.

/**
 * @typedef {{ keys: string[], stride: number, list: { name: string, rows: unknown[][] }[] }} Scans
 * @typedef {{ label: string, column?: string, checks?: string, is_snow: boolean, x: number[], y: number[] }} Overlay
 */

const OVERLAY_COLOUR = '#555555';

// Fewer than this are samples taken by hand, between which nothing is known.
const FEWEST_FOR_A_LINE = 60;
const GAP_IN_USUAL_STEPS = 5;

/**
 * A list, with what `draw` makes of its choice below it.
 * @param {{ id: string, label: string, options: string[], first: number }} list
 * @param {(index: number) => Node[]} draw
 */
function chooser({ id, label, options, first }, draw) {
  const drawn = document.createElement('div');
  drawn.append(...draw(first));
  if (options.length < 2) return [drawn];

  const select = Object.assign(document.createElement('select'), { id });
  for (const option of options) select.add(new Option(option));
  select.selectedIndex = first;
  select.addEventListener('change', () => drawn.replaceChildren(...draw(select.selectedIndex)));
  const controls = Object.assign(document.createElement('div'), { className: 'controls' });
  controls.appendChild(document.createElement('label')).append(label, select);
  return [controls, drawn];
}

/**
 * @param {Scans} scans
 * @param {(scan?: { name: string, results: object[] }) => Node[]} draw Given no scan, it draws the newest results.
 */
export function scanChooser(scans, draw) {
  const newestFirst = scans.list.length > 1 ? scans.list.toReversed() : [];
  const label = scans.stride > 1 ? `Scan (one in ${scans.stride}; report --scan or --from gives any)` : 'Scan';
  const options = ['The newest result of each band and angle', ...newestFirst.map((scan) => scan.name)];
  /** @param {unknown[]} row */
  const toResult = (row) => Object.fromEntries(scans.keys.map((key, column) => [key, row[column]]));
  return chooser({ id: 'scan', label, options, first: 0 }, (index) => {
    const scan = newestFirst[index - 1];
    return draw(scan && { name: scan.name, results: scan.rows.map(toResult) });
  });
}

/**
 * @param {Overlay[]} overlays
 * @param {(additions: object) => Node[]} draw Given what to add to each chart of σ⁰.
 */
export function overlayChooser(overlays, draw) {
  const options = [
    'Nothing',
    ...overlays.map(({ label, column }) => (column && column !== label ? `${label}: ${column}` : label)),
  ];
  return chooser({ id: 'overlay', label: 'Drawn over σ⁰', options, first: overlays[0]?.is_snow ? 1 : 0 }, (index) => {
    const overlay = overlays[index - 1];
    return draw(overlay ? { rightLabel: overlay.label, overlays: [{ ...lineOf(overlay), right: true }] } : {});
  });
}

/**
 * The measurements that belong in the chart of one of the radar's own keys.
 * @param {Overlay[]} overlays
 * @param {string} key
 */
export function checksOf(overlays, key) {
  return overlays.filter((overlay) => overlay.checks === key).map(lineOf);
}

/** @param {Overlay} overlay */
function lineOf({ label, x, y }) {
  const scatter = x.length < FEWEST_FOR_A_LINE;
  const steps = x.map((time, i) => time - (x[i - 1] ?? time));
  const usualStep = steps.toSorted((a, b) => a - b)[Math.floor(steps.length / 2)];
  const gapBefore = steps.map((step) => !scatter && step > GAP_IN_USUAL_STEPS * usualStep);
  return { label, x, y, gapBefore, stroke: OVERLAY_COLOUR, scatter, dashed: !scatter };
}
