import { type Bar, DAY, formatWallTime, MINUTE, wallClock } from '../../core/bar.js';
import { detectInterval } from '../../core/bar-interval.js';
import { HOUR } from '../../core/calendar/clock.js';
import { SAMPLE_ROWS } from '../limits.js';
import { columnsOption, option, printable, quoted, type Reading } from '../reading.js';
import { countSteps } from '../table/row.js';
import type { Entry } from '../table/row-reader.js';
import type { TablePlan } from '../table/table-plan.js';

export type RowOrder = 'oldest-first' | 'newest-first' | 'unsorted';

const FEWEST_TELLING_BARS = 10;
/** Rows that differ by more than this share in the close are not two versions of one bar. */
export const LARGEST_REVISION = 0.01;

/** Equal for bars with equal values. */
export function keyOf(bar: Bar): string {
  return JSON.stringify(bar);
}

export function isNewestFirst(entries: readonly Entry[], { settings }: Reading): boolean {
  if (settings.order === 'oldest-first' || settings.order === 'newest-first') return settings.order === 'newest-first';
  const { rises, falls } = countSteps(entries.map(({ bar }) => bar.time));
  return falls > rises;
}

/** Whether rows that share a time are events of their own, as ticks and range bars are, rather than repeats. */
export function sharesTimes(entries: readonly Entry[], { values }: TablePlan, { settings }: Reading): boolean {
  if (settings.duplicates) return settings.duplicates === 'all';
  const times = [...new Set(entries.slice(0, 10 * SAMPLE_ROWS).map(({ bar }) => wallClock(bar)))].sort((a, b) => a - b);
  if (times.every((time) => time % DAY === 0)) return false;
  const interval = detectInterval(times);
  const isIrregular = interval?.variable === true && interval.milliseconds < DAY;
  const hasRange = (values.high ?? values.open ?? values.bidHigh) !== undefined;
  if (hasRange) return isIrregular && times.length >= FEWEST_TELLING_BARS;
  return isIrregular || !interval || interval.milliseconds < MINUTE;
}

function yearAt(wall: number): number {
  return new Date(wall).getUTCFullYear();
}

/** Sorting would hide the misreadings that make time turn back. */
function checkTurns(entries: readonly Entry[], turns: readonly number[], plan: TablePlan, reading: Reading): void {
  if (reading.settings.order === 'unsorted') return;
  const timesAt = (turn: number) => [wallClock(entries[turn - 1].bar), wallClock(entries[turn].bar)];
  const lacksHalfDay = (turn: number) => {
    const [before, after] = timesAt(turn);
    const hourOf = (time: number) => Math.floor((((time % DAY) + DAY) % DAY) / HOUR);
    return before - after < 12 * HOUR && hourOf(before) === 12 && hourOf(after) === 1;
  };
  const century = turns.find((turn) => timesAt(turn).map(yearAt).join() === '2029,1930');
  if (century !== undefined) {
    const cause = 'time turns back from 2029 to 1930, since years of two digits are read as 1930 to 2029';
    throw reading.error('QUOTE_TIME_BACKWARDS', entries[century].line, `${cause}. Write the years with four digits.`);
  }
  const joints = 1 + reading.warnings.count('QUOTE_HEADER_REPEATED') + entries.length / 500;
  const noon = turns.find(lacksHalfDay);
  const turn = noon ?? (plan.date.order && turns.length > joints ? turns[0] : undefined);
  if (turn === undefined) return;
  const [before, after] = timesAt(turn).map(formatWallTime);
  const suspicion =
    noon === undefined
      ? `and does so ${turns.length} times, as when day and month are swapped in some rows`
      : 'as on a 12-hour clock without AM and PM';
  throw reading.error(
    'QUOTE_TIME_BACKWARDS',
    entries[turn].line,
    `time turns back from ${before} to ${after}, ${suspicion}. Correct the dates or, if they are right, have the ` +
      `rows sorted with the option ${option('order', 'unsorted')}.`,
  );
}

/** Drops the ticks that a second download repeats. Equal ticks within one download are separate trades. */
function withoutOverlaps(sorted: readonly Entry[], partOf: Map<Entry, number>, reading: Reading): Entry[] {
  const owners = new Map<string, number | undefined>();
  return sorted.filter((entry, index) => {
    const { time } = entry.bar;
    if (sorted[index - 1]?.bar.time !== time) {
      owners.clear();
      if (sorted[index + 1]?.bar.time !== time) return true;
    }
    const key = keyOf(entry.bar);
    if (!owners.has(key)) owners.set(key, partOf.get(entry));
    if (owners.get(key) === partOf.get(entry)) return true;
    reading.warnings.add('QUOTE_DUPLICATE_SKIPPED', entry.line);
    return false;
  });
}

