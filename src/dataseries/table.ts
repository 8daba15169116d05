import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../core/errors.js';
import { optional } from '../core/schema.js';
import { validate } from '../core/validate.js';
import { isListed, type SecurityColumns } from '../forecast/portfolio-record.js';
import type { DistributionSummary } from './distribution.js';
import type { BarRange, SeriesAccess, SeriesColumn, SeriesInfo, SeriesName, SeriesRow } from './series-access.js';
import { nameOf } from './series-index.js';

/** A series that was asked for, and the columns that it fills: one, or one for each statistic of a distribution. */
export interface TableSeries {
  readonly name: SeriesName;
  readonly params: Record<string, unknown> | undefined;
  readonly cells: readonly { readonly label: string; readonly statistic?: keyof DistributionSummary }[];
}

const columnSchema = z.strictObject({
  name: z.unknown(),
  params: optional(z.record(z.string(), z.unknown())),
  label: optional(z.string().check(z.minLength(1))),
});

function flatten(value: unknown, path: string): string[] {
  if (typeof value !== 'object' || value === null) return value === undefined ? [] : [`${path}=${value}`];
  return Object.entries(value).flatMap(([key, inner]) => flatten(inner, path ? `${path}.${key}` : key));
}

/**
 * Names the columns. A default label reads as the series would be written on the command line. `statisticsOf` must
 * throw for a series or parameter that is not valid.
 */
export function layOutTable(
  columns: readonly SeriesColumn[],
  statisticsOf: (name: SeriesName, params: TableSeries['params']) => SeriesInfo['statistics'],
  reserved: readonly string[] = [],
): TableSeries[] {
  const subject = { code: 'SERIES_INVALID_COLUMN', noun: 'column field' } as const;
  if (!Array.isArray(columns)) {
    throw new AdaptiveMarketError(subject.code, 'Expected a list of series, such as ["security.price"].');
  }
  const taken = new Set(['bar', 'time', '__proto__', ...reserved]);
  return columns.map((column: unknown) => {
    const isBare = typeof column !== 'object' || column === null || 'compute' in column;
    const { name: series, params, label: given } = validate(columnSchema, isBare ? { name: column } : column, subject);
    const name = nameOf(series) as SeriesName;
    const statistics = statisticsOf(name, params);
    const label = given ?? [name, ...flatten(params, '')].join(':');
    const cells = statistics?.map((statistic) => ({ label: `${label} ${statistic}`, statistic })) ?? [{ label }];
    for (const cell of cells) {
      if (taken.has(cell.label)) {
        throw new AdaptiveMarketError(
          subject.code,
          `The column name "${cell.label}" is taken. Drop the series or give it another label.`,
        );
      }
      taken.add(cell.label);
    }
    return { name, params, cells };
  });
}

export function cellOf(value: unknown, statistic: keyof DistributionSummary | undefined): SeriesRow[string] {
  return statistic ? (value as DistributionSummary | undefined)?.[statistic] : (value as SeriesRow[string]);
}

const blankRow = (layout: readonly TableSeries[]) =>
  Object.fromEntries(layout.flatMap(({ cells }) => cells.map(({ label }) => [label, undefined])));

/** The newest bar has every value, even of a series that is not being recorded. */
export function fillTable(
  access: Pick<SeriesAccess, 'history' | 'value'>,
  layout: readonly TableSeries[],
  range?: BarRange,
): SeriesRow[] {
  const blank = blankRow(layout);
  const barsIn = (bars?: BarRange) => access.history('security.utcOffset', {}, bars);
  const rows = barsIn(range).map(({ bar, time }): SeriesRow => ({ bar, time, ...blank }));
  const last = rows.at(-1)?.bar;
  const endsNow = last !== undefined && barsIn({ fromBar: last + 1, toBar: last + 1 }).length === 0;
  for (const { name, params, cells } of layout) {
    const points: { bar: number; value: unknown }[] = access.history(name, params, range);
    if (endsNow && points.at(-1)?.bar !== last) points.push({ bar: last, value: access.value(name, params) });
    for (const { bar, value } of points) {
      for (const { label, statistic } of cells) rows[bar - rows[0].bar][label] = cellOf(value, statistic);
    }
  }
  return rows;
}

/** Whether a portfolio's series, which has these `parameters`, is to be read for each security. Wealth only tolerates a symbol. */
export function lacksSymbol({ name, params }: TableSeries, parameters: object): boolean {
  return 'symbol' in parameters && params?.symbol === undefined && name !== 'simulator.wealth';
}

export const withSymbol = (series: TableSeries, symbol: string): TableSeries => ({
  ...series,
  params: { ...series.params, symbol },
});

/** A row for each bar and each security that is in the portfolio then. The series `bySymbol` are read for that one. */
export function fillTableBySymbol(
  access: Pick<SeriesAccess, 'history' | 'value'>,
  layout: readonly TableSeries[],
  bySymbol: readonly TableSeries[],
  securities: ReadonlyMap<string, SecurityColumns>,
  range?: BarRange,
): { bar: number }[] {
  const blank = blankRow(layout);
  const shared = layout.filter((series) => !bySymbol.includes(series));
  const tables = [...securities].map(([symbol, columns]) => {
    const own = bySymbol.map((series) => withSymbol(series, symbol));
    return { symbol, columns, rows: fillTable(access, own, range) };
  });
  return fillTable(access, shared, range).flatMap(({ bar, time, ...cells }, index) =>
    tables
      .filter(({ columns }) => isListed(columns, bar))
      .map(({ symbol, rows }) => Object.assign({ bar, time, symbol }, blank, cells, rows[index])),
  );
}
