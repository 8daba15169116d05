import { type Bar, formatWallTime, wallClock } from '../../../core/bar.js';
import { describeInterval } from '../../../core/bar-interval.js';
import type { QuoteLayout } from '../../../quotes/layout.js';
import { printable } from '../../../quotes/reading.js';
import type { QuoteWarning } from '../../../quotes/warnings.js';
import { fitTable, tableWidth } from '../../../report/text/fit-table.js';
import { LINE_WIDTH, labelled, wrapIndented } from '../../../report/text/wrap.js';
import type { SecurityQuotes } from './read-panel.js';
import type { Quotes } from './read-quotes.js';

const DELIMITER_NAMES: Record<string, string> = { ',': 'comma', ';': 'semicolon', '\t': 'tab', ' ': 'space' };
const FORMAT_NAMES = { json: 'JSON', xlsx: 'xlsx workbook', parquet: 'Parquet' };
const ORDER_NAMES = { dmy: 'day, month, year', mdy: 'month, day, year', ymd: 'year, month, day' };
const BAR_FIELDS = ['open', 'high', 'low', 'close', 'volume', 'bid', 'ask'] as const;
const BARS_AT_EACH_END = 3;

function aligned(rows: readonly string[][]): string {
  if (tableWidth(rows) > LINE_WIDTH) return fitTable(rows);
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const lines = rows.map((row) => row.map((cell, column) => cell.padEnd(widthOf(column))).join('  '));
  return lines.map((line) => line.trimEnd()).join('\n');
}

function timeOf(bar: Bar): string {
  const offset = bar.utcOffset ?? 0;
  const clock = new Date(Math.abs(offset) * 60_000).toISOString().slice(11, 16);
  return formatWallTime(wallClock(bar)) + (offset === 0 ? '' : ` ${offset < 0 ? '-' : '+'}${clock}`);
}

function datesOf({ dateFormat, dateOrder }: QuoteLayout): string {
  if (dateFormat !== 'calendar') return printable(dateFormat);
  return dateOrder ? ORDER_NAMES[dateOrder] : 'year first, or with the name of the month';
}

function textFactsOf({ format, encoding, delimiter, headerLine }: QuoteLayout): string[][] {
  if (format !== 'csv') return [['Format', FORMAT_NAMES[format]]];
  return [
    ['Encoding', encoding],
    ['Delimiter', DELIMITER_NAMES[delimiter] ?? printable(delimiter)],
    ['Header', headerLine === undefined ? 'none' : `line ${headerLine}`],
  ];
}

function barTable({ bars, customNames }: Quotes): string {
  const isLong = bars.length > 2 * BARS_AT_EACH_END;
  const shown = isLong ? [...bars.slice(0, BARS_AT_EACH_END), ...bars.slice(-BARS_AT_EACH_END)] : bars;
  const fields = BAR_FIELDS.filter((field) => shown.some((bar) => bar[field] !== undefined));
  const rows = shown.map((bar) => [
    timeOf(bar),
    ...[...fields.map((field) => bar[field]), ...(bar.custom ?? [])].map((value) => String(value ?? '')),
  ]);
  if (isLong) rows.splice(BARS_AT_EACH_END, 0, ['…']);
  return aligned([['time', ...fields, ...customNames.map((name) => printable(name))], ...rows]);
}

function describeWarnings(warnings: readonly QuoteWarning[]): string {
  return warnings.map(({ code, message }) => wrapIndented(`${code}: ${message}`, 2)).join('\n') || 'No warnings.';
}

/** How a file was read, for a program: everything but the bars between the first and the last. */
export function summarizeQuotes({ bars, ...rest }: Quotes) {
  return { bars: bars.length, first: bars[0], last: bars[bars.length - 1], ...rest };
}

/** How a file was read, for a person. */
export function describeQuotes(quotes: Quotes): string {
  const { bars, layout, interval, warnings } = quotes;
  const hasClose = layout.columns.some(({ role }) => role === 'close' || role === 'adjustedClose');
  const facts = [
    ['Bars', `${bars.length}, from ${timeOf(bars[0])} to ${timeOf(bars[bars.length - 1])}`],
    ['Interval', interval ? describeInterval(interval) : 'unknown'],
    ['Tick size', `${quotes.tickSize.toFixed(quotes.decimals)} (${quotes.decimals} decimals)`],
    ...(hasClose ? [] : [['Close', 'the mid of bid and ask']]),
    ['Row order', quotes.order.replace('-', ' ')],
    ...textFactsOf(layout),
    ['Dates', datesOf(layout)],
    ['Decimal mark', layout.decimal ?? 'none seen'],
  ];
  const columns = layout.columns.map(({ position, name, role }) => [
    String(position),
    printable(name),
    role ?? '(ignored)',
  ]);
  const parts = [labelled(facts), aligned([['Column', 'Name', 'Read as'], ...columns]), barTable(quotes)];
  return [...parts, describeWarnings(warnings)].join('\n\n');
}

/** The same for several securities. */
export function summarizeSecurities(panel: readonly SecurityQuotes[], warnings: readonly QuoteWarning[]) {
  const summaries = panel.map(({ symbol, place, bars, interval, layout }) => [
    symbol,
    { bars: bars.length, first: bars[0], last: bars.at(-1), interval, source: place, layout },
  ]);
  return { securities: Object.fromEntries(summaries), warnings };
}

export function describeSecurities(panel: readonly SecurityQuotes[], warnings: readonly QuoteWarning[]): string {
  const rows = panel.map(({ symbol, bars, interval, layout }) => {
    const [first, last] = [bars[0], bars[bars.length - 1]];
    const close = layout?.columns.findLast(({ role }) => role === 'close' || role === 'adjustedClose');
    const dates = [first, last].map((bar) => formatWallTime(wallClock(bar)));
    const step = interval ? describeInterval(interval) : 'unknown';
    return [
      printable(symbol),
      String(bars.length),
      ...dates,
      step,
      String(last.close),
      String(close?.position ?? 'mid'),
    ];
  });
  const table = aligned([['Symbol', 'Bars', 'From', 'To', 'Interval', 'Last close', 'Column'], ...rows]);
  return [`${panel.length} ${panel.length === 1 ? 'security' : 'securities'}`, table, describeWarnings(warnings)].join(
    '\n\n',
  );
}
