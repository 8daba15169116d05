import type { History } from '../core/history.js';
import type { Prices } from '../signals/adviser.js';
import type { TradedBar, TransactionCost } from '../signals/sizing/policy.js';
import type { AccountRules, HoldingTerms } from './account-rules.js';
import { quoteAtClose, quoteForOrder } from './fill-loop.js';
import { Holding } from './holding.js';
import { accruedBetween, type Clock, interestBetween } from './interest.js';
import { startsPeriod } from './schedule.js';

/** The last bar up to `bar` at which a security had a close. One before those that are kept, if there is none. */
export function lastBarOf({ close }: Prices, bar: number, firstBar: number): number {
  while (bar >= firstBar && !(close.at(bar) > 0)) bar--;
  return bar;
}

/** Of a trade at a bar's close. A fixed fee is weighed against the start capital. */
export function transactionCost(
  prices: Prices,
  bar: number,
  terms: HoldingTerms,
  rules: AccountRules,
): TransactionCost {
  const holding = new Holding(terms);
  quoteAtClose(holding, prices, bar, rules);
  return {
    cost: (holding.fillPrice(1) - holding.fillPrice(-1)) / (2 * holding.price) + terms.variableFee,
    fixedCost: terms.fixedFee / rules.startCapital,
  };
}

/** A security's newest bar under the account's costs, fills, interest and schedule. */
export function tradedBar(
  prices: Prices,
  { firstBar, lastBar: bar }: History,
  clock: Clock,
  terms: HoldingTerms,
  rules: AccountRules,
): TradedBar | undefined {
  const close = prices.close.at(bar);
  if (!(close > 0)) return undefined;
  // One that was removed and added again is another security, whose first price is no move.
  const barBefore = prices.ended?.at(bar) ? firstBar - 1 : lastBarOf(prices, bar - 1, firstBar);
  const before = prices.close.at(barBefore);
  const isFinanced = terms.contractSize === undefined && before > 0;
  const { cost, fixedCost } = transactionCost(prices, bar, terms, rules);
  return {
    change: close / before - 1 || 0,
    changeBeforeFill: quoteForOrder(rules.fill, bar, prices) / before - 1 || 0,
    interest: isFinanced ? interestBetween(clock, barBefore, bar) : 0,
    borrowFee: isFinanced ? accruedBetween(clock, barBefore, bar, rules.borrowFee) : 0,
    cost,
    fixedCost,
    isOnSchedule: startsPeriod(clock, barBefore, bar, rules.rebalance),
  };
}
