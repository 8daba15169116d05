/** Faults that only a whole series shows: numbers that are no prices, or not those of the days that they are given for. */
import { type Bar, DAY, formatWallTime, MINUTE, wallClock, weekdayOf } from '../../core/bar.js';
import { detectInterval, MONTH } from '../../core/bar-interval.js';
import { HOUR, modulo } from '../../core/calendar/clock.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { option, type Reading } from '../reading.js';
import { shareOf } from '../table/row.js';
import type { Entry } from '../table/row-reader.js';
import type { QuoteWarning } from '../warnings.js';
import { factorBetween, unitFactor } from './price-factor.js';
import { LONGEST_SPIKE } from './spike-check.js';

const FEWEST_TELLING_BARS = 8;
const SHORTEST_STALE_RUN = 10;
/** A series with more such runs moves in steps, as an interest rate does. */
const MOST_STALE_RUNS = 10;
/** A run of equal closes is stale if the security's own habits give it a chance below this. */
const STALE_CHANCE = 1e-7;
/** Midnight in New Zealand's summer, the earliest of any market. */
const EARLIEST_MIDNIGHT = 11 * HOUR;

const COMPOUND =
  'Download prices, or compound the returns into an index: start at 100, and multiply by 1 + each return';

const dateOf = ({ bar }: Entry) => formatWallTime(wallClock(bar));

function warnOfAll(
  entries: readonly Entry[],
  { warnings }: Reading,
  ...warning: Parameters<typeof warnings.add>
): void {
  for (const entry of entries) entry.isExplained = true;
  warnings.drop('QUOTE_NOT_POSITIVE');
  warnings.add(...warning);
}

/** Returns change sign at random. A price that is adjusted by difference drifts below zero, and stays there a while. */
function checkSigns(entries: readonly Entry[], reading: Reading): void {
  if (reading.warnings.count('QUOTE_NOT_POSITIVE') === 0) return;
  const closes = entries.map(({ bar }) => bar.close).filter((close) => close !== 0);
  const below = entries.filter(({ bar }) => bar.close < 0);
  const turns = closes.flatMap((close, at) =>
    close * closes[at - 1] < 0 ? [factorBetween(-close, closes[at - 1])] : [],
  );
  // Some vendors mark a price that no trade made with a minus.
  if (below.length < 2 || (turns.length > 1 && shareOf(turns, (factor) => factor < 1.1) > 0.5)) return;
  const first = `${below[0].bar.close} on ${dateOf(below[0])}`;
  if (turns.length >= Math.max(3, closes.length / 5)) {
    const detail = `${below.length} of ${entries.length} are below zero, such as ${first}. ${COMPOUND}`;
    warnOfAll(entries, reading, 'QUOTE_LIKELY_RETURNS', below[0].line, detail);
  } else if (closes.some((close, at) => close < 0 && closes[at - 1] < 0 && closes[at - 2] < 0)) {
    const detail = `it is ${first}. Its moves in percent mean nothing, and skipping bars is no remedy. Download prices that are adjusted by ratio`;
    warnOfAll(entries, reading, 'QUOTE_THROUGH_ZERO', below[0].line, detail);
  }
}

/** One plus the return stays around 1, or 100 in percent, and forgets each value, where a price remembers it. A pegged price moves less. */
function checkGrowthFactors(entries: readonly Entry[], { warnings }: Reading): void {
  const par = [1, 100].find((par) =>
    entries.every(({ bar }) => Math.abs(bar.close / par - 1) < 0.5 && bar.high === undefined),
  );
  if (entries.length < 30 || par === undefined) return;
  const excess = entries.map(({ bar }) => bar.close / par - 1);
  const variance = excess.reduce((sum, value) => sum + value * value, 0);
  const memory = excess.reduce((sum, value, at) => sum + value * (excess[at - 1] ?? 0), 0) / variance;
  if (memory > 0.4 || variance < excess.length * 0.003 * 0.003) return;
  const detail = `they scatter around ${par}, as ${par} + a return does. Download prices, or multiply them up into an index`;
  warnings.add('QUOTE_LIKELY_RETURNS', entries[0].line, detail);
}

function checkUnits(entries: readonly Entry[], { warnings }: Reading): void {
  let start: { at: number; unit: number; isUp: boolean } | undefined;
  for (let at = 1; at < entries.length; at++) {
    const [before, close] = [entries[at - 1].bar.close, entries[at].bar.close];
    const unit = entries[at].isExplained ? undefined : unitFactor(factorBetween(close, before));
    if (unit === undefined) continue;
    const isUp = close > before;
    if (start?.unit !== unit || start.isUp === isUp) {
      start = { at, unit, isUp };
      continue;
    }
    const span = entries.slice(start.at, at);
    const [way, cure] = start.isUp ? ['high', 'Divide'] : ['low', 'Multiply'];
    const detail = `from ${dateOf(span[0])} to ${dateOf(entries[at - 1])} it is ${unit} times too ${way}. ${cure} those prices by ${unit}`;
    // Fewer bars are a spike, which has a remedy of its own.
    if (span.length > LONGEST_SPIKE) {
      entries[start.at].isExplained = entries[at].isExplained = true;
      for (const { line } of span) warnings.add('QUOTE_MIXED_UNITS', line, detail);
    }
    start = undefined;
  }
}

