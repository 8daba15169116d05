import { DAY } from '../../core/bar.js';
import { guessNumber } from './number.js';
import { FIRST_YEAR, LAST_YEAR, type StampReader } from './stamp.js';

/** Each unit with the power of ten that turns it into milliseconds. */
const EPOCH_UNITS = { 'epoch-s': 3, 'epoch-ms': 0, 'epoch-us': -3, 'epoch-ns': -6 } as const;
type EpochUnit = keyof typeof EPOCH_UNITS;
const UNIT_NAMES = Object.keys(EPOCH_UNITS) as EpochUnit[];
export const NUMERIC_DATE_FORMATS: readonly string[] = [...UNIT_NAMES, 'serial'];

const EARLIEST = Date.UTC(FIRST_YEAR, 0, 1);
const LATEST = Date.UTC(LAST_YEAR + 1, 0, 1);
/** From here on, no time in one unit has the size of a time in another. */
const MODERN = Date.UTC(1980, 0, 1);
/** Smaller numbers are more likely counts, or faulty dates such as 20241345, than times before March 1973. */
const LEAST_EPOCH = 1e8;
const SERIAL_OF_1970 = 25_569;
/** 1908 to 2119, which leaves out row numbers and years. */
const LIKELY_SERIALS = { from: 3000, to: 80_000 };

function unitOf(value: number): EpochUnit {
  return UNIT_NAMES.find((unit) => Math.abs(value) * Number(`1e${EPOCH_UNITS[unit]}`) < LATEST) ?? 'epoch-ns';
}

/** Moves the decimal point in the text, since arithmetic on nanoseconds would lose the last millisecond. */
function toMilliseconds(cell: string, unit: EpochUnit): number {
  if (unit === 'epoch-ms') return Math.floor(guessNumber(cell));
  const digits = /^-?\d+(?:\.\d+)?$/.test(cell) ? cell : guessNumber(cell).toFixed(4);
  return Math.floor(Number(`${digits}e${EPOCH_UNITS[unit]}`));
}

function serialToMilliseconds(cell: string): number {
  const time = (guessNumber(cell) - SERIAL_OF_1970) * DAY;
  // Fewer than nine decimals of a day cannot tell milliseconds apart.
  return /[.,]\d{9}/.test(cell) ? Math.round(time) : Math.round(time / 1000) * 1000;
}

function bounded(toTime: (cell: string) => number, zone: string | undefined, earliest = EARLIEST): StampReader {
  return (cell) => {
    const wall = toTime(cell);
    return wall >= earliest && wall < LATEST ? { wall, zone } : undefined;
  };
}

/** The reader of one of `NUMERIC_DATE_FORMATS`. A spreadsheet's serial days are wall-clock times, epochs are UTC. */
export function numericDateReader(format: string): StampReader | undefined {
  if (format === 'serial') return bounded(serialToMilliseconds, undefined);
  const unit = UNIT_NAMES.find((name) => name === format);
  return unit && bounded((cell) => toMilliseconds(cell, unit), 'Z');
}

/** Tells from the size of the numbers whether they are epoch times, and in which unit, or serial days. */
export function detectNumericDate(cells: readonly string[]): { format: string; read: StampReader } | undefined {
  const numbers = cells.filter((cell) => !Number.isNaN(guessNumber(cell)));
  if (numbers.length * 2 <= cells.length) return undefined;
  const sizes = Float64Array.from(numbers, (cell) => Math.abs(guessNumber(cell))).sort();
  const typical = sizes[Math.floor(sizes.length * 0.9)];
  if (sizes[sizes.length >> 1] >= LIKELY_SERIALS.from && typical <= LIKELY_SERIALS.to) {
    return { format: 'serial', read: bounded(serialToMilliseconds, undefined) };
  }
  if (typical < LEAST_EPOCH) return undefined;
  const format = unitOf(typical);
  // Joined downloads can change their unit, which the size of each number then shows.
  const readAnyUnit = bounded((cell) => toMilliseconds(cell, unitOf(guessNumber(cell))), 'Z', MODERN);
  const isModern = numbers.filter(readAnyUnit).length >= 0.9 * numbers.length;
  const readOneUnit = bounded((cell) => toMilliseconds(cell, format), 'Z');
  const startsBefore1980 = [numbers[0], numbers[numbers.length - 1]].some((cell) => !readAnyUnit(cell));
  if (!isModern || startsBefore1980) return { format, read: readOneUnit };
  // A newest-first file can go on to earlier years than the sample shows.
  let hasLeftModern = false;
  const read: StampReader = (cell) => {
    const inOneUnit = readOneUnit(cell);
    const isSeventies = inOneUnit !== undefined && inOneUnit.wall < MODERN && inOneUnit.wall > MODERN / 10;
    hasLeftModern ||= isSeventies;
    return hasLeftModern ? inOneUnit : readAnyUnit(cell);
  };
  return { format, read };
}
