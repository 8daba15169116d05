import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { AdaptiveMarketError } from '../../../core/errors.js';
import type { ModelFiles } from '../../../model/file-notes.js';
import type { RunOptions } from '../../../model/run-bars.js';
import type { ModelLock } from '../../files/model-lock.js';
import { realPathOf } from '../../files/real-path.js';
import { modelFileBytes } from '../../files/save-model.js';
import { writeAtomically } from '../../files/write-atomically.js';
import { type ExportChoice, KeptExport } from '../kept-export.js';
import { type FeedPlan, listNames } from './plan-feed.js';

/** The notices that change what to hold. */
const URGENT_NOTICES = ['SIMULATOR_RUINED', 'SECURITY_ENDED'];

export interface PortfolioKeeping extends RunOptions, Pick<ModelFiles, 'quoteOptions'> {
  /** Absent for a portfolio that is not to be saved. */
  file?: { path: string; lock: ModelLock };
  sources: readonly string[];
  /** Left out, the portfolio's own export goes on; false ends it. */
  export?: ExportChoice | false;
  onWarning(message: string): void;
  onNote(message: string): void;
}

/** Standard input and pipes cannot be read again. A link to the latest download stays a link. */
function lastingSources(sources: readonly string[]): string[] | undefined {
  const isPassing = (path: string) =>
    path === '-' || path.startsWith('/dev/') || statSync(path, { throwIfNoEntry: false })?.isFIFO();
  if (sources.some(isPassing)) return undefined;
  return sources.map((path) => resolve(path)).map((path) => join(realPathOf(dirname(path)), basename(path)));
}

function openExport({ portfolio }: FeedPlan, { file, export: asked, onWarning }: PortfolioKeeping) {
  if (asked && file && realPathOf(asked.path) === realPathOf(file.path)) {
    throw new AdaptiveMarketError(
      'USAGE_EXPORT',
      `${asked.path} cannot hold both the portfolio and the export. Choose another file.`,
    );
  }
  if (asked === false) return undefined;
  return KeptExport.open(portfolio, { asked, noted: portfolio.fileNotes.files?.export, onWarning });
}

/** The rows come first, so a kill can leave the export ahead of the portfolio, which the next run puts right, but never behind. */
async function write({ portfolio, notes }: FeedPlan, keeping: PortfolioKeeping, exported: KeptExport | undefined) {
  const { file, quoteOptions, onWarning } = keeping;
  file?.lock.assertHeld();
  exported?.flush();
  const sources = lastingSources(keeping.sources) ?? portfolio.fileNotes.files?.portfolio?.sources ?? [];
  const files = {
    quoteOptions,
    revisionsAcceptedTo: 0,
    portfolio: { sources, securities: notes },
    export: exported?.note,
  };
  portfolio.fileNotes.files = files;
  const bytes = file && modelFileBytes(portfolio, file.path);
  // Each file is written whatever becomes of the other.
  const failures: unknown[] = [];
  await exported?.publish({ isFinal: true, isLast: true }).catch((error) => failures.push(error));
  if (file && bytes) await writeAtomically(file.path, bytes).catch((error) => failures.push(error));
  if (failures.length > 1 && failures[0] instanceof AdaptiveMarketError) onWarning(failures[0].message);
  if (failures.length > 0) throw failures.at(-1);
}

/**
 * Steps a portfolio through a plan, exports and saves. What is saved stops at the last step that every file has reached,
 * so that a file which is a day late still gets its bar into that day's step. The portfolio itself goes on to the end.
 */
export async function feedPortfolio(plan: FeedPlan, keeping: PortfolioKeeping): Promise<void> {
  const { portfolio, settled, unsettled } = plan;
  const { file, signal, onProgress, onWarning } = keeping;
  const { barCount } = portfolio;
  const exported = await openExport(plan, keeping);
  try {
    if (exported?.isNew && !keeping.export)
      onWarning(`${exported.note.path} is gone or empty. It starts again with the new rows.`);
    await portfolio.run(file ? settled : settled.concat(unsettled), { signal, onProgress });
    await write(plan, keeping, exported);
  } finally {
    exported?.close();
  }
  if (file && unsettled.length > 0) {
    for (const step of unsettled) portfolio.step(step);
    const count = unsettled.length === 1 ? 'the last bar' : `some of the last ${unsettled.length} bars`;
    keeping.onNote(
      `The quotes of ${listNames(plan.awaited)} lack ${count}. The advice goes on without them, but is saved and exported only once they have caught up, or most others are a week ahead.`,
    );
  }
  for (const { bar, code, message } of portfolio.notices())
    if (bar > barCount && URGENT_NOTICES.includes(code)) onWarning(`Bar ${bar}: ${message}`);
}
