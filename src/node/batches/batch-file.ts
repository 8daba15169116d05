import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { readJsonFile } from '../files/json-file.js';
import { writeAtomically } from '../files/write-atomically.js';
import { type Batch, checkBatch, settingsCheckOf } from './batch.js';
import { combinationsOf } from './grid.js';

function check(batch: unknown): Batch {
  const checked = checkBatch(batch);
  for (const { settings } of combinationsOf(checked)) settingsCheckOf(checked)(settings);
  return batch as Batch;
}

/** Changes each relative path of a batch. */
function withPaths(batch: Batch, change: (path: string) => string): Batch {
  const move = (path: string) => (isAbsolute(path) ? path : change(path));
  const moved = { ...batch, files: typeof batch.files === 'string' ? move(batch.files) : batch.files.map(move) };
  if (batch.plugins) moved.plugins = batch.plugins.map(move);
  for (const field of ['export', 'summary', 'histories', 'saveModels', 'progressFile'] as const) {
    const path = batch[field];
    if (path !== undefined) moved[field] = move(path);
  }
  return moved;
}

const invalid = (problem: string) =>
  new AdaptiveMarketError(
    'BATCH_FILE_INVALID',
    `${problem}. Adaptive Modeler's own batch files cannot be read: write one with "adaptive-market batch … --save-batch FILE".`,
  );

/** Reads and checks a batch file. Its relative paths start from its own folder. No plug-in is loaded until it runs. */
export async function loadBatch(path: string): Promise<Batch> {
  const batch = await readJsonFile(path, { noun: 'batch file', mostMebibytes: 16, invalid, check });
  return withPaths(batch, (inner) => join(dirname(path), inner));
}

/** Checks a batch and writes it as JSON, with its relative paths rewritten to start from the file's folder. */
export async function saveBatch(batch: Batch, path: string): Promise<void> {
  check(batch);
  const portable = withPaths(batch, (inner) => relative(dirname(resolve(path)), inner).replaceAll(sep, '/') || '.');
  await writeAtomically(path, Buffer.from(`${JSON.stringify(portable, null, 2)}\n`));
}
