import * as z from 'zod';
import { MAX_CUSTOM_INPUTS } from '../core/bar.js';
import type { Expect, SameShape } from '../core/same-shape.js';
import { compileDateFormat, compileTimeFormat } from './cells/date-format.js';
import { NAMED_DATE_FORMATS } from './cells/named-formats.js';
import { findZone } from './cells/time-zone.js';
import type { ReadQuotesOptions } from './options.generated.js';
import { BAR_SIZE_EXPECTED, parseBarSize } from './resample/bar-size.js';
import { TIME_OF_DAY, TIME_OF_DAY_EXPECTED } from './stamp-options.js';

function isEncoding(label: string): boolean {
  try {
    new TextDecoder(label);
    return true;
  } catch {
    return false;
  }
}

const column = z.union([z.string().min(1), z.int().min(1)], 'expected a column name, or a position from 1');
const optionalColumn = (holds: string) =>
  column.nullable().optional().describe(`The name or position of the column with ${holds}; null for none.`);

const columnsSchema = z.strictObject({
  date: column.optional().describe('The name or position of the column with the date, or the date and time.'),
  time: optionalColumn('the time of day'),
  open: optionalColumn('the open'),
  high: optionalColumn('the high'),
  low: optionalColumn('the low'),
  close: optionalColumn('the close'),
  adjustedClose: optionalColumn('the adjusted close'),
  volume: optionalColumn('the volume'),
  bid: optionalColumn('the bid'),
  ask: optionalColumn('the ask'),
  symbol: optionalColumn('the symbol'),
  custom: z
    .array(column)
    .max(MAX_CUSTOM_INPUTS)
    .optional()
    .describe('The columns of the custom inputs, in place of those whose names start with "Custom".'),
});

export const readOptionsSchema = z.strictObject({
  adjusted: z.boolean().default(false).describe('Read prices adjusted for splits and dividends instead of raw ones.'),
  symbol: z.string().min(1).optional().describe('The security to read from a file that holds several.'),
  table: z.string().min(1).optional().describe('The sheet of a workbook, or the file in a zip archive, to read.'),
  columns: columnsSchema.prefault({}).describe('Which column holds what. Those left out are detected.'),
  header: z.boolean().optional().describe('Whether the first row names the columns.'),
  skipLines: z.int().min(0).default(0).describe('The number of lines to ignore at the top of the file.'),
  encoding: z
    .string()
    .refine(isEncoding, 'expected the name of an encoding, such as "utf-16le" or "windows-1250"')
    .optional()
    .describe('The text encoding, such as "windows-1250".'),
  delimiter: z
    .string()
    .regex(/^[^"\r\n\p{L}\p{N}\u{10000}-\u{10ffff}]$/u, 'expected one character that is no letter, digit or quote')
    .optional()
    .describe('The character between cells. A space stands for any run of blanks.'),
  decimal: z.enum(['point', 'comma']).optional().describe('The decimal mark. The other one then groups thousands.'),
  roundTo: z.int().min(0).max(15).optional().describe('Round every price to so many decimals as it is read.'),
  dateOrder: z.enum(['dmy', 'mdy', 'ymd']).optional().describe('The order of day, month and year.'),
  dateFormat: z
    .string()
    .refine(
      (format) => NAMED_DATE_FORMATS.includes(format) || compileDateFormat(format) !== undefined,
      `expected a format such as "dd/MM/yyyy HH:mm", or one of ${NAMED_DATE_FORMATS.join(', ')}`,
    )
    .optional()
    .describe(`The exact format of the date column, such as "dd/MM/yy HH:mm", or ${NAMED_DATE_FORMATS.join(', ')}.`),
  timeFormat: z
    .string()
    .refine((format) => compileTimeFormat(format) !== undefined, 'expected a format such as "HHmmss"')
    .optional()
    .describe('The exact format of a separate time column, such as "HHmmss".'),
  timeZone: z
    .string()
    .refine((name) => findZone(name) !== undefined, 'expected a zone such as "America/New_York" or "+05:30"')
    .optional()
    .describe('The zone of the market, such as "America/New_York" or "+05:30". Times without a zone are read in it.'),
  order: z
    .enum(['oldest-first', 'newest-first', 'unsorted'])
    .optional()
    .describe('The order of the rows. With "unsorted" they are sorted, however jumbled they are.'),
  duplicates: z.enum(['first', 'last', 'all']).optional().describe('Which of the rows that share a time to keep.'),
  skipInvalidRows: z.boolean().default(false).describe('Skip a row that cannot be read, with a warning.'),
  skipSpikes: z.boolean().optional().describe('Skip a bar with a price that jumps far and comes straight back.'),
  skipFillerBars: z.boolean().optional().describe('Skip bars that only repeat the last close while nothing trades.'),
  lastBar: z
    .enum(['auto', 'forming', 'finished'])
    .optional()
    .describe('With "forming", a row counts only once a later one exists. With "finished", the last row is trusted.'),
  resample: z
    .string()
    .refine((text) => parseBarSize(text) !== undefined, BAR_SIZE_EXPECTED)
    .optional()
    .describe('Combine the rows into finished bars of this size, such as 15m, 1h, 1d, 1w or 1mo.'),
  stamps: z
    .enum(['start', 'end'])
    .optional()
    .describe('Whether the time of an intraday bar is its start or its end, for resampling and joining inputs.'),
  dayEnd: z
    .string()
    .regex(TIME_OF_DAY, TIME_OF_DAY_EXPECTED)
    .optional()
    .describe('When the trading day ends, as HH:MM, for resampling and joining inputs.'),
});

export type { ReadQuotesOptions };

/** Fails to compile when the generated type has fallen behind the schema. Run `npm run generate`. */
export type OptionsAreCurrent = Expect<SameShape<ReadQuotesOptions, z.input<typeof readOptionsSchema>>>;

export type ReadSettings = z.output<typeof readOptionsSchema>;
