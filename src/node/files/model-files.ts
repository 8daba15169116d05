import { dirname, relative, resolve, sep } from 'node:path';
import * as z from 'zod';
import { damaged } from '../../core/errors.js';
import { count } from '../../core/state-schema.js';
import type { SeriesColumn } from '../../dataseries/access.js';
import type { Forecaster } from '../../model/forecaster.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../../quotes/settings.js';

const modelFiles = z.strictObject({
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

/** With absolute paths. They outlast a `loadModel` and `saveModel`, but are no part of `snapshot()`. */
export const filesOfModel = new WeakMap<Forecaster, ModelFiles>();

function mapPaths(files: ModelFiles, map: (path: string) => string): ModelFiles {
  return {
    ...files,
    quotes: files.quotes && map(files.quotes),
    export: files.export && { ...files.export, path: map(files.export.path) },
  };
}

/** Paths are stored from the model's folder, so that the folder can be moved, even to another system. */
export function storeFiles(files: ModelFiles | undefined, modelPath: string): ModelFiles | undefined {
  return files && mapPaths(files, (path) => relative(dirname(modelPath), path).replaceAll(sep, '/'));
}

export function loadFiles(stored: unknown, modelPath: string): ModelFiles {
  const result = modelFiles.safeParse(stored);
  if (!result.success) throw damaged('its note of the quote file and the export is not valid', result.error);
  return mapPaths(result.data, (path) => resolve(dirname(modelPath), path));
}
