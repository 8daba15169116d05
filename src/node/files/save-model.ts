import { type FileHandle, open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { AdaptiveMarketError } from '../../core/errors.js';
import { showValue } from '../../core/validate.js';
import { Ensemble } from '../../model/ensemble.js';
import type { Extensions } from '../../model/extensions.js';
import { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { checkHeader, HEADER_BYTES, hasMagicNumber, snapshotPieces } from '../../model/snapshot/container.js';
import { readDocument } from '../../model/snapshot/document.js';
import { fileError, refuseAdaptiveModelerFile } from './file-error.js';
import { loadFiles, storeFiles } from './model-files.js';
import { realPathOf } from './real-path.js';
import { retryAccess } from './retry.js';
import { targetOf, writeAtomically } from './write-atomically.js';

/** One read takes less than 2 GiB. */
const PIECE_BYTES = 256 * 1024 * 1024;

function pathOf(path: string | URL): string {
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  if (typeof path === 'string' && path !== '') return path;
  throw new AdaptiveMarketError('USAGE_INVALID_PATH', `Expected the path of a model file, but got ${showValue(path)}.`);
}

/** What the file at `path` is to hold, as the model stands now. */
export function modelFileBytes(model: Forecaster | Portfolio, path: string): Uint8Array[] {
  const files = storeFiles(model.fileNotes.files, realPathOf(path));
  return snapshotPieces({ ...model.toDocument(), files, layout: model.fileNotes.layout });
}

/**
 * Saves a model, an ensemble or a portfolio as it stands at the call: it may step on while the file is written. The file holds the
 * old model or the new one at every moment, even if the process is killed.
 */
export async function saveModel(model: Pick<Forecaster, 'snapshot'>, path: string | URL): Promise<void> {
  if (!(model instanceof Forecaster || model instanceof Portfolio)) {
    throw new AdaptiveMarketError(
      'USAGE_INVALID_MODEL',
      `Expected a model and then a path, but got ${showValue(model)} first.`,
    );
  }
  const { barCount } = model;
  await writeAtomically(pathOf(path), modelFileBytes(model, pathOf(path)));
  model.fileNotes.savedBar = barCount;
}

async function readStart(file: FileHandle, length: number): Promise<Uint8Array> {
  const bytes = new Uint8Array(length);
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await file.read(bytes.subarray(filled, filled + PIECE_BYTES), { position: filled });
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return bytes.subarray(0, filled);
}

/** Refuses a path that a model cannot be saved to, or that holds something else, such as the quotes. */
export async function assertCanHoldModel(path: string): Promise<void> {
  await targetOf(path);
  const file = await open(path).catch(() => undefined);
  const start = file && (await readStart(file, HEADER_BYTES).finally(() => file.close()));
  if (!start?.length || hasMagicNumber(start)) return;
  throw new AdaptiveMarketError(
    'USAGE_SAVE',
    `Saving would write over ${path}, which is not a model. Choose another file, or remove it first.`,
  );
}

async function readSnapshot(path: string): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    checkHeader(await readStart(file, HEADER_BYTES), size);
    return await readStart(file, size);
  } finally {
    await file.close();
  }
}

/**
 * Opens the model, ensemble or portfolio in a file; tell which with `instanceof`, and in TypeScript write
 * `loadModel<Portfolio>` where you expect one. Pass the genes and series that it was made with.
 * Throws a `SNAPSHOT_…` error for a file that is cut short, altered or of a newer format.
 */
export function loadModel(path: string | URL, extensions?: Extensions): Promise<Model | Ensemble>;
/** The same, typed as the kind that you expect. */
export function loadModel<Kind extends Model | Ensemble | Portfolio>(
  path: string | URL,
  extensions?: Extensions,
): Promise<Kind>;
export async function loadModel(path: string | URL, extensions?: Extensions): Promise<Model | Ensemble | Portfolio> {
  const name = pathOf(path);
  refuseAdaptiveModelerFile(name);
  try {
    const bytes = await retryAccess(() => readSnapshot(name)).catch((error) =>
      Promise.reject(fileError('read', name, error)),
    );
    const document = readDocument(bytes);
    const model =
      document.kind === 'model'
        ? Model.fromDocument(document, extensions)
        : document.kind === 'ensemble'
          ? Ensemble.fromDocument(document, extensions)
          : Portfolio.fromDocument(document, extensions);
    if (document.files !== undefined) model.fileNotes.files = loadFiles(document.files, realPathOf(name));
    if (document.layout !== undefined) model.fileNotes.layout = document.layout;
    model.fileNotes.savedBar = model.barCount;
    return model;
  } catch (error) {
    if (!(error instanceof AdaptiveMarketError && error.code.startsWith('SNAPSHOT_'))) throw error;
    throw new AdaptiveMarketError(error.code, `${name}: ${error.message}`, { cause: error.cause });
  }
}
