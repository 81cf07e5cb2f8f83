// Where an axis begins and ends, and which values it names.

/** @typedef {{ least: number, most: number, ticks: { at: number, text: string }[] }} Axis */

const HOUR_S = 3600;
const DAY_S = 24 * HOUR_S;
const TIME_STEPS_S = [60, 300, 900, 1800, ...[1, 2, 3, 6, 12, 24, 48, 96, 168, 336].map((hours) => hours * HOUR_S)];
const MONTH_S = 30.4 * DAY_S;

/**
 * An axis that ends on round numbers.
 * @param {number} least
 * @param {number} most
 * @param {number} wanted About this many steps.
 * @returns {Axis}
 */
export function numberAxis(least, most, wanted) {
  const margin = most > least ? 0 : Math.abs(most) / 10 || 1;
  const rough = (most - least + 2 * margin) / wanted;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= rough * 0.999) ?? 10);
  const first = Math.floor((least - margin) / step + 1e-9);
  const last = Math.ceil((most + margin) / step - 1e-9);
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
  return {
    least: first * step,
    most: last * step,
    ticks: ticks.map((at) => ({ at, text: at.toFixed(decimals).replace('-', '−') })),
  };
}

/**
 * An axis of Unix seconds, named in UTC.
 * @param {number} earliestS
 * @param {number} latestS
 * @param {number} wanted At most this many steps.
 * @returns {Axis}
 */
export function timeAxis(earliestS, latestS, wanted) {
  const marginS = (latestS - earliestS) / 100 || HOUR_S / 2;
  const [least, most] = [earliestS - marginS, latestS + marginS];
  const roughS = (most - least) / wanted;
  const stepS = TIME_STEPS_S.find((each) => each >= roughS);
  const times = stepS ? multiples(stepS, least, most) : monthStarts(Math.ceil(roughS / MONTH_S), least, most);
  const ticks = times.map((at, index) => {
    const [day, clock] = new Date(at * 1000).toISOString().slice(0, 16).split('T');
    if (!stepS) return { at, text: day.slice(0, 7) };
    if (at % DAY_S === 0) return { at, text: day };
    return { at, text: index === 0 ? `${day} ${clock}` : clock };
  });
  return { least, most, ticks };
}

/**
 * @param {number} step
 * @param {number} least
 * @param {number} most
 */
function multiples(step, least, most) {
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, index) => (first + index) * step);
}

/**
 * @param {number} months
 * @param {number} leastS
 * @param {number} mostS
 */
function monthStarts(months, leastS, mostS) {
  const [first, last] = [leastS, mostS].map((seconds) => {
    const date = new Date(seconds * 1000);
    return 12 * date.getUTCFullYear() + date.getUTCMonth();
  });
  return multiples(months, first + 1, last).map((month) => Date.UTC(Math.floor(month / 12), month % 12) / 1000);
}
