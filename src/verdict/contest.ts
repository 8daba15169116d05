import { forecastDirection } from '../signals/score-forecast.js';
import { advise } from '../signals/signal-generator.js';
import { type FillRules, type Replay, replay } from '../simulation/fill-loop.js';
import type { SimulatorSettings } from '../simulation/settings.js';
import { ar1Calls } from './ar1-calls.js';
import { mapContenders } from './contenders.js';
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
  return (bar: number) => ({
    allowShort: allowShort(bar),
    cashOutsideRange: cashOutsideRange(bar),
    mustBeFlat: cashAtClose(bar) && view.trading.calendar.closesSession(bar),
    size: isSized(bar) ? maxExposure(bar) : 1,
    neutral: Math.min(neutral(bar), maxExposure(bar)),
  });
}

/** The model and its rivals on the bars from `firstBar` to the newest. Index i of every list is bar firstBar + i. */
export class Contest {
  /** The return that followed each bar but the last, and its direction. */
  readonly changes: number[];
  readonly moves: number[];
  readonly contenders: VerdictContenders<Strategy & Replay>;
  /** With sizing, the account that has no opinion. */
  readonly neutral: (Advised & Replay) | undefined;
  readonly settings: SimulatorSettings;
  private readonly rules: ReturnType<ReturnType<typeof rulesOf>>[];

  constructor(
    readonly view: VerdictView,
    readonly firstBar: number,
  ) {
    const { columns, trading, lastBar } = view;
    const each = <Value>(valueAt: (bar: number) => Value) => perBar(firstBar, lastBar, valueAt);
    const startCapital = trading.simulator.start?.capital ?? trading.settings.simulator.startCapital;
    this.settings = { ...trading.settings.simulator, startCapital };
    this.rules = each(rulesOf(view));
    this.changes = perBar(firstBar + 1, lastBar, (bar) => returnAt(columns.close, bar));
    this.moves = this.changes.map(Math.sign);
    const strategies = {
      model: {
        calls: each((bar) => forecastDirection(columns.forecast.at(bar), columns.close.at(bar)) || 0),
        exposures: each((bar) => trading.columns.standingSignal.at(bar)),
      },
      alwaysLong: { calls: each(() => 1), exposures: each(() => 1) },
      repeatLastMove: this.following(each((bar) => Math.sign(returnAt(columns.close, bar)) || 0)),
      ar1: this.following(ar1Calls(view, firstBar)),
    };
    this.contenders = mapContenders(strategies, (strategy) => ({ ...strategy, ...this.trade(strategy) }));
    if (!trading.settings.sizing.enabled) return;
    const exposures = this.rules.map(({ mustBeFlat, neutral }) => (mustBeFlat ? 0 : neutral));
    this.neutral = { exposures, ...this.trade({ exposures }) };
  }

  /** Trades as the simulator would, under its present settings but for `changes`. */
  trade({ exposures }: Advised, changes?: Partial<FillRules>): Replay {
    const { firstBar, rules } = this;
    const isLeavingAtClose = (bar: number) => exposures[bar - firstBar] === 0 && rules[bar - firstBar].mustBeFlat;
    return replay(
      [this.view.columns],
      { firstBar, exposures: [exposures], isLeavingAtClose },
      { ...this.settings, ...changes },
    );
  }

  /** The model with another timing of its fills, at the same costs. */
  filledAt(fill: FillRules['fill']): Replay {
    return this.trade(this.contenders.model, { fill, paysQuotes: this.settings.fill === 'bidAsk' });
  }

  private following(calls: number[]): Strategy {
    let standing = 0;
    const exposures = calls.map((call, index) => {
      const rules = this.rules[index];
      standing = rules.mustBeFlat ? 0 : advise(call, standing, rules);
      return standing * rules.size;
    });
    return { calls, exposures };
  }
}
