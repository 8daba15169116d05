import { resolve } from 'node:path';
import { ownCopy, snapshotPieces, unpackSnapshot } from '../../model/snapshot/container.js';
import { migrate } from '../../model/snapshot/migrate.js';
import { storeFiles } from '../files/model-files.js';
import { realPathOf } from '../files/real-path.js';
import { writeAtomically } from '../files/write-atomically.js';
import type { CheckedBatch } from './batch.js';

/** Saves a job's snapshot with a note of its quote file, which the job never knew, so that `update` finds new bars. */
export function writeModelFile(path: string, snapshot: Uint8Array, quotes: string, batch: CheckedBatch) {
  const document = migrate(unpackSnapshot(ownCopy(snapshot))) as object;
  const source = batch.portfolio
    ? { portfolio: { sources: batch.files.map((file) => resolve(file)), securities: [] } }
    : { quotes: resolve(quotes) };
  const files = storeFiles({ ...source, quoteOptions: batch.quotes, revisionsAcceptedTo: 0 }, realPathOf(path));
  const layout = batch.layout && JSON.stringify(batch.layout);
  return writeAtomically(path, snapshotPieces({ ...document, files, layout }));
}
