import { csvText, guardText } from '../files/export/csv-text.js';
import type { CheckedBatch } from './batch.js';
import { headerOf, MODEL_COLUMNS } from './outputs.js';

/** The series' columns in the export that the batch will add to, if it has one that starts as its own would. */
export async function labelsInExport({ export: path, overwrite, grid }: CheckedBatch): Promise<string[] | undefined> {
  if (path === undefined || overwrite) return undefined;
  const leading = [...MODEL_COLUMNS, ...Object.keys(grid).map(guardText), 'Bar', 'Date', 'Time'];
  const start = `${(await csvText([leading])).trimEnd()},`;
  const header = await headerOf(path);
  return header.startsWith(start) ? header.slice(start.length).split(',') : undefined;
}

/**
 * The columns to export. What "all" and the default stand for grows with the package, so an export that was begun with
 * fewer goes on with those that it has. Series that were named must match the file.
 */
export function exportedLabels(
  { series }: CheckedBatch,
  labels: readonly string[],
  inFile: readonly string[] | undefined,
): readonly string[] {
  return !Array.isArray(series) && inFile?.every((label) => labels.includes(label)) ? inFile : labels;
}
