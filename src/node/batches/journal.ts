import { randomUUID } from 'node:crypto';
import { appendFileSync, closeSync, fsyncSync, openSync } from 'node:fs';
import { readFile, truncate } from 'node:fs/promises';
import * as z from 'zod';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fileError } from '../files/file-error.js';
import { systemCodeOf } from '../files/quotes/quote-text.js';
import { removeIfPossible } from '../files/retry.js';
import { digestOf, digestSchema, type FinalValues, finalValuesSchema } from './job.js';

const FORMAT = 'adaptive-market batch progress';
const HEADER_START = `{"format":"${FORMAT}"`;
const LINE_FEED = 10;

const headerSchema = z.strictObject({ format: z.literal(FORMAT), id: digestSchema, seed: z.int() });
const entrySchema = z.union([
  z.strictObject({ job: digestSchema, final: finalValuesSchema }),
  z.strictObject({ job: digestSchema, modelFile: z.string() }),
]);
type Entry = z.infer<typeof entrySchema>;

function parseLine<Schema extends z.ZodType>(schema: Schema, line: Buffer | undefined): z.output<Schema> | undefined {
  try {
    return schema.parse(JSON.parse(String(line)));
  } catch {
    return undefined;
  }
}

/** The lines that have their end. A kill can cut the last one short. */
function wholeLines(bytes: Buffer): Buffer[] {
  const lines = [];
  for (let start = 0, end = bytes.indexOf(LINE_FEED); end >= 0; end = bytes.indexOf(LINE_FEED, start)) {
    lines.push(bytes.subarray(start, end));
    start = end + 1;
  }
  return lines;
}

/**
 * What a batch has done so far, as lines of JSON that are only ever added to. Jobs are known by their digests, so a
 * result is reused only for the very same quotes, settings and code. A damaged line costs one job's time.
 */
export class Journal {
  private readonly finals = new Map<string, FinalValues>();
  private readonly modelFiles = new Map<string, string>();
  private file: { path: string; descriptor: number } | undefined;

  private constructor(
    /** Tells this batch from others on a queue, and stays when it resumes. */
    readonly id: string,
    /** The seed with which the batch first started. */
    readonly seed: number,
  ) {}

  /** With no path, nothing is kept. */
  static async open(path: string | undefined, seed: number): Promise<Journal> {
    const fresh = { format: FORMAT, id: digestOf(randomUUID()), seed };
    if (path === undefined) return new Journal(fresh.id, seed);
    const bytes = await readFile(path).catch((error: unknown) => {
      if (systemCodeOf(error) === 'ENOENT') return Buffer.alloc(0);
      throw fileError('read', path, error);
    });
    if (!HEADER_START.startsWith(bytes.toString('utf8', 0, HEADER_START.length))) {
      const message = `${path} is not a batch's progress file. Move it away, or choose another progress file.`;
      throw new AdaptiveMarketError('BATCH_PROGRESS_INVALID', message);
    }
    const [firstLine, ...lines] = wholeLines(bytes);
    const header = parseLine(headerSchema, firstLine);
    const journal = new Journal((header ?? fresh).id, (header ?? fresh).seed);
    for (const line of header ? lines : []) journal.learn(parseLine(entrySchema, line));
    try {
      if (bytes.length > 0) await truncate(path, header ? bytes.lastIndexOf(LINE_FEED) + 1 : 0);
      journal.file = { path, descriptor: openSync(path, 'a') };
    } catch (error) {
      throw fileError('write', path, error);
    }
    if (!header) journal.append(fresh);
    return journal;
  }

  finalOf(job: string): FinalValues | undefined {
    return this.finals.get(job);
  }

  /** The job that last set out to write a model's file: the model, or its history. */
  writerOf(modelFile: string): string | undefined {
    return this.modelFiles.get(modelFile);
  }

  /** A note of a file comes before the file is written, and is on the disk by then. */
  note(entry: Entry): void {
    this.append(entry, !('final' in entry));
    this.learn(entry);
  }

  /** Keeps the file only if there is something to resume from. */
  async close(isFinished: boolean): Promise<void> {
    if (!this.file) return;
    const { path, descriptor } = this.file;
    this.file = undefined;
    closeSync(descriptor);
    if (isFinished || this.finals.size + this.modelFiles.size === 0) await removeIfPossible(path);
  }

  private learn(entry: Entry | undefined): void {
    if (!entry) return;
    if ('final' in entry) this.finals.set(entry.job, entry.final);
    else this.modelFiles.set(entry.modelFile, entry.job);
  }

  private append(line: object, sync = false): void {
    if (!this.file) return;
    try {
      appendFileSync(this.file.descriptor, Buffer.from(`${JSON.stringify(line)}\n`));
      if (sync) fsyncSync(this.file.descriptor);
    } catch (error) {
      throw fileError('write', this.file.path, error);
    }
  }
}
