import { type Bar, formatWallTime, wallClock } from '../../../core/bar.js';
import type { BarInterval } from '../../../core/bar-interval.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { percent } from '../../../core/number-format.js';
import { warmLeads } from '../../../engine/portfolio/warm-leads.js';
import type { Extensions } from '../../../model/extensions.js';
import type { SecurityNote } from '../../../model/file-notes.js';
import type { Portfolio } from '../../../model/portfolio/portfolio.js';
import { rescalePortfolio } from '../../../model/rescale.js';
import type { SecurityQuotes } from '../../files/quotes/read-panel.js';
import { describeRestatement } from '../restate-model.js';
import { storedInterval } from '../stored/stored-bars.js';
import { alignPanel, commonInterval, findAwaited } from './align-panel.js';
import { type FeedPolicy, SecurityFeed } from './security-feed.js';
import { StoredSecurity } from './stored-security.js';

const NAMES_LISTED = 8;

export interface PlanOptions extends FeedPolicy {
  extensions?: Extensions;
  onNote(message: string): void;
}

/** The bars of one time, in the order of the portfolio's symbols. */
type Step = (Bar | undefined)[];

/** What a portfolio is to take from its files. */
export interface FeedPlan {
  /** With the files' securities, in the files' units. */
  readonly portfolio: Portfolio;
  readonly notes: SecurityNote[];
  /** The securities that are new to it. */
  readonly joined: string[];
  /** The steps that every file has reached. */
  readonly settled: Step[];
  /** Those after them. A file that lacks them may have had a holiday, or may yet get them. */
  readonly unsettled: Step[];
  /** The securities that they wait for. */
  readonly awaited: string[];
}

export function listNames(names: readonly string[]): string {
  const more = names.length > NAMES_LISTED ? ` and ${names.length - NAMES_LISTED} more` : '';
  return `${names.slice(0, NAMES_LISTED).join(', ')}${more}`;
}

function knownInterval({ symbols, cycle }: Portfolio): BarInterval | undefined {
  for (const symbol of symbols) {
    const stored = new StoredSecurity(cycle.record, symbol, 0);
    const interval = stored.history.lastBar >= 20 ? storedInterval(stored) : undefined;
    if (interval && !interval.variable) return interval;
  }
  return undefined;
}

function removeMissing(portfolio: Portfolio, panel: readonly SecurityQuotes[], options: PlanOptions): void {
  const { symbols, latest } = portfolio;
  const missing = symbols.filter((symbol) => !panel.some((quotes) => quotes.symbol === symbol));
  if (missing.length > symbols.length / 2 && !options.acceptRevisions) {
    throw new AdaptiveMarketError(
      'UPDATE_SECURITIES_MISSING',
      `The quotes lack most of the portfolio's securities: ${listNames(missing)}. Give it all its files, or pass --accept-revisions to drop those.`,
    );
  }
  for (const symbol of missing) {
    portfolio.remove(symbol);
    const { weight } = latest.securities[symbol];
    const advice = weight === 0 ? '' : ` Close its position, which was ${percent(weight)} of wealth.`;
    options.onNote(`${symbol} is no longer in the quotes, and leaves the portfolio.${advice}`);
  }
}

function restate(given: Portfolio, feeds: readonly SecurityFeed[], options: PlanOptions): Portfolio {
  const found = feeds.flatMap((feed) => {
    const restatement = feed.takeRestatement(given);
    return restatement ? [{ ...feed.quotes, restatement }] : [];
  });
  if (found.length === 0) return given;
  const units = found.map(
    ({ symbol, restatement: by }) => [symbol, { price: by.factor, volume: by.volumeFactor }] as const,
  );
  const portfolio = rescalePortfolio(given, new Map(units), options.extensions);
  for (const { symbol, restatement } of found) {
    for (const text of describeRestatement(restatement, 'portfolio')) {
      const message = `${symbol}: ${text}`;
      portfolio.cycle.log.add({ bar: given.barCount, time: given.lastTime ?? 0, code: 'PRICES_RESTATED', message });
      options.onNote(message);
    }
  }
  return portfolio;
}

