import { existsSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { AdaptiveMarketError } from '../../core/errors.js';
import { MAX_FILE_BYTES } from '../../quotes/limits.js';
import type { BatchFailure, BatchModel, BatchProgress, BatchRow } from '../../report/batch-result.js';
import { refuseAdaptiveModelerFile } from '../files/file-error.js';
import { nameOfPath, readFailure } from '../files/quotes/quote-text.js';
import { digestOf, type Failure, failureOf, type Job, type JobOutcome, type JobRunner, VERSION } from './job.js';
import type { Journal } from './journal.js';
import { writeHistoryFile, writeModelFile } from './model-outputs.js';
import { historyFileOf, modelFileOf } from './outputs.js';
import type { Plan, PlannedModel } from './plan.js';

/** No further file is read while the files of running jobs take so much memory. */
const MOST_HELD_BYTES = 512 * 1024 * 1024;

export interface Watch {
  signal?: AbortSignal;
  onProgress?: (progress: BatchProgress) => void;
}

/** What became of one model. */
export type Ending = { row: BatchRow; warnings: string[]; isResumed: boolean } | { failure: BatchFailure };

interface QuoteFile {
  readonly bytes: Uint8Array;
  readonly digest: string;
}

async function readQuoteFile(path: string): Promise<QuoteFile | Failure> {
  try {
    refuseAdaptiveModelerFile(path);
    if ((await stat(path)).size > MAX_FILE_BYTES) {
      const message = `It is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MiB. Split it.`;
      throw new AdaptiveMarketError('QUOTE_FILE_TOO_LARGE', message);
    }
    const bytes = await readFile(path);
    return { bytes, digest: digestOf(bytes) };
  } catch (error) {
    return failureOf(readFailure(nameOfPath(path), error));
  }
}

/** A job knows its quotes only as bytes, so its messages get the file's name here. */
function placed(file: string, message: string): string {
  const name = nameOfPath(file);
  if (message.startsWith(name)) return message;
  const [, line = '', rest = message] = /^the bytes(, line \d+)?: (.*)$/s.exec(message) ?? [];
  return `${name}${line}: ${rest}`;
}

/** Hands a plan's jobs to a runner, a file at a time, and keeps their endings in input order. */
export class Dispatcher {
  private readonly endings: Ending[] = [];
  private readonly running = new Map<Promise<void>, QuoteFile>();
  private readonly progress: BatchProgress;
  private halt: { reason: unknown } | undefined;
  private wake = () => {};

  constructor(
    private readonly plan: Plan,
    private readonly seed: number,
    private readonly journal: Journal,
    private readonly runner: JobRunner,
    private readonly watch: Watch,
  ) {
    this.progress = { done: 0, failed: 0, total: plan.total };
  }

  /** Closes the runner. However it ends, nothing is being written any more by then. */
  async run(): Promise<Ending[]> {
    const { signal, onProgress } = this.watch;
    const abort = () => this.stop(signal?.reason);
    signal?.addEventListener('abort', abort);
    try {
      signal?.throwIfAborted();
      onProgress?.({ ...this.progress });
      let index = 0;
      for (const { file, models } of this.plan.files) {
        await this.until(() => this.heldBytes() < MOST_HELD_BYTES);
        const packed = this.plan.portfolio?.bytes;
        const quotes = packed ? { bytes: packed, digest: digestOf(packed) } : await readQuoteFile(file);
        for (const model of models) {
          await this.until(() => this.running.size < this.runner.capacity);
          this.start(index++, file, model, quotes);
        }
      }
      await this.until(() => this.running.size === 0);
      return this.endings;
    } finally {
      signal?.removeEventListener('abort', abort);
      await this.runner.close();
      await Promise.all(this.running.keys());
    }
  }

  private heldBytes(): number {
    return [...new Set(this.running.values())].reduce((sum, { bytes }) => sum + bytes.length, 0);
  }

  private stop(reason: unknown): void {
    this.halt ??= { reason };
    this.wake();
  }

  private async until(isReady: () => boolean): Promise<void> {
    while (!this.halt && !isReady()) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    if (this.halt) throw this.halt.reason;
  }

  private start(index: number, file: string, planned: PlannedModel, quotes: QuoteFile | Failure): void {
    const { run, combination } = planned;
    const model = { model: planned.model, file, run, seed: this.seed + run, grid: { ...combination.values } };
    if ('code' in quotes) {
      this.end(index, model, { failure: quotes });
      return;
    }
    const job = this.jobOf(model, combination.settings, quotes);
    const { trials, ...work } = job;
    const key = digestOf(JSON.stringify(work));
    const ownFiles = [modelFileOf, historyFileOf].flatMap((fileOf) => fileOf(this.plan.batch, model.model) ?? []);
    const noted = this.journal.finalOf(key);
    // A verdict that allowed for more models than there are now is only the stricter for it.
    const final = noted && noted.verdict.trials >= trials ? noted : undefined;
    if (final && ownFiles.every((path) => this.journal.writerOf(path) === key && existsSync(path))) {
      this.end(index, model, { final }, true);
      return;
    }
    const task: Promise<void> = this.runner
      .run(job, quotes.bytes)
      .then(async (outcome) => {
        await this.keep(key, outcome, model);
        this.end(index, model, outcome);
      })
      .catch((error: unknown) => this.stop(error))
      .finally(() => {
        this.running.delete(task);
        this.wake();
      });
    this.running.set(task, quotes);
  }

  private jobOf({ model, seed }: BatchModel, settings: Job['settings'], quotes: QuoteFile): Job {
    const { batch, series, plugins, total } = this.plan;
    return {
      version: VERSION,
      model,
      ...(batch.portfolio && { portfolio: true }),
      quotesDigest: quotes.digest,
      quoteOptions: batch.quotes,
      settings: { ...settings, seed },
      bars: batch.bars,
      series,
      plugins: plugins.map(({ name, digest }) => ({ name, digest })),
      wantsSnapshot: (batch.saveModels ?? batch.histories) !== undefined,
      ...(batch.histories !== undefined && { wantsHistory: true }),
      trials: total,
    };
  }

  /** Failures are not noted, so a batch that resumes tries them again. */
  private async keep(job: string, outcome: JobOutcome, { model, file }: BatchModel): Promise<void> {
    if ('failure' in outcome) return;
    const { batch } = this.plan;
    const [modelFile, historyFile] = [modelFileOf(batch, model), historyFileOf(batch, model)];
    if (modelFile !== undefined && outcome.snapshot) {
      this.journal.note({ job, modelFile });
      await writeModelFile(modelFile, outcome.snapshot, file, batch);
    }
    if (historyFile !== undefined && outcome.snapshot) {
      this.journal.note({ job, modelFile: historyFile });
      await writeHistoryFile(historyFile, outcome.snapshot, this.plan);
    }
    this.journal.note({ job, final: outcome.final });
  }

  private end(index: number, model: BatchModel, outcome: JobOutcome, isResumed = false): void {
    if ('failure' in outcome) {
      const { code, message } = outcome.failure;
      this.endings[index] = { failure: { ...model, code, message: placed(model.file, message) } };
      this.progress.failed++;
    } else {
      const { values, warnings, notes = [], ...lastBar } = outcome.final;
      const named = Object.fromEntries(this.plan.labels.map((label, column) => [label, values[column] ?? undefined]));
      const row = { ...model, ...lastBar, values: named };
      const told = [...warnings.map((warning) => placed(model.file, warning)), ...notes];
      this.endings[index] = { row, warnings: told, isResumed };
    }
    this.progress.done++;
    if (!this.halt) this.watch.onProgress?.({ ...this.progress });
  }
}
