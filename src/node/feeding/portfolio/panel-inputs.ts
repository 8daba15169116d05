import { stat } from 'node:fs/promises';
import { parse } from 'node:path';
import type { Bar } from '../../../core/bar.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import type { InputNote } from '../../../model/file-notes.js';
import { paceOf } from '../../../quotes/inputs/closing-times.js';
import { InputJoin } from '../../../quotes/inputs/input-join.js';
import type { Quotes } from '../../../quotes/quotes.js';
import type { ReadQuotesOptions } from '../../../quotes/settings.js';
import { findFiles } from '../../batches/find-files.js';
import { readQuotesBySymbol } from '../../files/quotes/read-by-symbol.js';
import type { SecurityQuotes } from '../../files/quotes/read-panel.js';
import { inputError, precedentOf, readSeries, stampsOf, warningsOfInput } from '../input-files.js';
import { listNames } from './plan-feed.js';

/** By symbol, or under the empty name if one series is for all. */
async function readInput(note: InputNote, options: ReadQuotesOptions): Promise<Map<string, Quotes>> {
  const { path, column } = note;
  const isOneFile = (await stat(path).catch(() => undefined))?.isDirectory() === false;
  const own = { columns: column === undefined ? {} : { close: column, open: null, high: null, low: null } };
  const bySymbol = new Map<string, Quotes>();
  for (const file of await findFiles([path])) {
    const all = await readQuotesBySymbol(file, { ...own, ...precedentOf(options) }).catch(async (error) => {
      if (!(error instanceof AdaptiveMarketError)) throw error;
      return new Map([['', await readSeries({ path: file, column }, options)]]);
    });
    for (const [symbol, quotes] of all)
      bySymbol.set(isOneFile && all.size === 1 ? '' : symbol || parse(file).name, quotes);
  }
  return bySymbol;
}

/**
 * Joins the files of `--input` to each security's bars. One series goes to all of them. A table or a folder of several
 * gives each security the one that has its symbol. Only bars after `since` count for a warning.
 */
export async function joinInputFiles(
  panel: readonly SecurityQuotes[],
  notes: readonly InputNote[],
  { quoteOptions, since = -Infinity }: { quoteOptions: ReadQuotesOptions; since: number | undefined },
  onWarning: (message: string) => void,
): Promise<SecurityQuotes[]> {
  const inputs = new Map<string, (symbol: string) => readonly Bar[]>();
  for (const note of notes) {
    const { name } = note;
    const all = await readInput(note, quoteOptions).catch((error) => Promise.reject(inputError(name, error)));
    if (!all.has('') && !panel.some(({ symbol }) => all.has(symbol))) {
      throw new AdaptiveMarketError(
        'QUOTE_COLUMN_NOT_FOUND',
        `The input ${name} has series for ${listNames([...all.keys()])}, and none for a security of the portfolio. To give them all one, name it as in --input ${name}=FILE#COLUMN.`,
      );
    }
    const warnings = [...all.values()].flatMap((quotes) => warningsOfInput(name, quotes.warnings));
    for (const message of new Set(warnings.map((warning) => warning.message))) onWarning(message);
    inputs.set(name, (symbol) => (all.get('') ?? all.get(symbol))?.bars ?? []);
  }

  const gaps = new Map<string, string[]>();
  const joined = panel.map((quotes) => {
    const { symbol, bars } = quotes;
    const join = new InputJoin(new Map([...inputs].map(([name, of]) => [name, of(symbol)])), stampsOf(quoteOptions));
    const pace = paceOf(bars);
    const firstNew = bars.findLastIndex(({ time }) => time <= since) + 1;
    const known = bars.slice(0, firstNew).map((bar) => join.join(bar, pace));
    for (const misses of join.misses.values()) Object.assign(misses, { before: 0, after: 0 });
    const fresh = bars.slice(firstNew).map((bar) => join.join(bar, pace));
    for (const [name, { before, after }] of join.misses) {
      const problems = [
        before > 0 &&
          (join.inputs.get(name)?.length ? 'starts late, and is 0 until then,' : 'has no series, and is 0,'),
        after > 0 && 'ends before the quotes do, and keeps its last value,',
      ];
      for (const problem of problems.filter(Boolean).map((text) => `The input ${name} ${text}`))
        gaps.set(problem, [...(gaps.get(problem) ?? []), symbol]);
    }
    return { ...quotes, bars: known.concat(fresh) };
  });
  for (const [problem, symbols] of gaps) onWarning(`${problem} for ${listNames(symbols)}.`);
  return joined;
}
