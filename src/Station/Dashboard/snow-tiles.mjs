// How much snow there is, as four tiles. The station has chosen the values; this only words them.

const OLD_AFTER_MS = 86_400_000;

/** @type {Record<string, string | undefined>} */
const DOUBTS = {
  swe_cycle_uncertain: 'may be off by whole cycles',
  swe_disagrees: 'other looks disagree',
  swe_assumes_bare_start: 'assumes a bare start',
  drift_uncorrected: 'drift is not corrected',
  wet_snow: 'some looks are wet',
  ground_echo_crowded: 'may be low',
  angle_mismatch: 'the angle is in doubt',
};

/**
 * @param {Snow} snow
 * @param {(time: string) => string} when Words a value's time.
 * @param {string} [now] By which a value is marked as old.
 */
export function snowTiles(snow, when, now) {
  const { snow_water_equivalent_mm: water, swe_change_mm: gain, wet_snow: wetness } = snow;
  if (!Object.keys(snow).length) return null;

  /**
   * @param {string} name
   * @param {SnowReading | undefined} reading
   * @param {(reading: SnowReading) => string[]} word The value, and then what qualifies it.
   * @param {string} whyNone
   */
  function tile(name, reading, word, whyNone) {
    const [value, ...remarks] = reading ? word(reading) : ['–', whyNone];
    const isOld = reading && now && Date.parse(now) - Date.parse(reading.time) > OLD_AFTER_MS;
    const isWet = reading === wetness && reading?.value;
    const made = element(
      'div',
      { className: ['tile', isOld && 'old', isWet && 'wet'].filter(Boolean).join(' '), title: lookOf(reading) },
      element('dt', {}, name),
      element('dd', { className: 'value' }, value),
      remarks.map((remark) => element('dd', {}, remark)),
      reading?.flags.map((flag) => element('dd', { className: 'bad' }, `⚠ ${DOUBTS[flag] ?? flag.replaceAll('_', ' ')}`)),
    );
    made.dataset.flags = JSON.stringify(reading?.flags ?? []);
    return made;
  }

  /** @type {(isChange: boolean) => (reading: SnowReading) => string[]} */
  const ofWater = (isChange) => (reading) => {
    const isHeld = wetness?.value && Date.parse(reading.time) < Date.parse(wetness.time);
    return [...amount(reading, 'mm', isChange ? 1 : 0, isChange), when(reading.time) + (isHeld ? ', when last dry' : '')];
  };
  const whileWet = wetness?.value ? 'None while the snow is wet' : undefined;
  return element(
    'dl',
    { className: 'tiles' },
    gain && !water
      ? tile(`Water gained since ${gain.since?.slice(0, 10) ?? 'its chain began'}`, gain, ofWater(true), '')
      : tile('Water equivalent', water, ofWater(false), whileWet ?? 'Needs interferometry'),
    tile(
      'In 24 hours',
      snow.swe_day_change_mm,
      ofWater(true),
      gain ? 'Needs dry looks a day apart' : (whileWet ?? 'Needs interferometry'),
    ),
    tile(
      'Depth',
      snow.snow_depth_m,
      (reading) => [...amount(reading, 'm', 2, false), when(reading.time)],
      'The surface is not seen',
    ),
    tile('Dry or wet', wetness, ({ value, time }) => [value ? 'Wet' : 'Dry', when(time)], 'Not judged'),
  );
}

/**
 * @param {SnowReading} reading
 * @param {string} unit
 * @param {number} decimals
 * @param {boolean} isSigned
 */
function amount({ value, low, high }, unit, decimals, isSigned) {
  /** @param {number} number */
  function text(number) {
    const rounded = Number(number.toFixed(decimals));
    return `${rounded < 0 ? '−' : isSigned && rounded > 0 ? '+' : ''}${Math.abs(rounded).toFixed(decimals)}`;
  }
  return [`${text(value)} ${unit}`, ...(low == null || high == null ? [] : [`90%: ${text(low)} to ${text(high)}`])];
}

/** @param {SnowReading} [reading] */
function lookOf(reading) {
  return reading?.band == null ? '' : `From band ${reading.band} at ${reading.incidence_deg}°`;
}