/** Warns of numbers that are no prices, and marks the jumps that this explains. */
export function checkPrices(entries: readonly Entry[], reading: Reading): void {
  checkSigns(entries, reading);
  checkGrowthFactors(entries, reading);
  checkUnits(entries, reading);
}

/** Moves in percent of numbers on both sides of zero are made up, and no option mends that. `place` names them. */
export function refuseNonPrices(
  place: string,
  { bars, warnings }: { bars: readonly Bar[]; warnings: readonly QuoteWarning[] },
  more = '',
): void {
  const fault = warnings.find(({ code }) => code === 'QUOTE_LIKELY_RETURNS' || code === 'QUOTE_THROUGH_ZERO');
  if (fault && bars.some(({ close }) => close < 0))
    throw new AdaptiveMarketError('QUOTE_NOT_PRICES', `${place}: ${fault.message}${more}`);
}

/** Warns of long runs of one daily close, or leaves them out with `skipFillerBars`. */
export function checkStaleRuns(entries: Entry[], { settings, warnings }: Reading): Entry[] {
  const repeats = (bar: Bar, before: Bar) =>
    bar.close === before.close && (!bar.volume || bar.volume === before.volume) && bar.time - before.time > DAY / 2;
  const runs: Entry[][] = [];
  for (let at = 1, isInRun = false; at < entries.length; at++) {
    const isRepeat = repeats(entries[at].bar, entries[at - 1].bar);
    if (isRepeat && !isInRun) runs.push([]);
    if (isRepeat) runs[runs.length - 1].push(entries[at]);
    isInRun = isRepeat;
  }
  const moves = entries.length - 1 - runs.reduce((sum, { length }) => sum + length, 0);
  // How often a move is followed by none.
  const habit = runs.length / moves;
  const stale = runs.filter(
    ({ length }) => length >= SHORTEST_STALE_RUN && habit < 0.5 && habit ** length < STALE_CHANCE,
  );
  const all = stale.flat();
  if (stale.length > MOST_STALE_RUNS || all.length <= warnings.count('QUOTE_FILLER_BARS')) return entries;
  const longest = stale.reduce((one, other) => (other.length > one.length ? other : one));
  const finding = `it is ${longest[0].bar.close} for ${longest.length} more bars, to ${dateOf(longest[longest.length - 1])}`;
  const remedy = `That looks free of risk. Empty those cells, or skip them with the option ${option('skipFillerBars', true)}`;
  for (const { line } of all) {
    if (settings.skipFillerBars) warnings.add('QUOTE_FILLER_SKIPPED', line);
    else warnings.add('QUOTE_STALE_PRICE', line, `${finding}. ${remedy}`);
  }
  const skipped = new Set(settings.skipFillerBars ? all : []);
  return entries.filter((entry) => !skipped.has(entry));
}

/**
 * Midnight east of Greenwich is late on the day before in UTC: Sunday to Thursday, or a month's last day. Beside other
 * securities such bars would show the next day early, so there they are moved to their own day.
 */
export function checkDayBefore(entries: readonly Entry[], { settings, warnings, allSymbols }: Reading): void {
  const timeOf = ({ bar }: Entry) => modulo(wallClock(bar), DAY);
  const late = entries.filter((entry) => timeOf(entry) >= EARLIEST_MIDNIGHT && timeOf(entry) % (15 * MINUTE) === 0);
  // Markets that trade from Sunday to Thursday close around noon in UTC.
  if (late.length < FEWEST_TELLING_BARS || late.every((entry) => timeOf(entry) === 12 * HOUR)) return;
  const { milliseconds = 0, variable } = detectInterval(entries.slice(-1000).map(({ bar }) => wallClock(bar))) ?? {};
  const shareOn = (weekday: number) => shareOf(late, ({ bar }) => weekdayOf(wallClock(bar)) === weekday);
  const endsMonth = ({ bar }: Entry) => new Date(wallClock(bar) + DAY).getUTCDate() === 1;
  const isDayEarly = milliseconds === DAY && shareOn(0) > 0.1 && shareOn(5) < 0.02;
  const isMonthEarly =
    milliseconds > 0 && milliseconds % MONTH === 0 && late.every(endsMonth) && shareOn(0) + shareOn(6) > 0;
  if (variable || !(isDayEarly || isMonthEarly)) return;
  const finding = `the first is at ${dateOf(late[0])}, and ${isDayEarly ? 'they fall on Sundays and never on Fridays' : 'each is late on the last day of a month'}`;
  const isMoved = allSymbols !== undefined && !allSymbols.asFormat2 && settings.timeZone === undefined;
  const remedy = isMoved
    ? `They were read as of the next day. The option ${option('timeZone', 'UTC')} keeps them as written`
    : `If their times are in UTC and say so, give the market's zone with the option ${option('timeZone')}. Otherwise correct the dates`;
  warnings.add('QUOTE_DAY_BEFORE', late[0].line, `${finding}. ${remedy}`);
  if (!isMoved) return;
  for (const entry of late) entry.bar.utcOffset = (entry.bar.utcOffset ?? 0) + (DAY - timeOf(entry)) / MINUTE;
}
