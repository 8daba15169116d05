import * as z from 'zod';
import type { Forecaster } from '../../model/forecaster.js';
import type { Settings } from '../../model/settings.js';
import type { QuoteInput } from '../../quotes/quote-source.js';
import { warningList } from '../../report/readings.js';

/** The options of `serveDashboard`. */
export interface DashboardOptions {
  /**
   * The bars that the page runs, pauses and steps through. Those that the model has had already are passed over. Left
   * out, the page only watches while you feed the model.
   */
  bars?: QuoteInput;
  /** Whether to wait for Run or Step before taking a bar. Default: false. */
  paused?: boolean;
  /** The port on 127.0.0.1. Default: a free one. */
  port?: number;
  /** The page's heading, such as the name of the quote file. */
  title?: string;
  /** How many models were tried in order to arrive at this one. The verdict adds those made from the page. Default: 1. */
  trials?: number;
  /**
   * `overview`, `tutorial`, `mine` for the one that you kept from the Layout menu, or the parsed JSON of a layout file.
   * Default: the one saved with the model, or `overview`.
   */
  layout?: 'overview' | 'tutorial' | 'mine' | object;
  /** What the page and its report must say first, such as the `warnings` of `readQuotes`. */
  warnings?: readonly (string | { message: string })[];
  /** The file that the page's Save writes. Left out, Save is a download. */
  savePath?: string;
  /** Lets the page start again with other settings. It needs `bars` as an array. */
  createModel?: (settings: Settings) => Forecaster;
}

export const dashboardOptions = z
  .strictObject({
    bars: z.custom<QuoteInput>().optional(),
    paused: z.boolean().default(false),
    port: z.int().min(0).max(65_535).default(0),
    title: z.string().default('adaptive-market'),
    trials: z.int().min(1).default(1),
    layout: z
      .union(
        [z.enum(['overview', 'tutorial', 'mine']), z.looseObject({})],
        'expected "overview", "tutorial", "mine" or a layout',
      )
      .optional(),
    warnings: warningList,
    savePath: z.string().min(1).optional(),
    createModel: z
      .custom<NonNullable<DashboardOptions['createModel']>>(
        (value) => typeof value === 'function',
        'expected a function',
      )
      .optional(),
  })
  .refine(({ createModel, bars }) => !createModel || Array.isArray(bars), {
    path: ['createModel'],
    error: 'it needs `bars` as an array, to give them to a new model',
  });

export type ResolvedOptions = z.output<typeof dashboardOptions>;
