import * as z from 'zod';
import { validate } from '../../core/validate.js';
import { MOST_BARS_AHEAD } from '../../forecast/outlook/outlook.js';
import type { EnsembleMember } from '../../model/ensemble.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import type { OrderPlan } from '../../simulation/orders.js';
import type { BatchResult } from '../batch-result.js';
import { checkModel, warningList } from '../readings.js';
import { batchReport } from './batch-report.js';
import { modelReport } from './model-report.js';
import { portfolioReport } from './portfolio-report.js';

/** The options of `renderReport`. */
export interface ReportOptions {
  /** The page's heading, such as the name of the quote file. */
  title?: string;
  /** How many models were tried in order to arrive at this one, which the verdict allows for. Default: 1. */
  trials?: number;
  /** A span for the outlook besides 5, 21 and 63 bars. A portfolio's securities are shown for it, or else for 21. */
  ahead?: number;
  /** What `orders` gave for your own account. Add `isTradeDue: true` if a trade from an earlier bar is still to be made. */
  orders?: OrderPlan & { isTradeDue?: boolean };
  /** What the reader must know first, such as the `warnings` of `readQuotes`. The verdict's cautions are added. */
  warnings?: readonly (string | { message: string })[];
}

const order = z.object({
  symbol: z.string(),
  quantity: z.number(),
  price: z.number(),
  cost: z.number(),
  staleSince: z.number().optional(),
});

const reportOptions = z.strictObject({
  title: z.string().optional(),
  trials: z.int().min(1).optional(),
  ahead: z.int().min(1).max(MOST_BARS_AHEAD).optional(),
  orders: z.object({ orders: z.array(order), cash: z.number(), isTradeDue: z.boolean().optional() }).optional(),
  warnings: warningList,
});

function isBatchResult(subject: unknown): subject is BatchResult {
  const { rows, summary, failures, warnings } = (subject ?? {}) as Partial<BatchResult>;
  return [rows, summary, failures, warnings].every(Array.isArray);
}

/**
 * Gives one HTML page that needs no other file and runs no script. For a model or an ensemble, it holds the verdict and
 * the figures behind it; for a portfolio, also each security's weight, risk and profit; for what `runBatch` gave, the spread across seeds.
 */
export function renderReport(
  subject: Forecaster | EnsembleMember | Portfolio | BatchResult,
  options: ReportOptions = {},
): string {
  const { title, trials, ...given } = validate(reportOptions, options, {
    code: 'DASHBOARD_INVALID_OPTION',
    noun: 'report option',
  });
  const heading = (kind: string) => ({ title: title ?? `${kind} report`, ...given });
  if (isBatchResult(subject)) return batchReport(subject, heading('Batch'));
  if (subject instanceof Portfolio) return portfolioReport(subject, subject.verdict({ trials }), heading('Portfolio'));
  checkModel(subject, 'renderReport');
  return modelReport(subject, subject.verdict({ trials }), heading('Model'));
}
