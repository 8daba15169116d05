import * as z from 'zod';
import { count } from '../core/state-schema.js';
import type { SeriesColumn } from '../dataseries/series-access.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../quotes/settings.js';

const inputNote = z.strictObject({
  name: z.string(),
  path: z.string(),
  column: z.union([z.string(), z.int().min(1)]).optional(),
});

export type InputNote = z.infer<typeof inputNote>;

const seriesFile = inputNote.omit({ name: true });

export type SeriesFile = z.infer<typeof seriesFile>;

const rounding = z.strictObject({ toBar: count, absolute: z.number().min(0), relative: z.number().min(0) });

const quoteWarning = z.strictObject({
  code: z.templateLiteral(['QUOTE_', z.string()]),
  message: z.string(),
  count,
  lines: z.array(count),
});

/** How one of a portfolio's securities is compared with its file. Bars count as the portfolio's do. */
const securityNote = z.strictObject({
  symbol: z.string(),
  /** It joined after this bar. Any earlier prices of it may be in other units. */
  since: count,
  acceptedTo: count,
  rounding: rounding.optional(),
  /** The time of the last bar that came too late for its step. */
  lateUpTo: z.number().optional(),
});

export type SecurityNote = z.infer<typeof securityNote>;

/** The part of a quote file that need not be read again while it stays the same. */
const readMark = z.strictObject({
  bytes: count,
  /** Of that part, and of how the rows after it were understood. */
  digest: z.string(),
  /** This and the next two are absent from a mark of format 2, which is not used. */
  lines: z.optional(count),
  headerBytes: z.optional(count),
  /** Each security of the file, with what reading all of it warned of. */
  securities: z.array(z.strictObject({ symbol: z.string(), warnings: z.array(quoteWarning) })).optional(),
});

export type ReadMark = z.infer<typeof readMark>;

export const modelFiles = z.strictObject({
  /** Absent if the quotes came from no ordinary file. */
  quotes: z.string().optional(),
  quoteOptions: z.custom<ReadQuotesOptions>((options) => readOptionsSchema.safeParse(options).success),
  /** Revised prices up to this bar have been accepted. */
  revisionsAcceptedTo: count,
  /** The series that are joined to the quotes, in the order of the model's inputs. */
  inputs: z.array(inputNote).optional(),
  cashRates: seriesFile.optional(),
  /** The files of the user's own account. */
  holdings: z.string().optional(),
  orders: z.string().optional(),
  /** How far prices that have been rescaled may be from the quotes'. */
  rounding: rounding.optional(),
  readMark: readMark.optional(),
  /** A portfolio's, by the names of its files. */
  readMarks: z.array(z.tuple([z.string(), readMark])).optional(),
  /** A portfolio that began in format 2 reads its files as it did then: no Carry, each its own inputs, dates as written. */
  readsAsFormat2: z.literal(true).optional(),
  /** A portfolio's files, folders and wildcards, and what it knows of each security's quotes. */
  portfolio: z.strictObject({ sources: z.array(z.string()), securities: z.array(securityNote) }).optional(),
  export: z
    .strictObject({
      path: z.string(),
      columns: z.array(z.custom<SeriesColumn>()),
      dateFormat: z.enum(['iso', 'us', 'european']),
      /** The last bar that had a row when the model was saved, and that row's text. */
      lastBar: count,
      lastRow: z.string(),
    })
    .optional(),
});

/** The files that a saved model is fed from and exports to. It names no plug-in: opening a model never runs code. */
export type ModelFiles = z.infer<typeof modelFiles>;

/** Where an export is, what it holds and how far it has got. */
export type ExportNote = NonNullable<ModelFiles['export']>;

/** What a model's file holds besides the model. It outlasts `loadModel` and `saveModel`, but is no part of `snapshot()`. */
export interface FileNotes {
  /** With absolute paths. */
  files?: ModelFiles;
  /** The dashboard's layout, as text. Only the dashboard reads it, so no layout can keep a model from opening. */
  layout?: string;
  /** The bar at which it was last opened or saved. It is not stored. */
  savedBar?: number;
}
