import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../core/errors.js';
import type { History } from '../core/history.js';
import { withoutNegativeZero } from '../core/numbers.js';
import { real, withDefault } from '../core/schema.js';
import { validate } from '../core/validate.js';
import type { AdvisedSecurity } from '../signals/adviser.js';
import { Account } from './account.js';
import { type AccountRules, FEES_PER_ORDER, ownSettingsOf, termsOf } from './account-rules.js';
import { quoteAtClose } from './fill-loop.js';
import { Holding } from './holding.js';
import type { Clock } from './interest.js';
import { lastBarOf } from './traded-bar.js';

/** What takes an account to the advice at the last closes. */
export interface OrderPlan {
  /** Sales first. Empty if the account is as near the advice as is worth trading for. */
  orders: {
    symbol: string;
    /** Shares, or contracts of a future. Negative for a sale. */
    quantity: number;
    /** The security's last close. */
    price: number;
    /** What the order costs besides its value at that price: spread, slippage and fees. */
    cost: number;
    /** Only if the security has no bar as new as the portfolio's last: the time of that price, in epoch milliseconds. */
    staleSince?: number;
  }[];
  /** The cash that is left after them. A future takes only its costs. */
  cash: number;
}

/** A position within this share of its target is left alone, even if trading is free. */
const NEAR_ENOUGH = 1e-4;
/** Costs change wealth, and so the targets. Two or three rounds settle that. */
const MOST_ROUNDS = 30;
const ROUNDING_NOISE = 1e-9;

const SUBJECT = { code: 'MODEL_INVALID_ACCOUNT', noun: 'account field' } as const;
const amount = real({ min: -1e18, max: 1e18 });

/** Checks a user's account. `holdings` is left to the caller, who passes each quantity to `checkQuantity`. */
export function checkAccount<Holdings>(account: unknown, holdings: z.ZodMiniType<Holdings>) {
  return validate(z.strictObject({ holdings, cash: withDefault(amount, 0) }), account, SUBJECT);
}

export function checkQuantity(quantity: unknown, symbol: string): number {
  const noun = symbol ? `quantity of ${symbol} in the account's field` : SUBJECT.noun;
  return validate(z.object({ holdings: amount }), { holdings: quantity }, { ...SUBJECT, noun }).holdings;
}

/** One security of a user's account. */
export interface HeldSecurity {
  readonly security: AdvisedSecurity;
  readonly quantity: number;
  readonly weight: number;
}

interface Line {
  readonly symbol: string;
  readonly holding: Holding;
  readonly unit: number;
  readonly sharesBefore: number;
  readonly bar: number;
  /** Shares to buy, so far. */
  change: number;
  cost: number;
}

function lineOf({ security, quantity, weight }: HeldSecurity, bar: number, rules: AccountRules): Line {
  const { symbol, prices } = security;
  const terms = termsOf(rules, symbol);
  const unit = terms.contractSize ?? 1;
  const { lotSize = 1 } = ownSettingsOf(rules, symbol);
  const holding = new Holding({ ...terms, lot: lotSize * unit });
  quoteAtClose(holding, prices, bar, rules);
  holding.target = weight;
  return { symbol, holding, unit, sharesBefore: quantity * unit, bar, change: 0, cost: 0 };
}

/** The user's account once the lines' changes are filled. It notes what each costs. */
function filled(lines: readonly Line[], cash: number): Account {
  const account = new Account(
    cash,
    lines.map(({ holding }) => holding),
  );
  for (const line of lines) {
    const { holding, change } = line;
    holding.shares = line.sharesBefore;
    if (holding.isFuture) account.cash -= holding.value;
    line.cost = change === 0 ? 0 : account.transact(holding, change) - change * holding.price;
  }
  return account;
}

/** Trades the account as the simulator would, but in whole lots, and adds that to the lines. False if it made no trade. */
function tradeOnce(lines: readonly Line[], account: Account): boolean {
  const { wealth, transactions } = account;
  const before = lines.map(({ holding }) => holding.shares);
  for (const { holding } of lines) {
    const { terms, target, value } = holding;
    const leastOrder = Math.max(FEES_PER_ORDER * terms.fixedFee, NEAR_ENOUGH * Math.abs(target) * wealth);
    holding.terms = { ...terms, leastOrder };
    holding.followed = Number.NaN;
    holding.isQuoted = target !== 0 || Math.abs(value) > terms.fixedFee;
  }
  account.trade();
  account.coverOverdraft();
  for (const [index, line] of lines.entries()) {
    const { shares, terms } = line.holding;
    if (shares === before[index]) continue;
    const change = shares - line.sharesBefore;
    // What is sold to the last share need not be whole lots.
    const lots = Math.round(change / terms.lot);
    line.change =
      Math.abs(change / terms.lot - lots) < ROUNDING_NOISE * (1 + Math.abs(lots)) ? lots * terms.lot : change;
  }
  return account.transactions > transactions;
}

/**
 * The simulator's own trade, made on the user's account again and again until it finds nothing to do, as net orders. So
 * asking again after the fills gives none. A security that has never had a price is left alone.
 */
export function planOrders(
  held: readonly HeldSecurity[],
  cash: number,
  clock: Clock,
  { firstBar, lastBar }: History,
  rules: AccountRules,
): OrderPlan {
  const lines = held
    .map((one) => lineOf(one, lastBarOf(one.security.prices, lastBar, firstBar), rules))
    .filter(({ holding }) => holding.isQuoted);
  let account = filled(lines, cash);
  const { wealth } = account;
  if (wealth === 0 && lines.every(({ sharesBefore }) => sharesBefore === 0)) return { orders: [], cash };
  if (lines.length > 0 && !(wealth > 0)) {
    throw new AdaptiveMarketError(
      SUBJECT.code,
      `The account is worth ${wealth.toFixed(2)}, so it has nothing to invest. Check its cash, and the signs of its holdings.`,
    );
  }
  for (let round = 0; round < MOST_ROUNDS && tradeOnce(lines, account); round++) account = filled(lines, cash);
  const orders = lines
    .filter(({ change }) => change !== 0)
    .sort((one, other) => Math.sign(one.change) - Math.sign(other.change))
    .map(({ symbol, holding, unit, change, cost, bar }) => ({
      symbol,
      quantity: Number((change / unit).toPrecision(15)),
      price: holding.price,
      cost: withoutNegativeZero(cost),
      ...(bar < lastBar && { staleSince: clock.time.at(bar) }),
    }));
  const { freeCash } = filled(lines, cash);
  if (orders.length === 0) return { orders, cash };
  return { orders, cash: freeCash < 0 && freeCash > -ROUNDING_NOISE * wealth ? 0 : freeCash };
}
