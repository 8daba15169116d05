import { SAMPLE_ROWS } from '../limits.js';
import type { ValueColumns } from './named-columns.js';
import { shareOf } from './row.js';

/** The numbers of some rows, oldest first, by row and then by column. NaN stands for a missing one. */
export type Numbers = readonly (readonly number[])[];

export interface Inference {
  columns: ValueColumns;
  /** Whether this is the standard order: close, or open, high, low and close, and then the volume. */
  isStandard: boolean;
}

const NEARLY_ALL = 0.9;
/** Two columns hold prices of one security if they are within this fraction of each other. */
const PRICE_NEIGHBOURHOOD = 0.1;
const FEWEST_TELLING_ROWS = 20;
const FEWEST_MISFITS = 2;

/** The share of rows whose high and low take in their open and close. Zeros and gaps prove nothing either way. */
export function shareWithinRange(rows: Numbers, [open, high, low, close]: readonly number[]): number {
  const complete = rows.filter((row) => row[high] && row[low] && row[close]);
  return shareOf(complete, (row) => {
    const opening = row[open] || row[close];
    return row[high] >= Math.max(opening, row[close]) && row[low] <= Math.min(opening, row[close]);
  });
}

function areNear(rows: Numbers, first: number, second: number): boolean {
  const complete = rows.filter((row) => row[first] && row[second]);
  return shareOf(complete, (row) => Math.abs(row[second] / row[first] - 1) < PRICE_NEIGHBOURHOOD) >= NEARLY_ALL;
}

function isNeverBelow(rows: Numbers, upper: number, lower: number): boolean {
  return shareOf(rows, (row) => row[upper] < row[lower]) <= 0.02;
}

/** A bar opens near the close before it, whereas its close is a whole bar away from the open before it. */
function areSwapped(rows: Numbers, open: number, close: number): boolean {
  const complete = rows.slice(0, SAMPLE_ROWS).filter((row) => row[open] && row[close]);
  const jumps = (from: number, to: number) =>
    complete.slice(1).reduce((sum, row, index) => sum + Math.abs(row[to] - complete[index][from]), 0);
  return complete.length >= FEWEST_TELLING_ROWS && jumps(open, close) * 1.5 < jumps(close, open);
}

function inferBars(rows: Numbers, columns: readonly number[]): Inference | undefined {
  const four = columns.slice(0, 4);
  const others = four.flatMap((high) =>
    four.flatMap((low) => {
      const [first, second] = four.filter((column) => column !== high && column !== low);
      return high === low ? [] : [[first, high, low, second]];
    }),
  );
  const isPrices = (order: number[]) => {
    const complete = rows.filter((row) => row[order[1]] > 0 && row[order[2]] > 0);
    return shareOf(complete, (row) => row[order[1]] > 3 * row[order[2]]) < 0.5;
  };
  const fits = (order: number[]) => shareWithinRange(rows, order) >= NEARLY_ALL && isPrices(order);
  const fitting = rows.length >= FEWEST_TELLING_ROWS ? others.filter(fits) : [];
  // A thin market's flat bars fit any order, so the few others must decide.
  const flawless = fitting.filter((order) => shareWithinRange(rows, order) === 1);
  const isOutdone = flawless.length === 1 && shareWithinRange(rows, four) < 1 - FEWEST_MISFITS / rows.length;
  const order = isOutdone ? flawless[0] : fits(four) ? four : fitting.length === 1 ? fitting[0] : undefined;
  if (!order) return undefined;
  const [first, high, low, last] = order;
  const [open, close] = areSwapped(rows, first, last) ? [last, first] : [first, last];
  // A fifth price, adjusted or averaged, may come before the volume.
  const isFifthPrice =
    columns.length > 5 &&
    (areNear(rows, close, columns[4]) ||
      (rows.every((row) => !(row[columns[5]] % 1) && !(row[columns[4]] > row[high])) &&
        rows.some((row) => row[columns[4]] % 1) &&
        shareOf(rows.slice(1), (row, index) => Math.abs(row[columns[4]] / rows[index][columns[4]] - 1) < 0.2) >
          NEARLY_ALL));
  const volume = columns[isFifthPrice ? 5 : 4];
  return { columns: { open, high, low, close, volume }, isStandard: order === four && open === first && !isFifthPrice };
}

/** A trade, the bid and the ask, and the size. Trades are mostly at the bid or the ask, as no close is at its low or high. */
function inferTrades(rows: Numbers, [close, bid, ask, volume, ...more]: readonly number[]): Inference | undefined {
  const isSize = volume !== undefined && more.length === 0 && !areNear(rows, close, volume);
  const isAtASide = shareOf(rows, (row) => row[close] === row[bid] || row[close] === row[ask]) > 0.5;
  const isSpread = isNeverBelow(rows, ask, bid) && !isNeverBelow(rows, bid, ask);
  return isSize && isAtASide && isSpread ? { columns: { close, bid, ask, volume }, isStandard: false } : undefined;
}

/** What columns of numbers hold, going by their position and values. Undefined where that would be a guess. */
export function inferColumns(rows: Numbers, columns: readonly number[]): Inference | undefined {
  const [first, second, third] = columns;
  const bars = columns.length >= 4 ? inferBars(rows, columns) : undefined;
  if (bars || columns.length === 0) return bars;
  // A volume or a contract's month may come before the prices.
  const mayLead = columns.length > 4 && rows.length >= FEWEST_TELLING_ROWS && !areNear(rows, first, second);
  const later = mayLead ? inferBars(rows, columns.slice(1)) : undefined;
  if (later) return { ...later, isStandard: false };
  if (second === undefined || !areNear(rows, first, second)) {
    // Whole numbers followed by their decimals, cut apart at a decimal comma, look like a close and a volume.
    const couldBeCut = second !== undefined && rows.every((row) => !(row[first] % 1) && !(row[second] >= 100));
    const isStandard = columns.length <= 3 && !couldBeCut && !(third !== undefined && areNear(rows, first, third));
    return isStandard ? { columns: { close: first, volume: second }, isStandard } : undefined;
  }
  if (third !== undefined && areNear(rows, first, third)) return inferTrades(rows, columns);
  const volume = columns.length === 3 ? third : undefined;
  if (isNeverBelow(rows, second, first)) return { columns: { bid: first, ask: second, volume }, isStandard: false };
  if (isNeverBelow(rows, first, second) && rows.length >= FEWEST_TELLING_ROWS) {
    return { columns: { ask: first, bid: second, volume }, isStandard: false };
  }
  return undefined;
}
