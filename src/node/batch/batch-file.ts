import { createReadStream } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { resolveSettings } from '../../model/settings.js';
import { printable } from '../../quotes/reading.js';
import { fileError, refuseAdaptiveModelerFile } from '../models/file-error.js';
import { writeAtomically } from '../models/write-atomically.js';
import { type Batch, checkBatch } from './batch.js';
import { combinationsOf } from './grid.js';

const MOST_BYTES = 16 * 1024 * 1024;

function checkWithSettings(batch: unknown): asserts batch is Batch {
  for (const { settings } of combinationsOf(checkBatch(batch))) resolveSettings(settings);
}

/** Changes each relative path of a batch. */
function withPaths(batch: Batch, change: (path: string) => string): Batch {
  const move = (path: string) => (isAbsolute(path) ? path : change(path));
  const moved = { ...batch, files: typeof batch.files === 'string' ? move(batch.files) : batch.files.map(move) };
  if (batch.plugins) moved.plugins = batch.plugins.map(move);
  for (const field of ['export', 'summary', 'saveModels', 'progressFile'] as const) {
    const path = batch[field];
    if (path !== undefined) moved[field] = move(path);
  }
  return moved;
}

function parse(bytes: Buffer): Batch {
  const invalid = (problem: string) =>
    new AdaptiveMarketError(
      'BATCH_FILE_INVALID',
      `${problem}. Adaptive Modeler's own batch files cannot be read: write one with "adaptive-market batch … --save-batch FILE".`,
    );
  if (bytes.length > MOST_BYTES) throw invalid('It is larger than 16 MiB, which no batch file is');
  // Windows PowerShell redirects output as UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  let batch: unknown;
  try {
    batch = JSON.parse(text);
  } catch (error) {
    throw invalid(text.includes('\0') ? 'It is not text' : `It is not JSON (${printable(messageOf(error), 200)})`);
  }
  checkWithSettings(batch);
  return batch;
}

/** Reads and checks a batch file. Its relative paths start from its own folder. No plug-in is loaded until it runs. */
export async function loadBatch(path: string): Promise<Batch> {
  refuseAdaptiveModelerFile(path);
  const bytes = await buffer(createReadStream(path, { end: MOST_BYTES })).catch((error: unknown) =>
    Promise.reject(fileError('read', path, error)),
  );
  try {
    return withPaths(parse(bytes), (inner) => join(dirname(path), inner));
  } catch (error) {
    if (!(error instanceof AdaptiveMarketError)) throw error;
    throw new AdaptiveMarketError(error.code, `${path}: ${error.message}`);
  }
}

/** Checks a batch and writes it as JSON, with its relative paths rewritten to start from the file's folder. */
export async function saveBatch(batch: Batch, path: string): Promise<void> {
  checkWithSettings(batch);
  const portable = withPaths(batch, (inner) => relative(dirname(resolve(path)), inner).replaceAll(sep, '/') || '.');
  await writeAtomically(path, Buffer.from(`${JSON.stringify(portable, null, 2)}\n`));
}
