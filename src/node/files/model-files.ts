import { statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { damaged } from '../../core/errors.js';
import { type ModelFiles, modelFiles } from '../../model/file-notes.js';
import { realPathOf } from './real-path.js';

/** A path to remember. Standard input and pipes cannot be read again. A link to the latest download stays a link. */
export function lastingPath(path: string): string | undefined {
  if (path === '-' || path.startsWith('/dev/') || statSync(path, { throwIfNoEntry: false })?.isFIFO()) return undefined;
  return join(realPathOf(dirname(resolve(path))), basename(resolve(path)));
}

function mapPaths(files: ModelFiles, map: (path: string) => string): ModelFiles {
  return {
    ...files,
    quotes: files.quotes && map(files.quotes),
    inputs: files.inputs?.map((input) => ({ ...input, path: map(input.path) })),
    cashRates: files.cashRates && { ...files.cashRates, path: map(files.cashRates.path) },
    holdings: files.holdings && map(files.holdings),
    orders: files.orders && map(files.orders),
    portfolio: files.portfolio && { ...files.portfolio, sources: files.portfolio.sources.map(map) },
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
