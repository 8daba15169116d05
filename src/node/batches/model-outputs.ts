import { resolve } from 'node:path';
import type { SeriesColumn } from '../../dataseries/series-access.js';
import { Model } from '../../model/model.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { ownCopy, snapshotPieces, unpackSnapshot } from '../../model/snapshot/container.js';
import { migrate } from '../../model/snapshot/migrate.js';
import { csvText, SeriesCsv } from '../files/export/csv-text.js';
import { storeFiles } from '../files/model-files.js';
import { realPathOf } from '../files/real-path.js';
import { writeAtomically } from '../files/write-atomically.js';
import type { CheckedBatch } from './batch.js';
import type { Plan } from './plan.js';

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

/** Rows become text so many at a time, so that a long history is never one huge string. */
const ROWS_PER_PIECE = 5000;

/** Writes the batch's series at every bar of a job's model, as `run --export` would. */
export async function writeHistoryFile(path: string, snapshot: Uint8Array, plan: Plan): Promise<void> {
  const model = (plan.portfolio ? Portfolio : Model).restore(snapshot, plan.extensions);
  const csv = new SeriesCsv(model as Model, plan.series as SeriesColumn[], plan.batch.exportDates);
  const rows = [csv.header, ...csv.rows()];
  const pieces = [];
  for (let first = 0; first < rows.length; first += ROWS_PER_PIECE) {
    pieces.push(Buffer.from(await csvText(rows.slice(first, first + ROWS_PER_PIECE))));
  }
  await writeAtomically(path, pieces);
}
