import { forecastDirection } from '../signals/score-forecast.js';
import { advise } from '../signals/signal-generator.js';
import type { AccountRules } from '../simulation/account-rules.js';
import { fillsAtClose, type Replay } from '../simulation/fill-loop.js';
import { type AccountHistory, Backtest, once, pastLimits, pastSetting } from './backtest.js';
import { horizonOf } from './horizon-test.js';
import { monthly, PastMoves, trendExposure } from './past-moves.js';
import { perBar, returnAt } from './sample.js';
import type { VerdictContenders, VerdictView } from './verdict.js';

const AR1_MEMORY = 1000;

/** The exposure that was advised after each bar, from the contest's first to its last. */
interface Advised {
  readonly exposures: number[];
}

interface Strategy extends Advised {
  readonly calls: number[];
}

/**
 * The calls of an AR(1) with drift after each bar from `first` on. It is fitted by exponentially weighted least squares
 * to the bars up to that one, from the oldest in history.
 */
export function ar1Calls({ firstBar, lastBar, columns }: VerdictView, first: number): number[] {
  const calls: number[] = [];
  let weight = 0;
  let meanBefore = 0;
  let meanAfter = 0;
  let squares = 0;
  let products = 0;
  for (let bar = firstBar; bar <= lastBar; bar++) {
    const before = returnAt(columns.close, bar - 1);
    const after = returnAt(columns.close, bar);
    if (!Number.isNaN(before)) {
      const kept = 1 - 1 / AR1_MEMORY;
      const deviation = before - meanBefore;
      weight = weight * kept + 1;
      meanBefore += deviation / weight;
      meanAfter += (after - meanAfter) / weight;
      squares = squares * kept + deviation * (before - meanBefore);
      products = products * kept + deviation * (after - meanAfter);
    }
    const slope = squares > 0 ? products / squares : 0;
    if (bar >= first) calls.push(Math.sign(meanAfter + slope * (after - meanBefore)) || 0);
  }
  return calls;
}

export function accountHistoryOf({ columns, trading, firstBar, lastBar, settingChanges }: VerdictView): AccountHistory {
  const { wealth, cashIndex } = trading.columns;
  const { expectedReturn, priorReturn, rulePosition, volatility } = columns;
  const scoreAt = (bar: number) =>
    Number.isNaN(rulePosition.at(bar)) ? expectedReturn.at(bar) / volatility.at(bar) : rulePosition.at(bar);
  const priorScore = { at: (bar: number) => priorReturn.at(bar) / volatility.at(bar) };
  return {
    ...{ firstBar, lastBar, settingChanges, settings: trading.settings },
    columns: { time: columns.time, utcOffset: columns.utcOffset, wealth, cashIndex },
    securities: [{ ...columns, score: { at: scoreAt }, priorScore }],
    symbols: [''],
    firstForecastBar: trading.modelStart?.bar,
    simulatorStart: trading.simulator.start,
    ruinBar: trading.simulator.ruinBar,
  };
}

/** The rules for signals that held at each bar. The model's past advice kept to those, so its rivals' must. */
function rulesOf(view: VerdictView, history: AccountHistory) {
  const { signals, sizing } = history.settings;
  const cashOutsideRange = pastSetting(view, 'signals.cashOutsideRange', signals.cashOutsideRange);
  const cashAtClose = pastSetting(view, 'signals.cashAtClose', signals.cashAtClose);
  const isSized = pastSetting(view, 'sizing.enabled', sizing.enabled);
  const limitsAt = pastLimits(history);
  return {
    mustBeFlatAt: (bar: number) => cashAtClose(bar) && view.trading.calendar.closesSession(bar),
    at(bar: number) {
      const limits = limitsAt(bar);
      const maxExposure = Math.min(limits.maxExposure, limits.maxWeightOf(0));
      const neutral = Math.min(limits.neutral, maxExposure);
      // A rival that borrowed all it may would only be ruined, and make the model look good.
      const size = isSized(bar) ? Math.min(maxExposure, Math.max(1, neutral)) : 1;
      return { neutral, maxExposure, size, allowShort: limits.allowShort, cashOutsideRange: cashOutsideRange(bar) };
    },
  };
}

