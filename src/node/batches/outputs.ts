import { constants, createReadStream, existsSync } from 'node:fs';
import { access, mkdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { AdaptiveMarketError } from '../../core/errors.js';
import { csvText, guardText } from '../files/export/csv-text.js';
import { fileError } from '../files/file-error.js';
import { lockModel, type ModelLock } from '../files/model-lock.js';
import type { CheckedBatch } from './batch.js';

const HEADER_BYTES = 262_144;

const MODEL_COLUMNS = ['Model', 'Seed', 'File', 'Run'];
export const STATISTIC_COLUMNS = ['Series', 'Runs', 'Mean', 'Standard deviation', 'Min', 'Median', 'Max'];

/** The columns of an export that come before its series. */
export function leadingColumns({ grid }: CheckedBatch): string[] {
  return [...MODEL_COLUMNS, ...Object.keys(grid).map(guardText), 'Bar', 'Date', 'Time'];
}

/** A file's first line. It is empty if there is no such ordinary file. */
async function headerOf(file: string): Promise<string> {
  if (!(await stat(file).catch(() => undefined))?.isFile()) return '';
  const start = await text(createReadStream(file, { end: HEADER_BYTES })).catch(() => '');
  return start.replace(/^\uFEFF/, '').split(/\r?\n/, 1)[0];
}

/** Whether a file with this header is a batch's export or summary. */
function isBatchCsv(names: string): boolean {
  return names.startsWith(MODEL_COLUMNS.join(',')) || names.includes(STATISTIC_COLUMNS.join(','));
}

type Destinations = Pick<CheckedBatch, 'progressFile' | 'export' | 'summary' | 'saveModels' | 'histories'>;

export function progressFileOf({
  progressFile,
  export: rows,
  summary,
  saveModels,
  histories,
}: Destinations): string | undefined {
  const table = rows ?? summary;
  const folder = histories ?? saveModels;
  return progressFile ?? (table ? `${table}.progress` : folder && join(folder, 'batch.progress'));
}

export function modelFileOf({ saveModels }: CheckedBatch, model: string): string | undefined {
  return saveModels && resolve(saveModels, `${model}.model`);
}

export function historyFileOf({ histories }: CheckedBatch, model: string): string | undefined {
  return histories && resolve(histories, `${model}.csv`);
}

export function filesWritten(batch: CheckedBatch): string[] {
  return [batch.export, batch.summary, progressFileOf(batch)].filter((path) => path !== undefined);
}

/** The same for every path of one file. */
async function identityOf(path: string): Promise<string> {
  const stats = await stat(path, { bigint: true }).catch(() => undefined);
  return stats?.ino ? `${stats.dev}:${stats.ino}` : resolve(path);
}

function clash(message: string): AdaptiveMarketError {
  return new AdaptiveMarketError('BATCH_OUTPUT_INVALID', `${message} Choose another file.`);
}

/** Drops the batch's own earlier output, which `*.csv` also matches. Any other input is never written over. */
export async function withoutOutputs(files: readonly string[], batch: CheckedBatch): Promise<string[]> {
  const written = await Promise.all(filesWritten(batch).map(identityOf));
  if (new Set(written).size < written.length) throw clash('The export, the summary and the progress file must differ.');
  const progressFile = progressFileOf(batch);
  const inputs = [];
  for (const file of [...files, ...batch.plugins]) {
    if (!written.includes(await identityOf(file))) inputs.push(file);
    else if (progressFile === undefined || resolve(file) !== resolve(progressFile)) {
      if (!isBatchCsv(await headerOf(file))) throw clash(`The batch would write over ${file}, which it reads.`);
    }
  }
  const quoteFiles = inputs.slice(0, inputs.length - batch.plugins.length);
  if (quoteFiles.length > 0) return quoteFiles;
  throw new AdaptiveMarketError('BATCH_NO_FILES', "The only files are the batch's own output. Name a quote file.");
}

/** A history replaces an earlier one, but nothing that the batch reads or writes, and no other kind of file. */
export async function checkHistoryFiles(batch: CheckedBatch, models: string[], quoteFiles: string[]): Promise<void> {
  if (batch.histories === undefined) return;
  const taken = new Set(await Promise.all([...quoteFiles, ...filesWritten(batch)].map(identityOf)));
  for (const path of models.flatMap((model) => historyFileOf(batch, model) ?? [])) {
    const isFree = !existsSync(path) || /^Bar[,;]Date[,;]Time[,;]/.test(await headerOf(path));
    if (isFree && !taken.has(await identityOf(path))) continue;
    const message = `A model's history would write over ${path}. Choose another folder for the histories.`;
    throw new AdaptiveMarketError('BATCH_OUTPUT_INVALID', message);
  }
}

/** Finds out now, and not after hours of work, whether the results can be written. */
export async function prepareOutputs(batch: CheckedBatch): Promise<void> {
  const failsFor = (path: string) => (error: unknown) => Promise.reject(fileError('write', path, error));
  for (const folder of [batch.saveModels, batch.histories].filter((path) => path !== undefined)) {
    await mkdir(folder, { recursive: true }).catch(failsFor(folder));
    await access(folder, constants.W_OK).catch(failsFor(folder));
  }
  for (const path of filesWritten(batch)) {
    const stats = await stat(path).catch(() => undefined);
    if (stats && !stats.isFile()) throw clash(`${path} is not an ordinary file.`);
    if (path === batch.summary && stats?.size && !isBatchCsv(await headerOf(path)))
      throw clash(`The summary would write over ${path}, which is not a batch's output.`);
    for (const place of stats ? [path, dirname(path)] : [dirname(path)]) {
      await access(place, constants.W_OK).catch(failsFor(path));
    }
  }
}

function lock(path: string): Promise<ModelLock> {
  return lockModel(path).catch((cause: unknown) => {
    if (!(cause instanceof AdaptiveMarketError && cause.code === 'UPDATE_LOCKED')) throw cause;
    const message = `Another batch or update is writing ${path}. Wait for it to end, or choose another file.`;
    throw new AdaptiveMarketError('BATCH_LOCKED', message, { cause });
  });
}

/** Two batches that added to one export at once would each write over the other's rows. */
export async function withLocks<Result>(paths: readonly string[], work: () => Promise<Result>): Promise<Result> {
  const held: ModelLock[] = [];
  try {
    for (const path of paths) held.push(await lock(path));
    return await work();
  } finally {
    await Promise.all(held.map(({ release }) => release()));
  }
}

/** The series' columns in the export that the batch will add to, if it has one that starts as its own would. */
export async function labelsInExport(batch: CheckedBatch): Promise<string[] | undefined> {
  const { export: path, overwrite } = batch;
  if (path === undefined || overwrite) return undefined;
  const start = `${(await csvText([leadingColumns(batch)])).trimEnd()},`;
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
