import { formatWallTime } from '../core/bar.js';
import { wallTimeAt } from '../dataseries/period.js';
import { fillsAtClose } from '../simulation/fill-loop.js';
import {
  closeCaution,
  costCaution,
  needsPromptFills,
  returnWording,
  ruinCaution,
  simulatedSpread,
} from './cautions.js';
import type { Contest } from './contest.js';
import { marketCaution } from './market-caution.js';
import { barsWithClose, observeSpread, repeatedOpens } from './observe-spread.js';
import { yearsBetween } from './periods.js';
import { perBar } from './sample.js';
import type { Caution, VerdictView } from './verdict.js';

/** With a larger share of opens that repeat the close before, a fill at the next open tests too little. */
export const MOST_STALE_OPENS = 0.25;

function ruinOf(view: VerdictView, contest: Contest | undefined): Caution | undefined {
  const index = contest?.contenders.model.wealth.indexOf(0) ?? -1;
  const bar = view.trading.simulator.ruinBar ?? (contest && index >= 0 ? contest.firstBar + index : undefined);
  if (bar === undefined) return undefined;
  return ruinCaution(bar >= view.firstBar ? `on ${formatWallTime(wallTimeAt(view, bar))}` : `at bar ${bar}`);
}

function wordingOf({ view, firstBar }: Contest) {
  return returnWording(yearsBetween(view, firstBar, view.lastBar));
}

function costsOf(contest: Contest): Caution | undefined {
  const { view, firstBar, settings } = contest;
  const observed = observeSpread(view.columns, firstBar, view.lastBar);
  if (!observed) return undefined;
  const closes = perBar(firstBar, view.lastBar, (bar) => view.columns.close.at(bar));
  const isQuoted = observed.source === 'quotes';
  const quotesPaid = isQuoted && settings.fill === 'bidAsk' ? observed.quotedShare : 0;
  const simulated = quotesPaid * observed.spread + (1 - quotesPaid) * simulatedSpread(settings, closes);
  const run = contest.contenders.model;
  const tradeAt = () =>
    contest.trade(run, { spread: observed.spread, costUnit: 'fraction', slippage: 0, paysQuotes: isQuoted });
  return costCaution(observed, simulated, { run, tradeAt, word: wordingOf(contest) });
}

function timingOf(contest: Contest): Caution | undefined {
  const { view, firstBar, settings, contenders, neutral } = contest;
  const { previousClose } = repeatedOpens(view.columns, barsWithClose(view.columns, firstBar, view.lastBar));
  const delays = [
    ...(fillsAtClose(settings.fill) ? (['nextOpen'] as const) : []),
    ...(settings.fill !== 'nextClose' && previousClose > MOST_STALE_OPENS ? (['nextClose'] as const) : []),
  ];
  for (const fill of delays) {
    const late = contest.filledAt(fill);
    if (needsPromptFills(contenders.model, late, [neutral ?? contenders.alwaysLong])) {
      return closeCaution(contenders.model, late, fill, wordingOf(contest));
    }
  }
  return undefined;
}

/** Ruin comes first. With too few bars for a contest, only that and the virtual market are looked at. */
export function contestCautions(view: VerdictView, firstBar: number, contest?: Contest): Caution[] {
  const ofTrading = contest ? [costsOf(contest), timingOf(contest)] : [];
  return [ruinOf(view, contest), ...ofTrading, marketCaution(view, firstBar)].filter(
    (caution) => caution !== undefined,
  );
}
