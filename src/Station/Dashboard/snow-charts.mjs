// Water, depth and coherence over time, and the wet spells that are shaded behind them.

// A wet look with no neighbour is shaded this far to each side.
const LONE_REACH_S = 1800;

/**
 * Each spell reaches halfway to the looks beside it, but not into a gap.
 * @param {LabelledTrend[]} trends
 * @returns {[number, number][]} Unix seconds, in order.
 */
export function wetSpells(trends) {
  const looks = trends.flatMap(({ trend: { time_s: times, gap_before: gaps, flags } }) => {
    /** @param {number} i */
    const reach = (i) => (i > 0 && i < times.length && !gaps[i] ? (times[i] - times[i - 1]) / 2 : undefined);
    return [...times.keys()]
      .filter((i) => flags[i].wet_snow)
      .map((i) => [times[i] - (reach(i) ?? reach(i + 1) ?? LONE_REACH_S), times[i] + (reach(i + 1) ?? reach(i) ?? LONE_REACH_S)]);
  });

  /** @type {[number, number][]} */
  const spells = [];
  for (const [from, to] of looks.sort((a, b) => a[0] - b[0])) {
    const last = spells.at(-1);
    if (last && from <= last[1] + 1) last[1] = Math.max(last[1], to);
    else spells.push([from, to]);
  }
  return spells;
}

/**
 * The whole pack where that is known, and the gain if there are times when only that is.
 * @param {object} chart What the charts share.
 * @param {LabelledTrend[]} trends
 * @param {string} place Added to each title.
 */
export function waterCharts(chart, trends, place) {
  /** @type {(title: string, yLabel: string, more?: object) => object} */
  const named = (title, yLabel, more) => ({ ...chart, title: title + place, yLabel, ...more });
  const leading = { wide: true, height: 260 };
  const total = Views.overTime(named('Water equivalent', 'Water (mm)', leading), trends, 'snow_water_equivalent_mm');
  const starts = chainStarts(trends);
  const gainTitle = starts.length === 1 ? `Water gained since ${starts[0]}` : 'Water gained';
  const notes = starts.length > 1 ? [`Each stretch counts from its own start: ${starts.join(', ')}.`] : [];
  return [
    total,
    trends.some(hasGainAlone) &&
      Views.overTime(
        named(gainTitle, 'Gain (mm)', { notes, ...(!total && leading) }),
        trends.map(brokenAtNewChains),
        'swe_change_mm',
      ),
    Views.overTime(named('Change in 24 hours', 'Change (mm)'), trends, 'swe_day_change_mm'),
    Views.overTime(named('Coherence', 'Coherence (0 to 1)', { yRange: [0, 1.02] }), trends, 'coherence'),
  ];
}

/** @param {LabelledTrend} labelled */
function hasGainAlone({ trend: { values } }) {
  return values.swe_change_mm?.some((gain, i) => gain != null && values.snow_water_equivalent_mm?.[i] == null);
}

/** @param {LabelledTrend[]} trends */
function chainStarts(trends) {
  const starts = trends.flatMap(({ trend }) => trend.swe_since_s ?? []).filter((since) => since != null);
  return [...new Set(starts.map((since) => Charts.utc(since).slice(0, 10)))].sort();
}

/**
 * Gains that count from different times are no one line.
 * @param {LabelledTrend} labelled
 */
function brokenAtNewChains({ label, trend }) {
  const starts = trend.swe_since_s ?? [];
  return {
    label,
    trend: { ...trend, gap_before: trend.gap_before.map((gap, i) => gap || (i > 0 && starts[i] !== starts[i - 1])) },
  };
}
