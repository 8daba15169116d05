import type { ErrorCode } from '../core/errors.js';
import type { Signal } from '../signals/signal.js';
import type { Verdict } from '../verdict/verdict.js';
import type { Headline } from './headline.js';

/** One model of a batch. */
export interface BatchModel {
  /** The quote file's name, the number of the combination if there is a grid, and the run number: `spy_g2_0`. */
  model: string;
  /** The path of its quote file. For a portfolio, that of its table or folder, or words for several. */
  file: string;
  /** Its run number. */
  run: number;
  /** The batch's seed plus the run number. */
  seed: number;
  /** Its value of each setting in the grid. */
  grid: Record<string, unknown>;
}

/** How a model ended. */
export interface BatchRow extends BatchModel {
  /** Its last bar, counting from 1 with the warm-up included. */
  bar: number;
  /** That bar's time, in epoch milliseconds. */
  time: number;
  /** Minutes by which the market's wall clock was then ahead of UTC. */
  utcOffset: number;
  /** Whether its simulator lost all its wealth. Figures such as volatility, Sharpe ratio and alpha then have no value. */
  ruined: boolean;
  /** Its verdict in short, with the number of the batch's models as its trials. */
  verdict: Pick<Verdict, 'finding' | 'sentence' | 'cautions' | 'trials'>;
  /**
   * What it advises, and whether that has paid.
   * @internal
   */
  headline: Headline;
  /** The final value of each series, by column name; undefined where it has none. */
  values: Record<string, number | Signal | undefined>;
}

/** A model that could not be run to its end. */
export interface BatchFailure extends BatchModel {
  /** The error's stable identifier. */
  code: ErrorCode;
  /** The place, cause and remedy. */
  message: string;
}

/** One column's final values across the seeds of one file and combination. */
export interface BatchSummary {
  /** The path of the quote file. */
  file: string;
  /** The value of each setting in the grid. */
  grid: Record<string, unknown>;
  /** The column's name. A signal counts as 1 when long, 0 when in cash and -1 when short. */
  series: string;
  /** The runs that have a value. With none, the statistics are undefined. */
  runs: number;
  /** The runs of this file and combination whose simulator was ruined, whether or not they have a value. */
  ruined: number;
  /** The mean of the values. */
  mean: number | undefined;
  /** Their sample standard deviation. It takes two runs. */
  standardDeviation: number | undefined;
  /** The lowest. */
  min: number | undefined;
  /** Their median. */
  median: number | undefined;
  /** The highest. */
  max: number | undefined;
}

/** What a batch gave. Every list is in input order: by file, then combination, then run. */
export interface BatchResult {
  /** The seed that was given or drawn. */
  seed: number;
  /** Only in a batch of portfolios: their securities. */
  symbols?: string[];
  /** One for each model that ended. */
  rows: BatchRow[];
  /** One for each model that did not. */
  failures: BatchFailure[];
  /** The rows' values across seeds. */
  summary: BatchSummary[];
  /** What was skipped or looks suspect in the quote files, each once. */
  warnings: string[];
  /** How many rows were taken over from an interrupted run. */
  resumed: number;
}

/** How far a batch has come, in models. */
export interface BatchProgress {
  /** Those that have ended, failed and resumed ones included. */
  done: number;
  /** Those that have failed. */
  failed: number;
  /** All. */
  total: number;
}

/** The same for the runs of one file and one combination of settings. */
export function groupOf({ file, grid }: Pick<BatchModel, 'file' | 'grid'>): string {
  return JSON.stringify([file, grid]);
}

export function describeRuin(ruined: number, runs: number): string {
  return `${ruined} of ${runs} ruined. A figure with fewer runs may leave these out, and then flatters the rest.`;
}
