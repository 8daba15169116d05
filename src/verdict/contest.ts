import { forecastDirection } from '../signals/score-forecast.js';
import { advise } from '../signals/signal-generator.js';
import type { AccountRules } from '../simulation/account-rules.js';
import type { Replay } from '../simulation/fill-loop.js';
import { type AccountHistory, Backtest, once, pastSetting } from './backtest.js';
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
  return {
    ...{ firstBar, lastBar, settingChanges, settings: trading.settings },
    columns: { time: columns.time, utcOffset: columns.utcOffset, wealth, cashIndex },
    securities: [columns],
    symbols: [''],
    firstForecastBar: trading.modelStart?.bar,
    simulatorStart: trading.simulator.start,
    ruinBar: trading.simulator.ruinBar,
  };
}

/** The rules for signals that held at each bar. The model's past advice kept to those, so its rivals' must. */
function rulesOf(view: VerdictView) {
  const { signals, sizing } = view.trading.settings;
  const allowShort = pastSetting(view, 'signals.allowShort', signals.allowShort);
  const cashOutsideRange = pastSetting(view, 'signals.cashOutsideRange', signals.cashOutsideRange);
  const cashAtClose = pastSetting(view, 'signals.cashAtClose', signals.cashAtClose);
  const isSized = pastSetting(view, 'sizing.enabled', sizing.enabled);
  const maxExposure = pastSetting(view, 'sizing.maxExposure', sizing.maxExposure);
  const neutral = pastSetting(view, 'sizing.neutral', sizing.neutral);
  return {
    signalsAt: (bar: number) => ({ allowShort: allowShort(bar), cashOutsideRange: cashOutsideRange(bar) }),
    mustBeFlatAt: (bar: number) => cashAtClose(bar) && view.trading.calendar.closesSession(bar),
    sizeAt: (bar: number) => (isSized(bar) ? maxExposure(bar) : 1),
    neutralAt: (bar: number) => Math.min(neutral(bar), maxExposure(bar)),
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
  private readonly rules: ReturnType<typeof rulesOf>;

  constructor(
    readonly view: VerdictView,
    firstBar: number,
  ) {
    const { columns, trading, lastBar } = view;
    const each = (valueAt: (bar: number) => number) => perBar(firstBar, lastBar, valueAt);
    const rules = rulesOf(view);
    const advised = each((bar) => trading.columns.standingSignal.at(bar));
    super(accountHistoryOf(view), firstBar, [advised], rules.mustBeFlatAt);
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
    if (!trading.settings.sizing.enabled) return;
    const { mustBeFlatAt, neutralAt } = this.rules;
    const exposures = each((bar) => (mustBeFlatAt(bar) ? 0 : neutralAt(bar)));
    this.neutral = { exposures, ...this.trade({ exposures }) };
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

  private following(calls: number[]): Strategy {
    const { signalsAt, mustBeFlatAt, sizeAt } = this.rules;
    let standing = 0;
    const exposures = calls.map((call, index) => {
      const bar = this.firstBar + index;
      standing = mustBeFlatAt(bar) ? 0 : advise(call, standing, signalsAt(bar));
      return standing * sizeAt(bar);
    });
    return { calls, exposures };
  }
}
