import type { Bar } from '../../../core/bar.js';
import type { ReadQuotesOptions } from '../../../quotes/settings.js';
import type { QuoteWarning } from '../../../quotes/warnings.js';
import { alignPanel, commonInterval } from '../../feeding/portfolio/align-panel.js';
import type { QuoteText } from './quote-text.js';
import { readPanel } from './read-panel.js';

/** The bars of several securities, as `Portfolio.run` takes them. */
export interface Securities {
  /** By symbol, oldest first. The daily, weekly or monthly bars of one period have one time, whatever their markets. */
  bars: Record<string, Bar[]>;
  /** Whatever was skipped, repaired or looks suspect. Each message names its file and its securities. */
  warnings: QuoteWarning[];
}

/**
 * Reads many securities from files, folders, paths with `*` and `?`, or anything else that `readQuotes` takes. A table
 * may have a column of symbols, or a column or a group of columns for each security. A security that its table does not
 * name is called after its sheet or file, and one that is in several files, by day or by year, is joined.
 * Columns named Carry or Custom… become the bars' `custom`
 * inputs, in the same order for every security, unless the option `columns.custom` names others.
 */
export async function readSecurities(
  sources: QuoteText | readonly QuoteText[],
  options: ReadQuotesOptions = {},
): Promise<Securities> {
  const warnings: QuoteWarning[] = [];
  const panel = await readPanel([sources].flat(), {
    quoteOptions: options,
    onWarning: (_, warning) => warnings.push(warning),
  });
  const aligned = alignPanel(panel, commonInterval(panel));
  return { bars: Object.fromEntries(aligned.map(({ symbol, bars }) => [symbol, [...bars]])), warnings };
}
