import { VALUE_FIELDS } from './table/named-columns.js';
import type { TablePlan } from './table/table-plan.js';

/** How a quote file was understood. */
export interface QuoteLayout {
  /** What it is, once unpacked. `csv` stands for any delimited text, and `json` for JSON Lines too. */
  format: 'csv' | 'json' | 'xlsx' | 'parquet';
  /** Such as "utf-8" or "windows-1252". */
  encoding: string;
  /** The character between cells. Empty for a format that has none. */
  delimiter: string;
  /** The line that names the columns, if there is one. */
  headerLine: number | undefined;
  /** Every column, from left to right. */
  columns: {
    /** From 1. */
    position: number;
    /** Its name in the header, or empty. */
    name: string;
    /** What it was read as, such as "date", "close", "bidHigh" or "custom". Undefined if it was ignored. */
    role: string | undefined;
  }[];
  /** The positions of the columns that hold numbers and were ignored. */
  ignoredNumbers: number[];
  /** The names of the custom inputs, in the order of each bar's `custom`. */
  customNames: string[];
  /** "calendar" for dates in common notations, "serial", an epoch unit such as "epoch-ms", or a format string. */
  dateFormat: string;
  /** The order of day, month and year, where the dates need one. */
  dateOrder: 'dmy' | 'mdy' | 'ymd' | undefined;
  /** The decimal mark, if any number has shown it. */
  decimal: 'point' | 'comma' | undefined;
}

export function customNamesOf({ custom, names }: TablePlan): string[] {
  return custom.map((column) => names[column] || `Column ${column + 1}`);
}

/** How the text of a table was cut into cells. */
export type TextLayout = Pick<QuoteLayout, 'format' | 'encoding' | 'delimiter' | 'decimal'>;

export function describeLayout(plan: TablePlan, { format, encoding, delimiter, decimal }: TextLayout): QuoteLayout {
  const { head, names, date, time, symbol, values, custom, spare, columns = [...names.keys()] } = plan;
  const roles = new Map<number | undefined, string>([
    ...custom.map((column) => [column, 'custom'] as const),
    ...VALUE_FIELDS.map((field) => [values[field], field] as const),
    [symbol, 'symbol'],
    ...[time?.column, ...(time?.rest ?? [])].map((column) => [column, 'time'] as const),
    ...[date.column, ...(date.rest ?? [])].map((column) => [column, 'date'] as const),
  ]);
  return {
    format,
    encoding,
    delimiter,
    headerLine: format === 'csv' || format === 'xlsx' ? head.header?.line : undefined,
    columns: columns.map((column) => ({ position: column + 1, name: names[column], role: roles.get(column) })),
    ignoredNumbers: spare.numbers.map((column) => column + 1),
    customNames: customNamesOf(plan),
    dateFormat: date.format,
    dateOrder: date.order,
    decimal,
  };
}
