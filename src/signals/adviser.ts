import type { Column } from '../core/history.js';
import type { SignalSettings } from './settings.js';
import type { Mandate, NeutralMix, Policy, SizingBasis, TradedBar } from './sizing/policy.js';
import type { SizingSettings } from './sizing/settings.js';

/** One security's bars. Where it has no bar, its close has no value: it is not traded then, and its orders wait. */
export type Prices = Readonly<Record<'open' | 'close' | 'bid' | 'ask', Column>> & {
  /** Has a value at the bar at which it leaves a portfolio, and is sold at its last price. */
  readonly ended?: Column;
};

export interface AdvisedSecurity {
  /** Empty for a model's. */
  readonly symbol: string;
  readonly prices: Prices;
  /** The advised fraction of wealth after each bar; no value where there is no advice. */
  readonly advice: Column;
}

export interface AdviceSettings {
  readonly signals: SignalSettings;
  readonly sizing: SizingSettings;
  readonly forecast?: { readonly rule?: unknown };
  /** Only a portfolio has these two. */
  readonly weights?: NeutralMix;
  readonly maxWeight?: number;
}

/** What an adviser is told of the account and the calendar at the newest bar. */
export interface AdviceContext {
  readonly mustBeFlat: boolean;
  readonly barsPerYear: number;
  /** Undefined if the security has no bar now. */
  tradedBar(symbol: string, prices: Prices): TradedBar | undefined;
  termsOf(symbol: string): { readonly maxWeight: number };
}

/** Reads forecasts, asks a policy, and writes advice into history: a `SignalGenerator` or a `PortfolioAdviser`. */
export interface Adviser {
  /** Every security that it has had. It is another list once there is one more. */
  readonly securities: readonly AdvisedSecurity[];
  /** Whether a forecast has been made, at the newest bar or before. */
  readonly hasForecasts: boolean;
  readonly policy: Policy | undefined;
  advise(context: AdviceContext): void;
  sizingBasis?(barsPerYear: number): SizingBasis | undefined;
}

export function mandateOf(
  { sizing, signals, weights = 'equal' }: AdviceSettings,
  { time, barsPerYear, mustBeFlat, isNew }: Pick<Mandate, 'time' | 'barsPerYear' | 'mustBeFlat' | 'isNew'>,
): Mandate {
  return { ...sizing, allowShort: signals.allowShort, weights, time, barsPerYear, isNew, mustBeFlat };
}
