import { existsSync } from 'node:fs';
import * as z from 'zod';
import { AdaptiveMarketError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import type { BatchProgress, BatchResult } from '../../report/batch-result.js';
import { listenerSchema } from '../files/quotes/text-source.js';
import type { Batch } from './batch.js';
import { checkExport, writeExport, writeSummary } from './csv-files.js';
import { Dispatcher, type Ending, type Watch } from './dispatch.js';
import type { JobRunner } from './job.js';
import { Journal } from './journal.js';
import { filesWritten, modelFileOf, prepareOutputs, progressFileOf, withLocks } from './outputs.js';
import { type Plan, planBatch } from './plan.js';
import { summarize } from './summary.js';
import { openThreadPool, threadCount } from './thread-pool.js';

/** The options of `runBatch`. None of them changes a result. */
export interface BatchOptions {
  /** How many models run at a time; 0 for one, on the calling thread. Default: one for each core. */
  threads?: number;
  /** Stops the batch, which then rejects with the signal's reason. Run it again to resume. */
  signal?: AbortSignal;
  /** Called at the start, and whenever a model ends. */
  onProgress?: (progress: BatchProgress) => void;
}

export const watchFields = {
  signal: z.custom<AbortSignal>((value) => value instanceof AbortSignal, 'expected an AbortSignal').optional(),
  onProgress: listenerSchema<BatchOptions['onProgress']>(),
};

const optionsSchema = z.strictObject({ threads: threadCount, ...watchFields });

type OpenRunner = (plan: Plan, batchId: string) => Promise<JobRunner>;

function resultOf(endings: readonly Ending[], { labels, portfolio }: Plan, seed: number): BatchResult {
  const ended = endings.filter((ending) => 'row' in ending);
  const rows = ended.map(({ row }) => row);
  return {
    seed,
    ...(portfolio && { symbols: portfolio.symbols }),
    rows,
    failures: endings.flatMap((ending) => ('failure' in ending ? [ending.failure] : [])),
    summary: summarize(rows, labels),
    warnings: [...new Set([portfolio, ...ended].flatMap((source) => source?.warnings ?? []))],
    resumed: ended.filter(({ isResumed }) => isResumed).length,
  };
}

/** A model may have been kept for years, so only those that this very batch wrote are replaced unasked. */
function checkModelFiles({ batch, files }: Plan, journal: Journal): void {
  if (batch.saveModels === undefined || batch.overwriteModels) return;
  for (const { model } of files.flatMap(({ models }) => models)) {
    const path = modelFileOf(batch, model);
    if (path === undefined || !existsSync(path) || journal.writerOf(path) !== undefined) continue;
    throw new AdaptiveMarketError(
      'BATCH_MODEL_EXISTS',
      `${path} exists. Choose another folder, raise firstRun (--first-run), or set overwriteModels (--overwrite-models).`,
    );
  }
}

async function writeTables(plan: Plan, { rows, summary, warnings }: BatchResult): Promise<void> {
  const { batch } = plan;
  try {
    if (batch.summary !== undefined) await writeSummary(batch.summary, plan, summary);
  } finally {
    const known = batch.export === undefined ? 0 : await writeExport(batch.export, plan, rows);
    const lacking = plan.labels.length - plan.exported.length;
    if (lacking > 0) {
      warnings.push(
        `${batch.export} goes on with its own columns, without ${lacking} of this batch's. For all, use a new file.`,
      );
    }
    if (known > 0) warnings.push(`${batch.export} has ${known} of the rows already, so they were not added again.`);
  }
}

async function carryOut(plan: Plan, openRunner: OpenRunner, watch: Watch): Promise<BatchResult> {
  const { batch } = plan;
  const journal = await Journal.open(progressFileOf(batch), plan.seed);
  let isFinished = false;
  try {
    checkModelFiles(plan, journal);
    await checkExport(plan);
    const seed = batch.settings.seed === undefined ? journal.seed : plan.seed;
    const runner = await openRunner(plan, journal.id);
    const result = resultOf(await new Dispatcher(plan, seed, journal, runner, watch).run(), plan, seed);
    // With no row to put in their place, earlier results stay.
    if (result.rows.length > 0) await writeTables(plan, result);
    isFinished = result.rows.length > 0;
    return result;
  } finally {
    await journal.close(isFinished);
  }
}

/** All of a batch but the running of its jobs. */
export async function conductBatch(batch: Batch, openRunner: OpenRunner, watch: Watch): Promise<BatchResult> {
  watch.signal?.throwIfAborted();
  const plan = await planBatch(batch);
  await prepareOutputs(plan.batch);
  return withLocks(filesWritten(plan.batch), () => carryOut(plan, openRunner, watch));
}

/**
 * Runs a model for each file, or a portfolio of them all, for each combination of settings and run number, on a pool of
 * threads. One that fails is listed in `failures`, and the others go on.
 * It rejects only for what concerns them all, such as a bad setting.
 */
export async function runBatch(batch: Batch, options: BatchOptions = {}): Promise<BatchResult> {
  const { threads, ...watch } = validate(optionsSchema, options, { code: 'BATCH_INVALID', noun: 'batch option' });
  const openRunner: OpenRunner = async ({ plugins, total }) => {
    const pool = await openThreadPool(Math.min(threads, total));
    const paths = plugins.map(({ path }) => path);
    // A second job waits for each thread, which so stays busy while the first one's model is being saved.
    const capacity = Math.max(1, 2 * threads);
    return { capacity, run: (job, quotes) => pool.run({ job, quotes, plugins: paths }), close: pool.close };
  };
  return conductBatch(batch, openRunner, watch);
}
