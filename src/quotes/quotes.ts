import { type Bar, wallClock } from '../core/bar.js';
import { type BarInterval, detectInterval } from '../core/bar-interval.js';
import { detectDecimals } from '../core/tick-size.js';
import type { QuoteLayout } from './layout.js';
import type { QuoteParser } from './quote-parser.js';
import { option, quoted, type Reading } from './reading.js';
import { resamplerFor, warnOfEndStamps } from './resample/reader-resampler.js';
import { arrange } from './series/arrange.js';
import { BarFinisher } from './series/bar-finisher.js';
import { LastBarGate } from './series/last-bar-gate.js';
import { checkDayBefore, checkPrices, checkStaleRuns } from './series/non-prices.js';
import { PriceScreen } from './series/price-screen.js';
import type { TablePlan } from './table/table-plan.js';
import type { QuoteWarning } from './warnings.js';

/** The bars of a quote file, and how it was read. */
export interface Quotes {
  /** Oldest first. There is at least one. */
  bars: Bar[];
  /** Whatever was skipped, repaired or looks suspect. */
  warnings: QuoteWarning[];
  /** The names of the custom inputs, in the order of each bar's `custom`. */
  customNames: string[];
  /** How the text was understood. */
  layout: QuoteLayout;
  /** The order in which the file had the rows. */
  order: 'oldest-first' | 'newest-first' | 'unsorted';
  /** The time between bars, as of the latest ones. Undefined if all have one time. */
  interval: BarInterval | undefined;
  /** The decimals in which the latest closes are quoted, without float noise. */
  decimals: number;
  /** 10 to the power of minus `decimals`. A model finds its own from its warm-up bars, so as not to look ahead. */
  tickSize: number;
}

const LATEST_BARS = 10_000;
/** Few enough to leave out the finer decimals that splits long ago have put into the history. */
const LATEST_CLOSES = 1000;

export function noBars({ reading, rowReader }: Pick<QuoteParser, 'reading'> & Partial<QuoteParser>): Error {
  const { symbol } = reading.settings;
  const others = rowReader?.symbols.others;
  const message =
    symbol !== undefined && others
      ? `no row has the symbol ${quoted(symbol)}. Set the option ${option('symbol')} to one such as ${others}.`
      : `no row has both a date and a price. Download the quotes again, or set the option ${option('columns')}.`;
  return reading.error('QUOTE_NO_BARS', undefined, message);
}

/** The quotes that a parser has found, once it has had all of its input. */
export function quotesOf(parser: QuoteParser): Quotes {
  const { layout, rowReader, reading } = parser;
  const entries = parser.take();
  if (!layout || !rowReader || entries.length === 0) throw noBars(parser);
  return finishQuotes(arrange(entries, rowReader.firstPlan, reading), rowReader.firstPlan, layout, reading);
}

/** Completes and checks the bars of one security, whose entries are oldest first. */
export function finishQuotes(
  { entries, order }: ReturnType<typeof arrange>,
  plan: TablePlan,
  layout: QuoteLayout,
  reading: Reading,
): Quotes {
  const finisher = new BarFinisher(plan, reading);
  const priced = entries.filter((entry) => finisher.finish(entry));
  if (priced.length === 0) throw noBars({ reading });
  checkDayBefore(priced, reading);
  checkPrices(priced, reading);

  const { line } = priced[priced.length - 1];
  const [gate, screen] = [new LastBarGate(reading), new PriceScreen(reading)];
  const screened = screen.push(gate.push(priced)).concat(screen.end());
  let bars = checkStaleRuns(screened, reading).map(({ bar }) => bar);
  gate.rest();
  gate.warnIfRecent();
  const resampler = resamplerFor(
    () => reading,
    () => line,
  );
  if (resampler) {
    warnOfEndStamps(bars, reading, entries[0].line);
    bars = resampler.push(bars).concat(resampler.rest(reading.settings.lastBar === 'finished'));
  }
  if (bars.length === 0) {
    const remedy = `Download more quotes or, if the last bar is finished, set the option ${option('lastBar', 'finished')}`;
    throw reading.error('QUOTE_NO_FINISHED_BARS', undefined, `no bar is known to be finished. ${remedy}.`);
  }

  const latest = bars.slice(-LATEST_BARS);
  // A mid can fall between ticks, which the bid does not.
  const isMid = (plan.values.close ?? plan.values.adjustedClose) === undefined;
  const decimals = detectDecimals(latest.slice(-LATEST_CLOSES).map((bar) => (isMid && bar.bid) || bar.close));
  return {
    bars,
    warnings: reading.warnings.list(),
    customNames: layout.customNames,
    layout,
    order,
    interval: detectInterval(latest.map(wallClock)),
    decimals,
    tickSize: Number(`1e-${decimals}`),
  };
}
