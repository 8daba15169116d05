import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, Option } from 'commander';
import type { Batch } from '../../node/batches/batch.js';
import { saveBatch } from '../../node/batches/batch-file.js';
import { progressFileOf } from '../../node/batches/outputs.js';
import { runBatch } from '../../node/batches/run-batch.js';
import { runQueuedBatch } from '../../queue/run-queued-batch.js';
import type { BatchResult } from '../../report/batch-result.js';
import { addBatchOptions, type BatchFlags, batchFrom } from '../batch-options.js';
import { EXIT, misuse } from '../exit-codes.js';
import { batchJson, formatBatch, formatFailures } from '../format-batch.js';
import { checkReportPath, type ReportFlags, reportOption, writeReport } from '../report-option.js';
import { wholeNumber } from '../settings-options.js';
import { notify, print, progressBar, untilInterrupted } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market batch quotes --runs 20 --seed 1 --export results.csv
  adaptive-market batch "quotes/s*.csv" --grid "preset=classic,trader"
  adaptive-market batch quotes --portfolio --grid "sizing.rebalance=week,month"
  adaptive-market batch spy.csv --runs 3 --histories runs --pause-at-end
  adaptive-market batch --batch-file nightly.json --redis redis://host:6379

To resume an interrupted batch, give the same command again.
Adaptive Modeler's switches work too:
  adaptive-market /C:20 quotes /RunBars:1000 /E:results.csv`;

interface Flags extends BatchFlags, ReportFlags {
  saveBatch?: string;
  json?: boolean;
  pauseAtEnd?: boolean;
  threads?: number;
  redis?: string;
  queue?: string;
}

/** Gives no result if Ctrl-C or a request to terminate stops it. */
async function runUnlessStopped(
  batch: Batch,
  { threads, redis, queue }: Flags,
  signal: AbortSignal,
): Promise<BatchResult | undefined> {
  const progress = progressBar('models');
  const watch = { signal, onProgress: progress.update };
  const onNotice = (message: string) => {
    progress.stop();
    notify(message);
  };
  try {
    return await (redis === undefined
      ? runBatch(batch, { ...watch, threads })
      : runQueuedBatch(batch, { ...watch, redis, queue, onNotice }));
  } catch (error) {
    if (error !== signal.reason) throw error;
    return undefined;
  } finally {
    progress.stop();
  }
}

async function runAndTell(batch: Batch, flags: Flags, canResume: boolean): Promise<void> {
  const result = await untilInterrupted((signal) => runUnlessStopped(batch, flags, signal));
  if (!result) {
    const advice = canResume
      ? 'Give the same command again to resume.'
      : 'A batch can resume only if it has --export, --summary, --histories, --save-models or --progress-file.';
    notify(`Interrupted. ${advice}`);
    process.exitCode = EXIT.interrupted;
    return;
  }
  for (const warning of result.warnings) notify(`Warning: ${warning}`);
  print(flags.json ? batchJson(result) : formatBatch(result));
  formatFailures(result.failures).forEach(notify);
  if (result.failures.length > 0) process.exitCode = EXIT.failed;
  await writeReport(flags, result);
  if (flags.pauseAtEnd && result.rows.length > 0)
    await (await import('../pause-models.js')).pauseModels(batch, result.rows);
}

async function act(files: string[], flags: Flags): Promise<void> {
  if (flags.queue !== undefined && flags.redis === undefined) {
    throw misuse('--queue names a queue on Redis. Add --redis URL.');
  }
  const batch = await batchFrom(files, flags);
  if (flags.saveBatch !== undefined) {
    await saveBatch(batch, flags.saveBatch);
    notify(`Saved. Run it with: adaptive-market batch --batch-file ${flags.saveBatch}`);
    return;
  }
  if (flags.layout !== undefined && batch.saveModels === undefined && !flags.pauseAtEnd) {
    throw misuse('--layout is for models that are kept. Add --save-models FOLDER or --pause-at-end.');
  }
  if (flags.pauseAtEnd && batch.portfolio) {
    const message = 'A portfolio has no dashboard to pause in. Use --report FILE or --save-models FOLDER.';
    throw misuse(message);
  }
  await checkReportPath(flags, [batch.export, batch.summary]);
  const canResume = progressFileOf(batch) !== undefined;
  if (!flags.pauseAtEnd || batch.saveModels !== undefined) return runAndTell(batch, flags, canResume);
  // Models come back from threads and workers only as files.
  const saveModels = await mkdtemp(join(tmpdir(), 'adaptive-market-'));
  await runAndTell({ ...batch, saveModels }, flags, canResume).finally(() =>
    rm(saveModels, { recursive: true, force: true }),
  );
}

export function batchCommand(): Command {
  const command = new Command('batch')
    .description('Run many models or portfolios, over files, seeds and a grid of settings, and sum up their results.')
    .argument(
      '[files...]',
      'Quote files, folders of them, or paths with the wildcards * and ?. A layout file among them sets --layout and --series.',
    )
    .option('--json', 'Print JSON, with a row for each model.')
    .addOption(reportOption())
    .option('--pause-at-end', 'Then show each model in a dashboard, paused where it ended, until Ctrl-C.')
    .option('--save-batch <file>', 'Write the batch to a JSON file instead of running it.')
    .addOption(
      new Option('--threads <count>', 'Models at a time; 0 for no threads. Default: one for each core.')
        .argParser(wholeNumber(0))
        .conflicts('redis'),
    )
    .option('--redis <url>', 'Run the models on the workers of this Redis server.')
    .option('--queue <name>', "The workers' queue. Default: batches.")
    .addHelpText('after', EXAMPLES);
  return addBatchOptions(command).action(act);
}
