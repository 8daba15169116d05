import type { Column } from '../core/history.js';
import { type AccountRules, type AccountSettings, accountRules } from '../simulation/account-rules.js';
import { type Advice, type Replay, replay } from '../simulation/fill-loop.js';
import type { BarPrices } from './observe-spread.js';
import { SHORTEST_YEAR, yearsBetween } from './periods.js';
import type { VerdictView } from './verdict.js';

/** The past of an account and its securities, of which a model has one. */
export interface AccountHistory extends Pick<VerdictView, 'firstBar' | 'lastBar' | 'settingChanges'> {
  readonly columns: Readonly<Record<'time' | 'utcOffset' | 'wealth' | 'cashIndex', Column>>;
  /** Every one that it has had. */
  readonly securities: readonly BarPrices[];
  readonly symbols: readonly string[];
  readonly firstForecastBar: number | undefined;
  readonly simulatorStart: { readonly bar: number; readonly capital: number } | undefined;
  readonly ruinBar?: number | undefined;
  readonly settings: AccountSettings;
}

/** Puts off making a value until it is first asked for, and keeps it. */
export function once<Value extends object | number>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}

/** The value that a setting had at each bar, worked back from its present one through the changes that were made. */
export function pastSetting<Value>(
  { settingChanges }: Pick<VerdictView, 'settingChanges'>,
  path: string,
  present: Value,
) {
  const changes = settingChanges.filter(({ setting }) => setting === path);
  let next = 0;
  return (bar: number): Value => {
    // Bars are mostly asked for in order.
    if (next > 0 && changes[next - 1].bar >= bar) next = 0;
    while (next < changes.length && changes[next].bar < bar) next++;
    return next < changes.length ? (changes[next].from as Value) : present;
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
    this.settings = { ...accountRules(settings), startCapital };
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

  /** Trades as the simulator would, under its present settings but for `changes`. */
  replay(exposures: Advice['exposures'], changes?: Partial<AccountRules>): Replay {
    const { firstBar, history, mustBeFlatAt } = this;
    const securities = history.securities.map((prices, index) => ({ symbol: history.symbols[index], prices }));
    const isLeavingAtClose = (bar: number) => exposures[0][bar - firstBar] === 0 && mustBeFlatAt?.(bar) === true;
    const rules = { ...this.settings, ...changes };
    return replay({ securities, clock: history.columns }, { firstBar, exposures, isLeavingAtClose }, rules);
  }

  /** The advice with another timing of its fills, at the same costs. */
  filledAt(fill: AccountRules['fill']): Replay {
    this.byFill[fill] ??= this.replay(this.advised, { fill, paysQuotes: this.settings.fill === 'bidAsk' });
    return this.byFill[fill];
  }
}
