import { quoted, type Reading } from '../reading.js';
import { bareName, meaningsOf } from './column-name.js';
import { VALUE_FIELDS } from './named-columns.js';
import { type Row, widthOf } from './row.js';
import type { StampColumn } from './stamp-column.js';
import type { TablePlan } from './table-plan.js';

/** The plan for the rows below a further header, which may have the first one's columns in another order. */
export function planForHeader(first: TablePlan, header: Row, reading: Reading): TablePlan {
  const sameNames = (row: Row | undefined) => row?.cells.join().toLowerCase() === header.cells.join().toLowerCase();
  if (sameNames(first.head.header)) return first;
  const names = header.cells.map(bareName);
  const lowerCase = names.map((name) => name.toLowerCase());
  const meanings = meaningsOf(names);
  const oldMeanings = meaningsOf(first.names);

  const moved = (column: number, kind: string): number => {
    const byName = first.names[column] ? lowerCase.indexOf(first.names[column].toLowerCase()) : -1;
    if (byName >= 0) return byName;
    const { kind: wanted, variant } = oldMeanings[column] ?? { kind, variant: undefined };
    const alike = names.flatMap((_, index) =>
      meanings[index]?.kind === wanted && meanings[index]?.variant === variant && wanted !== 'custom' ? [index] : [],
    );
    if (alike.length === 1 || (!first.head.header && alike.includes(column)))
      return alike.includes(column) ? column : alike[0];
    const cause = `this further header has no single column for ${first.names[column] ? quoted(first.names[column]) : `the ${kind}`}`;
    throw reading.error('QUOTE_HEADER_CHANGED', header.line, `${cause}. Join only downloads with the same columns.`);
  };

  const movedStamp = (stamp: StampColumn): StampColumn => ({
    ...stamp,
    column: moved(stamp.column, 'date'),
    rest: stamp.rest?.map((column) => moved(column, 'date')),
  });

  const values = { ...first.values };
  for (const field of VALUE_FIELDS) {
    const column = values[field];
    if (column !== undefined) values[field] = moved(column, field);
  }
  return {
    ...first,
    names,
    values,
    side: {},
    spare: { labels: [], numbers: [] },
    width: widthOf(header),
    paddedWidth: names.length,
    date: movedStamp(first.date),
    time: first.time && movedStamp(first.time),
    symbol: first.symbol === undefined ? undefined : moved(first.symbol, 'symbol'),
    custom: first.custom.map((column) => moved(column, 'custom')),
  };
}
