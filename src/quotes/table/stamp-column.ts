import { DAY } from '../../core/bar.js';
import type { StampFormat } from './date-detection.js';
import type { Row } from './row.js';

/** Where the date or the time of day stands, and how it is read. */
export interface StampColumn extends StampFormat {
  column: number;
  /** The columns that go on with it, as those of the month and the day do with that of the year. */
  rest?: number[];
}

export interface Stamps {
  date: StampColumn;
  time: StampColumn | undefined;
}

export function stampText({ column, rest }: StampColumn, { cells }: Row): string {
  if (!rest) return cells[column] ?? '';
  return [column, ...rest]
    .map((part) => cells[part] ?? '')
    .join(' ')
    .trim();
}

export function stampColumns({ date, time }: Stamps): number[] {
  return [date, time].flatMap((stamp) => (stamp ? [stamp.column, ...(stamp.rest ?? [])] : []));
}

/** The wall-clock time of a row, or NaN if it has none. */
export function wallTimeOf({ date, time }: Stamps, row: Row): number {
  const wall = date.read(stampText(date, row))?.wall ?? Number.NaN;
  return time ? Math.floor(wall / DAY) * DAY + (time.read(stampText(time, row))?.wall ?? Number.NaN) : wall;
}
