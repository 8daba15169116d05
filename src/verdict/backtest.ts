import type { Column } from '../core/history.js';
import {
  type AccountRules,
  type AccountSettings,
  accountRules,
  isPortfolio,
  ownSettingsOf,
  symbolOfModel,
  termsOf,
} from '../simulation/account-rules.js';
import { type Advice, type Replay, replay } from '../simulation/fill-loop.js';
import { interestBetween } from '../simulation/interest.js';
import type { BarPrices } from './observe-spread.js';
import { SHORTEST_YEAR, type Timeline, yearsBetween } from './periods.js';
import { returnsOf } from './sample.js';
import type { VerdictView } from './verdict.js';

/** A score is the expected move in the security's standard deviations, or a fixed rule's position. */
export type ScoredSecurity = BarPrices & Readonly<Record<'score' | 'priorScore' | 'volatility', Column>>;

/** The past of an account and its securities, of which a model has one. */
export interface AccountHistory extends Timeline, Pick<VerdictView, 'firstBar' | 'settingChanges'> {
  readonly columns: Readonly<Record<'time' | 'utcOffset' | 'wealth' | 'cashIndex', Column>>;
  /** Every one that it has had. */
  readonly securities: readonly ScoredSecurity[];
  readonly symbols: readonly string[];
  readonly firstForecastBar: number | undefined;
  readonly simulatorStart: { readonly bar: number; readonly capital: number } | undefined;
  readonly ruinBar?: number | undefined;
  readonly settings: AccountSettings & {
    readonly start?: unknown;
    readonly forecast?: { readonly horizon?: number };
    readonly genome?: { readonly priors?: readonly unknown[] | undefined };
  };
}

/** Puts off making a value until it is first asked for, and keeps it. */
export function once<Value extends object | number>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

/**
 * The value that a setting had at each bar, worked back from its present one through the changes that were made. One
 * that is given as its group and its key may also have changed with the whole group.
 */
export function pastSetting<Value>(
  { settingChanges }: Pick<VerdictView, 'settingChanges'>,
  path: string | readonly [group: string, key: string],
  present: Value,
): (bar: number) => Value {
  const [whole, group, key] = typeof path === 'string' ? [path] : [path.join('.'), ...path];
  const changes = settingChanges.flatMap(({ bar, setting, from }) => {
    if (setting !== group) return setting === whole ? { bar, from } : [];
    return { bar, from: Object.entries(from ?? {}).find(([name]) => name === key)?.[1] };
  });
  let next = 0;
  return (bar) => {
    // Bars are mostly asked for in order.
    if (next > 0 && changes[next - 1].bar >= bar) next = 0;
    while (next < changes.length && changes[next].bar < bar) next++;
    return next < changes.length ? (changes[next].from as Value) : present;
  };
}

/** The limits that held at each bar. The past advice kept to those, so its rivals' must. */
export function pastLimits(history: AccountHistory) {
  const { settings, symbols } = history;
  const neutral = pastSetting(history, 'sizing.neutral', settings.sizing.neutral);
  const maxExposure = pastSetting(history, 'sizing.maxExposure', settings.sizing.maxExposure);
  const allowShort = pastSetting(history, 'signals.allowShort', settings.signals.allowShort);
  const maxWeight = pastSetting(history, 'maxWeight', settings.maxWeight);
  const ownMaxWeights = (isPortfolio(settings) ? symbols : [symbolOfModel(settings)]).map((symbol) => {
    const present = ownSettingsOf(settings, symbol).maxWeight;
    return pastSetting(history, [`securities.${symbol}`, 'maxWeight'], present);
  });
  return (bar: number) => {
    const usualMaxWeight = maxWeight(bar) ?? maxExposure(bar);
    return {
      neutral: Math.min(neutral(bar), maxExposure(bar)),
      maxExposure: maxExposure(bar),
      allowShort: allowShort(bar),
      maxWeightOf: (index: number) => ownMaxWeights[index](bar) ?? usualMaxWeight,
    };
  };
}

/** Past advice, traded anew from `firstBar` to the newest bar. Index i of every list by bar is bar firstBar + i. */
export abstract class Backtest {
  readonly settings: AccountRules;
  /** What the advice came to. */
  readonly run: Replay;
  /** What the user would have done without it. */
  abstract readonly benchmark: Replay;
  readonly years: number;
  private readonly byFill: Partial<Record<AccountRules['fill'], Replay>>;

  constructor(
    readonly history: AccountHistory,
    readonly firstBar: number,
    readonly advised: Advice['exposures'],
    private readonly mustBeFlatAt?: (bar: number) => boolean,
  ) {
    const { settings, simulatorStart, lastBar } = history;
    const startCapital = simulatorStart?.capital ?? settings.simulator.startCapital;
    const rules = accountRules(settings);
    // A model's one security sets its costs.
    const { spread, slippage, fixedFee, variableFee } = isPortfolio(settings) ? rules : termsOf(rules, '');
    this.settings = { ...rules, spread, slippage, fixedFee, variableFee, startCapital };
    this.years = yearsBetween(history, firstBar, lastBar);
    this.run = this.replay(advised);
    this.byFill = { [this.settings.fill]: this.run };
  }

  /** Returns are given a year, unless the bars span too little of one. */
  get returnsPer(): 'year' | 'span' {
    return this.years >= SHORTEST_YEAR ? 'year' : 'span';
  }

  /** How many of those the bars span. */
  get periods(): number {
    return this.returnsPer === 'year' ? this.years : 1;
  }

  get barsPerYear(): number {
    return (this.history.lastBar - this.firstBar) / this.years;
  }

  /** What cash alone grew to. */
  get cashGrowth(): number {
    return 1 + interestBetween(this.history.columns, this.firstBar, this.history.lastBar);
  }

  /** A run's return at each bar, less the interest on cash. */
  returnsAboveCash(run: Replay): number[] {
    const { history, firstBar } = this;
    return returnsOf(run).map(
      (value, at) => value - interestBetween(history.columns, firstBar + at, firstBar + at + 1),
    );
  }

  /** Trades as the simulator would, under its present settings but for `changes`, which hold for every security. */
  replay(exposures: Advice['exposures'], changes?: Partial<AccountRules>): Replay {
    const { firstBar, history, mustBeFlatAt } = this;
    const securities = history.securities.map((prices, index) => ({ symbol: history.symbols[index], prices }));
    const isLeavingAtClose = (bar: number) => exposures[0][bar - firstBar] === 0 && mustBeFlatAt?.(bar) === true;
    const own = Object.entries(this.settings.securities).map(([symbol, terms]) => [symbol, { ...terms, ...changes }]);
    const rules = { ...this.settings, ...changes, securities: Object.fromEntries(own) };
    return replay({ securities, clock: history.columns }, { firstBar, exposures, isLeavingAtClose }, rules);
  }

  /** The advice with another timing of its fills, at the same costs. */
  filledAt(fill: AccountRules['fill']): Replay {
    this.byFill[fill] ??= this.replay(this.advised, { fill, paysQuotes: this.settings.fill === 'bidAsk' });
    return this.byFill[fill];
  }
}