function remedyForConflicts(conflicts: readonly [Entry, Entry][], plan: TablePlan, { settings }: Reading): string {
  const { spare, names } = plan;
  const label = spare.labels.findIndex((_, at) =>
    conflicts.every(([one, other]) => one.labels?.[at] !== other.labels?.[at]),
  );
  if (label >= 0) {
    const [first, second] = conflicts[0].map(({ labels }) => labels?.[label] ?? '');
    const position = spare.labels[label] + 1;
    if (plan.symbol !== undefined) {
      const choice = option('symbol', printable(`${settings.symbol ?? 'SYMBOL'} ${first}`));
      return `Column ${position} (${quoted(names[position - 1])}) tells them apart, as ${quoted(first)} and ${quoted(second)}. Choose one with the option ${choice}`;
    }
    return (
      `Column ${position} seems to hold several symbols, such as ${quoted(first)} and ${quoted(second)}. Choose one with ` +
      `the options ${columnsOption({ symbol: position })} and ${option('symbol', printable(first))}`
    );
  }
  const choice = `with the option ${option('duplicates', 'last')}, 'first' or, for ticks, 'all'`;
  if (spare.clock === undefined) return `Say which of them to keep ${choice}`;
  return `If column ${spare.clock + 1} holds the time of day, set the option ${columnsOption({ time: spare.clock + 1 })}. Otherwise choose ${choice}`;
}

/** Keeps one row for each time: by default the one further down in the file, which a later download would be. */
function withoutRepeats(sorted: readonly Entry[], plan: TablePlan, reading: Reading): Entry[] {
  const { duplicates } = reading.settings;
  const kept: Entry[] = [];
  const conflicts: [Entry, Entry][] = [];
  for (const entry of sorted) {
    const other = kept[kept.length - 1];
    if (other?.bar.time !== entry.bar.time) {
      kept.push(entry);
      continue;
    }
    const [upper, lower] = other.line < entry.line ? [other, entry] : [entry, other];
    const isRepeat = keyOf(upper.bar) === keyOf(lower.bar);
    const hasPrice = ({ bar }: Entry) => !Number.isNaN(bar.close) || Boolean(bar.bid || bar.ask);
    const keepsUpper = hasPrice(upper) === hasPrice(lower) ? isRepeat || duplicates === 'first' : hasPrice(upper);
    kept[kept.length - 1] = keepsUpper ? upper : lower;
    reading.warnings.add(
      isRepeat ? 'QUOTE_DUPLICATE_SKIPPED' : 'QUOTE_CONFLICT_SKIPPED',
      (keepsUpper ? lower : upper).line,
    );
    const isFarApart = Math.abs(lower.bar.close / upper.bar.close - 1) > LARGEST_REVISION;
    const isConflict = !isRepeat && hasPrice(upper) && hasPrice(lower);
    if (isConflict && (isFarApart || lower.line === upper.line + 1)) conflicts.push([upper, lower]);
  }
  if (duplicates || conflicts.length <= Math.max(1, 0.02 * sorted.length)) return kept;
  const [upper, lower] = conflicts[0];
  const cause = `the row has the time of ${reading.warnings.unit} ${upper.line} (${formatWallTime(wallClock(lower.bar))}) but other values, and ${conflicts.length} rows are like that`;
  throw reading.error(
    'QUOTE_DUPLICATE_TIMES',
    lower.line,
    `${cause}. ${remedyForConflicts(conflicts, plan, reading)}.`,
  );
}

/** Puts the entries oldest first, and takes out what joined downloads repeat. May reorder the given array. */
export function arrange(entries: Entry[], plan: TablePlan, reading: Reading): { entries: Entry[]; order: RowOrder } {
  if (entries.length < 2 && !reading.settings.order) return { entries, order: 'oldest-first' };
  const isReversed = isNewestFirst(entries, reading);
  if (isReversed) entries.reverse();
  const turns: number[] = [];
  for (let index = 1; index < entries.length; index++) {
    if (entries[index].bar.time < entries[index - 1].bar.time) turns.push(index);
  }
  const keepsAll = sharesTimes(entries, plan, reading);
  if (turns.length === 0) {
    const order = isReversed ? 'newest-first' : 'oldest-first';
    return { entries: keepsAll ? entries : withoutRepeats(entries, plan, reading), order };
  }

  checkTurns(entries, turns, plan, reading);
  for (const turn of turns) reading.warnings.add('QUOTE_ROWS_SORTED', entries[turn].line);
  const sorted = entries.toSorted((a, b) => a.bar.time - b.bar.time);
  if (!keepsAll) return { entries: withoutRepeats(sorted, plan, reading), order: 'unsorted' };
  if (reading.settings.duplicates === 'all') return { entries: sorted, order: 'unsorted' };
  let part = 0;
  const partOf = new Map(entries.map((entry, index) => [entry, turns[part] === index ? ++part : part]));
  return { entries: withoutOverlaps(sorted, partOf, reading), order: 'unsorted' };
}
