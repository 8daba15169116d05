import { DAY, MINUTE } from '../core/bar.js';
import { MAX_OVERWEIGHT, WEIGHT_ROUNDING } from '../signals/sizing/limits.js';
import type { Account } from './account.js';
import type { AccountRules } from './account-rules.js';
import type { Holding } from './holding.js';
import type { Clock } from './interest.js';

/** An account that trades its drift does so once its positions are off their targets by this share of them, in all. */
const MAX_DRIFT = 0.1;
/** Day 0 was a Thursday. */
const FIRST_SUNDAY = 3;

const dayOf = ({ time, utcOffset }: Clock, bar: number) =>
  Math.floor((time.at(bar) + (utcOffset.at(bar) || 0) * MINUTE) / DAY);

/** A week starts on Sunday in a market that rests on Saturday, and otherwise on Monday. */
function startsWeek(clock: Clock, before: number, day: number): boolean {
  const sunday = day - ((((day - FIRST_SUNDAY) % 7) + 7) % 7);
  const dayBefore = dayOf(clock, before);
  if (day === sunday) return dayBefore < sunday - 1;
  if (dayBefore !== sunday) return dayBefore < sunday;
  while (dayOf(clock, before) === sunday) before--;
  return dayOf(clock, before) === sunday - 1;
}

/** Whether `bar` is in a later period than `before`, on the market's wall clock. It is if there was no bar before. */
export function startsPeriod(clock: Clock, before: number, bar: number, period: AccountRules['rebalance']): boolean {
  if (period === 'bar') return true;
  const [dayBefore, day] = [dayOf(clock, before), dayOf(clock, bar)];
  if (Number.isNaN(dayBefore)) return true;
  if (day <= dayBefore) return false;
  if (period === 'week') return startsWeek(clock, before, day);
  const [earlier, later] = [dayBefore, day].map((one) => {
    const date = new Date(one * DAY);
    return Math.floor((12 * date.getUTCFullYear() + date.getUTCMonth()) / (period === 'month' ? 1 : 3));
  });
  return later > earlier;
}

function hasDrifted({ holdings, wealth }: Account): boolean {
  let drift = 0;
  let targets = 0;
  for (const { value, followed, isQuoted, terms } of holdings) {
    targets += Math.abs(followed) || 0;
    if (Math.abs(value - followed * wealth) < terms.leastOrder) continue;
    if (isQuoted && Math.abs(value / wealth) > MAX_OVERWEIGHT * Math.abs(followed)) return true;
    drift += Math.abs(value / wealth - followed) || 0;
  }
  return drift > MAX_DRIFT * targets;
}

/** Whether a limit has been lowered below a target, or positions have drifted far past one. */
function breaksLimit({ holdings, wealth }: Account, { maxExposure, allowShort }: AccountRules): boolean {
  // Advice that passes a limit, as a rival's may, is no reason to trade.
  const breaks = (target: number, held: number, advised: number, limit: number) =>
    target > Math.max(limit, advised) + WEIGHT_ROUNDING || held > MAX_OVERWEIGHT * Math.max(limit, advised);
  const all = { targets: 0, held: 0, advised: 0 };
  for (const { target, value, advice, isQuoted, terms } of holdings) {
    const held = Math.abs(value / wealth);
    if (isQuoted && breaks(Math.abs(target), held, Math.abs(advice), terms.maxWeight)) return true;
    if (isQuoted && target < 0 && advice >= 0 && !allowShort) return true;
    all.targets += Math.abs(target);
    all.held += held;
    all.advised += Math.abs(advice);
  }
  return breaks(all.targets, all.held, all.advised, maxExposure);
}

const awaitsTrade = ({ isQuoted, target, followed }: Holding) => isQuoted && target !== followed;

/**
 * Makes the holdings' advice their targets if a trade is due, and returns whether one is. A trade is of all that can be
 * traded now, as a user's orders are. `isOnSchedule` is whether the bar is a period's first.
 */
export function placeOrders(account: Account, rules: AccountRules, isOnSchedule: boolean): boolean {
  const { holdings } = account;
  const isEveryBar = rules.rebalance === 'bar';
  const isInFull = isEveryBar ? rules.tradesDrift && hasDrifted(account) : isOnSchedule || breaksLimit(account, rules);
  if (isEveryBar || isInFull) {
    for (let index = 0; index < holdings.length; index++) {
      const holding = holdings[index];
      holding.target = holding.advice;
      if (isInFull) holding.followed = Number.NaN;
    }
  }
  if (!holdings.some(awaitsTrade)) return false;
  for (let index = 0; index < holdings.length; index++) {
    const holding = holdings[index];
    if (!holding.isQuoted) continue;
    holding.target = holding.advice;
    holding.followed = Number.NaN;
  }
  return true;
}