/** The model and its rivals. A rival is traded when it is first read, since a verdict's sentence often needs none. */
export class Contest extends Backtest {
  /** The return that followed each bar but the last, and its direction. */
  readonly changes: number[];
  readonly moves: number[];
  readonly contenders: VerdictContenders<Strategy & Replay>;
  /** With sizing, the account that has no opinion. */
  readonly neutral: (Advised & Replay) | undefined;
  /** Where forecasts reach beyond the next bar, the plain trend rule. */
  readonly trend: (Advised & Replay) | undefined;
  private readonly rules: ReturnType<typeof rulesOf>;

  constructor(
    readonly view: VerdictView,
    firstBar: number,
  ) {
    const { columns, trading, lastBar } = view;
    const each = (valueAt: (bar: number) => number) => perBar(firstBar, lastBar, valueAt);
    const history = accountHistoryOf(view);
    const rules = rulesOf(view, history);
    const advised = each((bar) => trading.columns.standingSignal.at(bar));
    super(history, firstBar, [advised], rules.mustBeFlatAt);
    this.rules = rules;
    this.changes = perBar(firstBar + 1, lastBar, (bar) => returnAt(columns.close, bar));
    this.moves = this.changes.map(Math.sign);
    const traded = (strategy: Strategy) => ({ ...strategy, ...this.trade(strategy) });
    const calls = each((bar) => forecastDirection(columns.forecast.at(bar), columns.close.at(bar)) || 0);
    const alwaysLong = once(() => {
      const ones = each(() => 1);
      return traded({ calls: ones, exposures: ones });
    });
    const repeatLastMove = once(() =>
      traded(this.following(each((bar) => Math.sign(returnAt(columns.close, bar)) || 0))),
    );
    const ar1 = once(() => traded(this.following(ar1Calls(view, firstBar))));
    this.contenders = {
      model: { calls, exposures: advised, ...this.run },
      get alwaysLong() {
        return alwaysLong();
      },
      get repeatLastMove() {
        return repeatLastMove();
      },
      get ar1() {
        return ar1();
      },
    };
    const holding = (exposureAt: (bar: number) => number) => {
      const exposures = each(exposureAt).map((exposure, at) => (rules.mustBeFlatAt(firstBar + at) ? 0 : exposure));
      return { exposures, ...this.trade({ exposures }) };
    };
    const moves = new PastMoves(history);
    const trendAt = monthly(history, (bar) => moves.moveTo(bar).trend(0));
    this.neutral = trading.settings.sizing.enabled ? holding((bar) => rules.at(bar).neutral) : undefined;
    this.trend = horizonOf(history) > 1 ? holding((bar) => trendExposure(trendAt(bar), rules.at(bar))) : undefined;
  }

  /** As it is now, within the limits. */
  get neutralExposure(): number {
    return this.rules.at(this.view.lastBar + 1).neutral;
  }

  get benchmark(): Replay {
    return this.neutral ?? this.contenders.alwaysLong;
  }

  override get barsPerYear(): number {
    return this.returnsPer === 'year' ? super.barsPerYear : this.view.trading.calendar.barsPer('year');
  }

  trade({ exposures }: Advised, changes?: Partial<AccountRules>): Replay {
    return this.replay([exposures], changes);
  }

  /** With this spread, as a fraction, for its only cost. */
  tradeAtSpread(advised: Advised, spread: number): Replay {
    const fill = fillsAtClose(this.settings.fill) ? 'close' : this.settings.fill;
    return this.trade(advised, { fixedFee: 0, variableFee: 0, slippage: 0, costUnit: 'fraction', spread, fill });
  }

  private following(calls: number[]): Strategy {
    const { at, mustBeFlatAt } = this.rules;
    let standing = 0;
    const exposures = calls.map((call, index) => {
      const bar = this.firstBar + index;
      const rules = at(bar);
      standing = mustBeFlatAt(bar) ? 0 : advise(call, standing, rules);
      return standing * rules.size;
    });
    return { calls, exposures };
  }
}
