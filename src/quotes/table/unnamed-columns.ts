import { SAMPLE_ROWS } from '../limits.js';
import type { ValueColumns } from './named-columns.js';
import { shareOf } from './row.js';

/** The numbers of some rows, oldest first, by row and then by column. NaN stands for a missing one. */
export type Numbers = readonly (readonly number[])[];

export interface Inference {
  columns: ValueColumns;
  /** Whether this is the standard order: close, or open, high, low and close, and then the volume. */
  isStandard: boolean;
  /** Whether only their places tell the open from the close. */
  isOpenAssumed?: boolean;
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
function opensAtLastClose(rows: Numbers, open: number, close: number): boolean {
  const complete = rows.slice(0, SAMPLE_ROWS).filter((row) => row[open] && row[close]);
  const jumps = (from: number, to: number) =>
    complete.slice(1).reduce((sum, row, index) => sum + Math.abs(row[to] - complete[index][from]), 0);
  const margin = complete.length >= FEWEST_TELLING_ROWS ? 1.5 : 5;
  return complete.length >= 3 && jumps(close, open) * margin < jumps(open, close);
}

/** Whether another column gives this one's change from row to row, as an amount or in percent. */
function hasChangeColumn(rows: Numbers, price: number, others: readonly number[]): boolean {
  const misfit = (change: number, scale: (before: number) => number) => {
    let [error, size] = [0, 0];
    for (let index = 1; index < rows.length; index++) {
      const before = rows[index - 1][price];
      error += Math.abs(rows[index][change] - (rows[index][price] - before) * scale(before)) || 0;
      size += Math.abs(rows[index][change]) || 0;
    }
    return error / size;
  };
  const scales = [() => 1, (before: number) => 1 / before, (before: number) => 100 / before];
  return rows.length >= 4 && others.some((change) => scales.some((scale) => misfit(change, scale) < 0.2));
}

/** The open and the close, in that order, if the values show which is which. */
function openAndClose(rows: Numbers, first: number, last: number, others: readonly number[]): number[] | undefined {
  const orders = [
    [first, last],
    [last, first],
  ];
  const byChange = orders.filter(([, close]) => hasChangeColumn(rows, close, others));
  return byChange.length === 1 ? byChange[0] : orders.find(([open, close]) => opensAtLastClose(rows, open, close));
}

/** A volume is never negative, and is neither one of the prices nor a time. */
function canBeVolume(rows: Numbers, column: number, close: number): boolean {
  const isPrice = rows.length >= 5 && rows.every((row) => row[column] !== 0) && areNear(rows, close, column);
  const isTime =
    rows.length >= 3 &&
    rows[0][column] > 1e12 &&
    areNear(
      rows.map((row) => [rows[0][column], row[column]]),
      0,
      1,
    );
  return !isPrice && !isTime && shareOf(rows, (row) => row[column] < 0 && row[column] !== -1) <= 0.02;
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
  const fitting = rows.length >= FEWEST_TELLING_ROWS || (rows.length >= 3 && !fits(four)) ? others.filter(fits) : [];
  // A thin market's flat bars fit any order, so the few others must decide.
  const flawless = fitting.filter((order) => shareWithinRange(rows, order) === 1);
  const isOutdone = flawless.length === 1 && shareWithinRange(rows, four) < 1 - FEWEST_MISFITS / rows.length;
  const order = isOutdone ? flawless[0] : fits(four) ? four : fitting.length === 1 ? fitting[0] : undefined;
  if (!order) return undefined;
  const [first, high, low, last] = order;
  const shown = openAndClose(rows, first, last, columns.slice(4));
  const [open, close] = shown ?? [first, last];
  // A fifth price, adjusted or averaged, may come before the volume.
  const isFifthPrice =
    columns.length > 5 &&
    (areNear(rows, close, columns[4]) ||
      (rows.every((row) => !(row[columns[5]] % 1) && !(row[columns[4]] > row[high])) &&
        rows.some((row) => row[columns[4]] % 1) &&
        shareOf(rows.slice(1), (row, index) => Math.abs(row[columns[4]] / rows[index][columns[4]] - 1) < 0.2) >
          NEARLY_ALL));
  const next = columns[isFifthPrice ? 5 : 4];
  const volume = next !== undefined && canBeVolume(rows, next, close) ? next : undefined;
  return {
    columns: { open, high, low, close, volume },
    isStandard: order === four && open === first && volume === columns[4],
    isOpenAssumed: !shown && rows.some((row) => row[first] !== row[last]),
  };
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
    const volume = second !== undefined && canBeVolume(rows, second, first) ? second : undefined;
    return isStandard ? { columns: { close: first, volume }, isStandard: volume === second } : undefined;
  }
  if (third !== undefined && areNear(rows, first, third)) return inferTrades(rows, columns);
  const volume = columns.length === 3 ? third : undefined;
  if (isNeverBelow(rows, second, first)) return { columns: { bid: first, ask: second, volume }, isStandard: false };
  if (isNeverBelow(rows, first, second) && rows.length >= FEWEST_TELLING_ROWS) {
    return { columns: { ask: first, bid: second, volume }, isStandard: false };
  }
  return undefined;
}
