import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import * as z from 'zod';
import manifest from '../../../package.json' with { type: 'json' };
import { AdaptiveMarketError, type ErrorCode, messageOf } from '../../core/errors.js';
import type { Payoff } from '../../report/figures/payoff.js';
import { seriesColumns } from './batch.js';

const group = z.record(z.string(), z.unknown());

export const digestSchema = z.string().regex(/^[0-9a-f]{64}$/);

export function digestOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/**
 * Everything that decides one model's result. It is JSON and holds no path: quotes and plug-ins are known by the
 * digests of their content. So any machine can run it, and equal jobs have equal results.
 */
export const jobSchema = z.strictObject({
  version: z.string(),
  model: z.string(),
  /** Whether it is a portfolio, whose quotes are packed securities. */
  portfolio: z.literal(true).optional(),
  quotesDigest: digestSchema,
  quoteOptions: group,
  settings: group,
  bars: z.int().min(1).optional(),
  series: seriesColumns,
  plugins: z.array(z.strictObject({ name: z.string(), digest: digestSchema })),
  wantsSnapshot: z.boolean(),
  /** Whether the snapshot must have the series at every bar. */
  wantsHistory: z.literal(true).optional(),
  /** For the verdict. */
  trials: z.int().min(1),
});
export type Job = z.infer<typeof jobSchema>;

export const finalValuesSchema = z.strictObject({
  bar: z.int(),
  time: z.number(),
  utcOffset: z.number(),
  ruined: z.boolean().default(false),
  verdict: z.strictObject({
    finding: z.enum(['skill', 'fadedSkill', 'noEvidence', 'tooFewBars']),
    sentence: z.string(),
    cautions: z.array(z.strictObject({ code: z.string(), message: z.string() })).readonly(),
    trials: z.int(),
  }),
  headline: z.strictObject({
    preset: z.string(),
    from: z.string().nullable(),
    to: z.string().nullable(),
    advice: z.string(),
    caution: z.strictObject({ code: z.string(), message: z.string() }).nullable(),
    payoff: z.custom<Payoff | null>((payoff) => typeof payoff === 'object'),
  }),
  /** In the order of the columns, with null for no value. */
  values: z.array(z.union([z.number(), z.enum(['long', 'short', 'cash']), z.null()])),
  warnings: z.array(z.string()),
  /** Warnings that many files share, and that are given once, with no file's name. */
  notes: z.array(z.string()).optional(),
});
export type FinalValues = z.infer<typeof finalValuesSchema>;

export const failureSchema = z.strictObject({
  code: z.custom<ErrorCode>((code) => typeof code === 'string' && /^[A-Z_]+$/.test(code)),
  message: z.string(),
});
export type Failure = z.infer<typeof failureSchema>;

export type JobOutcome = { final: FinalValues; snapshot?: Uint8Array } | { failure: Failure };

/** A place where jobs run. */
export interface JobRunner {
  /** How many jobs it should be given at a time. */
  readonly capacity: number;
  /** A job that fails is an outcome. It rejects only if no job can be run any more. */
  run(job: Job, quotes: Uint8Array): Promise<JobOutcome>;
  /** Gives up the jobs that it still has, whose promises then reject. */
  close(): Promise<void>;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof AdaptiveMarketError) return { code: error.code, message: error.message };
  const message = `The model stopped with an error (${messageOf(error)}). If it has plug-ins, look there first.`;
  return { code: 'BATCH_JOB_FAILED', message };
}

/** Results are the same only within a version, so it is part of every job. */
export const VERSION: string = manifest.version;

export interface KnownPlugin {
  readonly path: string;
  readonly name: string;
  /** Of the module's own text, whatever its line ends. What it imports is not covered. */
  readonly digest: string;
}

export function identifyPlugins(paths: readonly string[]): Promise<KnownPlugin[]> {
  const identify = async (path: string) => {
    const text = await readFile(path, 'utf8').catch((cause: unknown) => {
      const message = `Cannot read the plug-in ${path} (${messageOf(cause)}). Give the path of the module's file.`;
      throw new AdaptiveMarketError('BATCH_PLUGIN_UNREADABLE', message, { cause });
    });
    return { path: resolve(path), name: basename(path), digest: digestOf(text.replaceAll('\r\n', '\n')) };
  };
  return Promise.all(paths.map(identify));
}
