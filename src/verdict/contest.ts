import { forecastDirection } from '../signals/score-forecast.js';
import { advise } from '../signals/signal-generator.js';
import { type AccountRules, accountRules } from '../simulation/account-rules.js';
import { type Replay, replay } from '../simulation/fill-loop.js';
import { ar1Calls } from './ar1-calls.js';
import { once } from './once.js';
import { pastSetting } from './past-setting.js';
import { perBar, returnAt } from './sample.js';
import type { VerdictContenders, VerdictView } from './verdict.js';

/** The exposure that was advised after each bar, from the contest's first to its last. */
interface Advised {
  readonly exposures: number[];
}

interface Strategy extends Advised {
  readonly calls: number[];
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

/**
 * The model and its rivals on the bars from `firstBar` to the newest. Index i of every list is bar firstBar + i. A rival
 * is traded when it is first read, since a verdict's sentence often needs none.
 */
export class Contest {
  /** The return that followed each bar but the last, and its direction. */
  readonly changes: number[];
  readonly moves: number[];
  readonly contenders: VerdictContenders<Strategy & Replay>;
  /** With sizing, the account that has no opinion. */
  readonly neutral: (Advised & Replay) | undefined;
  readonly settings: AccountRules;
  private readonly rules: ReturnType<typeof rulesOf>;
  private readonly byFill: Partial<Record<AccountRules['fill'], Replay>>;

  constructor(
    readonly view: VerdictView,
    readonly firstBar: number,
  ) {
    const { columns, trading, lastBar } = view;
    const each = (valueAt: (bar: number) => number) => perBar(firstBar, lastBar, valueAt);
    const startCapital = trading.simulator.start?.capital ?? trading.settings.simulator.startCapital;
    this.settings = { ...accountRules(trading.settings), startCapital };
    this.rules = rulesOf(view);
    this.changes = perBar(firstBar + 1, lastBar, (bar) => returnAt(columns.close, bar));
    this.moves = this.changes.map(Math.sign);
    const traded = (strategy: Strategy) => ({ ...strategy, ...this.trade(strategy) });
    const model = traded({
      calls: each((bar) => forecastDirection(columns.forecast.at(bar), columns.close.at(bar)) || 0),
      exposures: each((bar) => trading.columns.standingSignal.at(bar)),
    });
    const alwaysLong = once(() => {
      const ones = each(() => 1);
      return traded({ calls: ones, exposures: ones });
    });
    const repeatLastMove = once(() =>
      traded(this.following(each((bar) => Math.sign(returnAt(columns.close, bar)) || 0))),
    );
    const ar1 = once(() => traded(this.following(ar1Calls(view, firstBar))));
    this.contenders = {
      model,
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
    this.byFill = { [this.settings.fill]: model };
    if (!trading.settings.sizing.enabled) return;
    const { mustBeFlatAt, neutralAt } = this.rules;
    const exposures = each((bar) => (mustBeFlatAt(bar) ? 0 : neutralAt(bar)));
    this.neutral = { exposures, ...this.trade({ exposures }) };
  }

  /** Trades as the simulator would, under its present settings but for `changes`. */
  trade({ exposures }: Advised, changes?: Partial<AccountRules>): Replay {
    const { firstBar, rules } = this;
    const { columns, trading } = this.view;
    const isLeavingAtClose = (bar: number) => exposures[bar - firstBar] === 0 && rules.mustBeFlatAt(bar);
    return replay(
      { securities: [{ symbol: '', prices: columns }], clock: { ...columns, cashIndex: trading.columns.cashIndex } },
      { firstBar, exposures: [exposures], isLeavingAtClose },
      { ...this.settings, ...changes },
    );
  }

  /** The model with another timing of its fills, at the same costs. */
  filledAt(fill: AccountRules['fill']): Replay {
    this.byFill[fill] ??= this.trade(this.contenders.model, { fill, paysQuotes: this.settings.fill === 'bidAsk' });
    return this.byFill[fill];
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
