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

const rounding = z.strictObject({ toBar: count, absolute: z.number().min(0), relative: z.number().min(0) });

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

export const modelFiles = z.strictObject({
  /** Absent if the quotes came from no ordinary file. */
  quotes: z.string().optional(),
  quoteOptions: z.custom<ReadQuotesOptions>((options) => readOptionsSchema.safeParse(options).success),
  /** Revised prices up to this bar have been accepted. */
  revisionsAcceptedTo: count,
  /** The series that are joined to the quotes, in the order of the model's inputs. */
  inputs: z.array(inputNote).optional(),
  /** How far prices that have been rescaled may be from the quotes'. */
  rounding: rounding.optional(),
  /** The part of the quote file that need not be read again while it stays the same. */
  readMark: z.strictObject({ bytes: count, digest: z.string() }).optional(),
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
