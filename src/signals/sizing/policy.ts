import type { SizingSettings } from './settings.js';

/** What a trade costs: as a share of its value, and whatever its size as a share of wealth. */
export interface TransactionCost {
  cost: number;
  fixedCost: number;
}

/** A security's newest bar as an account meets it. Returns are fractions. */
export interface TradedBar extends TransactionCost {
  /** Its return, and the part of that which came before an order from the last close was filled. */
  change: number;
  changeBeforeFill: number;
  /** Over the same time: what cash earned, and the fee for borrowing. Both are 0 for a future. */
  interest: number;
  borrowFee: number;
  /** Whether `sizing.rebalance` lets an account trade at this bar. */
  isOnSchedule: boolean;
}

/** A security that may be held, and its outlook. A model has one. */
export interface Candidate {
  readonly symbol: string;
  /** The weight that was advised after the bar before. */
  readonly standing: number;
  /** The part of its next bar's expected return that is a reason to trade; NaN for no opinion. */
  readonly edge: number;
  /** The part of that which is the premium for holding it. */
  readonly drift: number;
  /** What the user's fixed rule asks for; NaN if there is none. */
  readonly rulePosition: number;
  readonly volatility: number;
  /** The bars that it has had, from which its volatility was learned. */
  readonly age: number;
  readonly barsPerYear: number;
  readonly maxWeight: number;
  /** Undefined if it has no bar now. It cannot be traded then, so its weight stands. */
  readonly bar: TradedBar | undefined;
}

/** What the weights are with no opinion, before they are scaled to add up. */
export type NeutralMix = 'equal' | 'inverseVolatility' | Readonly<Record<string, number>>;

/** What the user asks for, and what else holds for all candidates at this bar. */
export interface Mandate extends SizingSettings {
  readonly allowShort: boolean;
  readonly weights: NeutralMix;
  readonly time: number;
  readonly barsPerYear: number;
  /** Whether limits have changed since the bar before. New ones are followed however small the step. */
  readonly isNew: boolean;
  readonly mustBeFlat: boolean;
}

/** What the last advice rested on. */
export interface SizingBasis {
  /** Whether the forecasts have a say in it. */
  readonly hasEdge: boolean;
  /** The largest exposure that the limits allow. */
  readonly most: number;
  /** Why it is as it is, in words that can follow the exposure. The policy of `trader` gives none. */
  readonly reason?: string;
}

/** Turns outlooks into weights. */
export interface Policy {
  /** The advised weights, in the order of the candidates, until the next call. */
  advise(candidates: readonly Candidate[], mandate: Mandate): ArrayLike<number>;
  basis?(mandate: Mandate): SizingBasis;
  /** The accounts on paper whose evidence it goes by, if it has any. */
  readonly paperAccounts?: { readonly trust: number; charge(extra?: TransactionCost): void };
}

/** Keeps state by security in step with the candidates as they come and go. Gives `known` itself if none has. */
export function byCandidate<State extends { symbol: string }>(
  known: State[],
  candidates: readonly Candidate[],
  create: (symbol: string) => State,
): State[] {
  if (known.length === candidates.length && known.every(({ symbol }, index) => symbol === candidates[index].symbol))
    return known;
  const bySymbol = new Map(known.map((state) => [state.symbol, state]));
  return candidates.map(({ symbol }) => bySymbol.get(symbol) ?? create(symbol));
}