/** One that it has no bar of in history starts afresh from its file, which may have been restated unseen. */
function admit(portfolio: Portfolio, { quotes: { symbol }, note }: SecurityFeed, options: PlanOptions): void {
  if (portfolio.symbols.includes(symbol)) portfolio.remove(symbol);
  else options.onNote(`${symbol} joins the portfolio.`);
  portfolio.add(symbol);
  Object.assign(note, { since: portfolio.barCount, rounding: undefined, lateUpTo: undefined });
}

/** Gives the bars that are after the portfolio's last step. The security reads the others at once, untraded and unjudged. */
function catchUp(portfolio: Portfolio, feed: SecurityFeed, isKnown: boolean, options: PlanOptions): Bar[] {
  const { symbol, place, bars: all } = feed.quotes;
  const { lastTime = -Infinity, cycle } = portfolio;
  const bars = feed.usable(isKnown ? feed.newBars(portfolio, options) : all, portfolio, options.onWarning);
  const past = bars.filter(({ time }) => time <= lastTime);
  const security = cycle.securityOf(symbol);
  for (const bar of past) security.take(bar);
  if (!isKnown) warmLeads(security, cycle.record);
  if (isKnown && past.length > 0) {
    feed.note.lateUpTo = security.lastTime;
    const [from, to] = [past[0], past[past.length - 1]].map((bar) => formatWallTime(wallClock(bar)));
    options.onWarning(
      `${place}: Its bars from ${from} to ${to} came after the portfolio had gone on. The rules read them, but they are neither traded nor judged.`,
    );
  }
  return bars.slice(past.length);
}

/** Merges the lists of checked bars by time. */
function stepsOf(lists: readonly (readonly Bar[])[]): [time: number, step: Step][] {
  const steps = new Map<number, Step>();
  for (const [place, bars] of lists.entries()) {
    for (const bar of bars) {
      const step = steps.get(bar.time) ?? lists.map((): Bar | undefined => undefined);
      step[place] = bar;
      steps.set(bar.time, step);
    }
  }
  return [...steps].sort(([one], [other]) => one - other);
}

/**
 * Compares a portfolio with its files. It changes `given`, so drop that if this throws. Every bar of the plan has been
 * checked.
 */
export function planFeed(given: Portfolio, files: readonly SecurityQuotes[], options: PlanOptions): FeedPlan {
  const interval = knownInterval(given) ?? commonInterval(files);
  const panel = alignPanel(files, interval, given.lastTime);
  const noted = new Map(given.fileNotes.files?.portfolio?.securities.map((note) => [note.symbol, note]));
  const feeds = panel.map((quotes) => new SecurityFeed(quotes, noted.get(quotes.symbol)));
  const known = new Set(feeds.filter((feed) => feed.hasBarsIn(given)));
  const had = new Set(given.symbols);
  const trading = new Set(
    given.symbols.filter((symbol) => !Number.isNaN(given.cycle.record.of(symbol).weight.at(given.barCount))),
  );
  removeMissing(given, panel, options);
  const portfolio = restate(given, [...known], options);
  for (const feed of feeds) if (!known.has(feed)) admit(portfolio, feed, options);

  const fresh = feeds.map((feed) => [feed.quotes.symbol, catchUp(portfolio, feed, known.has(feed), options)] as const);
  const ends = fresh.map(([symbol, bars]) => ({
    symbol,
    time: bars.at(-1)?.time ?? portfolio.cycle.securityOf(symbol).lastTime,
    wasTrading: trading.has(symbol),
  }));
  const behind = findAwaited(ends, interval);
  const settledTime = Math.min(...behind.map(({ time }) => time));
  const bySymbol = new Map(fresh);
  const steps = stepsOf(portfolio.symbols.map((symbol) => bySymbol.get(symbol) ?? []));
  return {
    portfolio,
    notes: feeds.map(({ note }) => note),
    joined: portfolio.symbols.filter((symbol) => !had.has(symbol)),
    settled: steps.filter(([time]) => time <= settledTime).map(([, step]) => step),
    unsettled: steps.filter(([time]) => time > settledTime).map(([, step]) => step),
    awaited: behind.map(({ symbol }) => symbol),
  };
}
