import { isCalendarDate } from '../cells/calendar-date.js';
import { guessNumber } from '../cells/number.js';
import { cellsIn, countSteps, shareOf } from './row.js';
import type { Sample } from './sample.js';

/** Bare numbers pass for dates only near the left edge, where a date belongs. */
const COLUMNS_TRIED = 6;
const ROWS_TRIED = 50;
const LEAST_EPOCH_SECONDS = 1e9;
const LEAST_EPOCH_MILLISECONDS = 1e11;

/** What the first numbers of a column look like. */
function profileOf(sample: Sample, column: number) {
  const cells = cellsIn(sample.rows.slice(0, ROWS_TRIED), column);
  const values = cells.map(guessNumber).filter(Number.isFinite);
  const { rises, falls } = countSteps(values);
  const isPackedDate = shareOf(values, (value) => value > 1e6 && isCalendarDate(String(value).padStart(8, '0'))) > 0.9;
  const isFixed = rises + falls === 0;
  const isFineEpoch = values[0] >= LEAST_EPOCH_MILLISECONDS;
  return {
    column,
    isFixed,
    isPackedDate,
    isFineEpoch,
    isEpoch: isFineEpoch || (values[0] >= LEAST_EPOCH_SECONDS && !isFixed),
    startsWithDate: isCalendarDate(cells[0] ?? ''),
    isOrderly: isPackedDate || (values.length > 0 && Math.min(rises, falls) <= 1 + 0.1 * (rises + falls)),
    isCount: values.length > 2 && values.every((value, index) => value === values[0] + index),
  };
}

/** The unnamed columns of numbers that may be dates: those that run one way, and are no id, ticker or price. */
export function numericDateColumns(sample: Sample): number[] {
  const profiles = sample.columns
    .slice(0, COLUMNS_TRIED)
    .filter((column) => column === 0 || sample.meanings[column] === undefined)
    .map((column) => profileOf(sample, column))
    .filter(({ isOrderly }) => isOrderly);
  const hasEpoch = profiles.some(({ isCount, isEpoch }) => isEpoch && !isCount);
  const hasDateSecond = profiles.some(({ column, isPackedDate }) => column === 1 && isPackedDate);
  const isListOfTrades = profiles[0]?.isCount && profiles.some(({ isFineEpoch }) => isFineEpoch);

  const likely = profiles.filter(({ column, isCount, isEpoch, isFineEpoch, isFixed, isPackedDate, startsWithDate }) => {
    // Further ids, as large as epoch seconds, may stand between a trade's number and its time.
    if (isListOfTrades && column > 1 && !isFineEpoch) return false;
    if (isCount && hasEpoch) return false;
    if (isEpoch) return true;
    const isTicker = column === 0 && isFixed && hasDateSecond;
    const isPrice = column > 0 && hasEpoch;
    return (isPackedDate || !(isTicker || isPrice)) && (isCount || column <= 1 || startsWithDate);
  });
  return likely.map(({ column }) => column);
}
