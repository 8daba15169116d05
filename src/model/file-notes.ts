import * as z from 'zod';
import { count } from '../core/state-schema.js';
import type { SeriesColumn } from '../dataseries/series-access.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../quotes/settings.js';

export const modelFiles = z.strictObject({
  /** Absent if the quotes came from no ordinary file. */
  quotes: z.string().optional(),
  quoteOptions: z.custom<ReadQuotesOptions>((options) => readOptionsSchema.safeParse(options).success),
  /** Revised prices up to this bar have been accepted. */
  revisionsAcceptedTo: count,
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
