import { constants, createReadStream } from 'node:fs';
import { access, mkdir, stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fileError } from '../files/file-error.js';
import type { CheckedBatch } from './batch.js';

const HEADER_BYTES = 16_384;

export const MODEL_COLUMNS = ['Model', 'Seed', 'File', 'Run'];
export const STATISTIC_COLUMNS = ['Series', 'Runs', 'Mean', 'Standard deviation', 'Min', 'Median', 'Max'];

/** Whether a file that starts so is a batch's export or summary. */
function isBatchCsv(start: string): boolean {
  const [names] = start.replace(/^\uFEFF/, '').split(/\r?\n/);
  return names.startsWith(MODEL_COLUMNS.join(',')) || names.includes(STATISTIC_COLUMNS.join(','));
}

type Destinations = Pick<CheckedBatch, 'progressFile' | 'export' | 'summary' | 'saveModels'>;

export function progressFileOf({ progressFile, export: rows, summary, saveModels }: Destinations): string | undefined {
  const table = rows ?? summary;
  return progressFile ?? (table ? `${table}.progress` : saveModels && join(saveModels, 'batch.progress'));
}

export function modelFileOf({ saveModels }: CheckedBatch, model: string): string | undefined {
  return saveModels && resolve(saveModels, `${model}.model`);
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

const startOf = (file: string) => text(createReadStream(file, { end: HEADER_BYTES })).catch(() => '');

/** Drops the batch's own earlier output, which `*.csv` also matches. Any other input is never written over. */
export async function withoutOutputs(files: readonly string[], batch: CheckedBatch): Promise<string[]> {
  const written = await Promise.all(filesWritten(batch).map(identityOf));
  if (new Set(written).size < written.length) throw clash('The export, the summary and the progress file must differ.');
  const progressFile = progressFileOf(batch);
  const inputs = [];
  for (const file of [...files, ...batch.plugins]) {
    if (!written.includes(await identityOf(file))) inputs.push(file);
    else if (progressFile === undefined || resolve(file) !== resolve(progressFile)) {
      if (!isBatchCsv(await startOf(file))) throw clash(`The batch would write over ${file}, which it reads.`);
    }
  }
  const quoteFiles = inputs.slice(0, inputs.length - batch.plugins.length);
  if (quoteFiles.length > 0) return quoteFiles;
  throw new AdaptiveMarketError('BATCH_NO_FILES', "The only files are the batch's own output. Name a quote file.");
}

/** Finds out now, and not after hours of work, whether the results can be written. */
export async function prepareOutputs(batch: CheckedBatch): Promise<void> {
  const { saveModels } = batch;
  const failsFor = (path: string) => (error: unknown) => Promise.reject(fileError('write', path, error));
  if (saveModels !== undefined) {
    await mkdir(saveModels, { recursive: true }).catch(failsFor(saveModels));
    await access(saveModels, constants.W_OK).catch(failsFor(saveModels));
  }
  for (const path of filesWritten(batch)) {
    const stats = await stat(path).catch(() => undefined);
    if (stats && !stats.isFile()) throw clash(`${path} is not an ordinary file.`);
    if (path === batch.summary && stats?.size && !isBatchCsv(await startOf(path)))
      throw clash(`The summary would write over ${path}, which is not a batch's output.`);
    for (const place of stats ? [path, dirname(path)] : [dirname(path)]) {
      await access(place, constants.W_OK).catch(failsFor(path));
    }
  }
}
