import { forecastDirection } from '../signals/score-forecast.js';
import { advise } from '../signals/signal-generator.js';
import { type FillRules, type Replay, replay } from '../simulation/fill-loop.js';
import type { SimulatorSettings } from '../simulation/settings.js';
import { ar1Calls } from './ar1-calls.js';
import { mapContenders } from './contenders.js';
import { perBar, returnAt } from './sample.js';
import type { VerdictContenders, VerdictView } from './verdict.js';

/** What was said and advised after each bar, from the contest's first to its last. */
interface Strategy {
  readonly calls: number[];
  readonly positions: number[];
}

export function growthOf({ wealth }: Replay): number {
  return wealth[wealth.length - 1] / wealth[0];
}

/** The model and its rivals on the bars from `firstBar` to the newest. Index i of every list is bar firstBar + i. */
export class Contest {
  /** The return that followed each bar but the last, and its direction. */
  readonly changes: number[];
  readonly moves: number[];
  readonly contenders: VerdictContenders<Strategy & Replay>;
  readonly settings: SimulatorSettings;

  constructor(
    readonly view: VerdictView,
    readonly firstBar: number,
  ) {
    const { columns, trading, lastBar } = view;
    const each = (valueAt: (bar: number) => number) => perBar(firstBar, lastBar, valueAt);
    const startCapital = trading.simulator.start?.capital ?? trading.settings.simulator.startCapital;
    this.settings = { ...trading.settings.simulator, startCapital };
    this.changes = perBar(firstBar + 1, lastBar, (bar) => returnAt(columns.close, bar));
    this.moves = this.changes.map(Math.sign);
    const strategies = {
      model: {
        calls: each((bar) => forecastDirection(columns.forecast.at(bar), columns.close.at(bar)) || 0),
        positions: each((bar) => trading.columns.standingSignal.at(bar)),
      },
      alwaysLong: { calls: each(() => 1), positions: each(() => 1) },
      repeatLastMove: this.following(each((bar) => Math.sign(returnAt(columns.close, bar)) || 0)),
      ar1: this.following(ar1Calls(view, firstBar)),
    };
    this.contenders = mapContenders(strategies, (strategy) => ({ ...strategy, ...this.trade(strategy) }));
  }

  /** Trades a strategy as the simulator would, under its present settings but for `changes`. */
  trade({ positions }: Strategy, changes?: Partial<FillRules>): Replay {
    const isLeavingAtClose = (bar: number) => positions[bar - this.firstBar] === 0 && this.mustBeFlat(bar);
    const advice = { firstBar: this.firstBar, exposures: [positions], isLeavingAtClose };
    return replay([this.view.columns], advice, { ...this.settings, ...changes });
  }

  private mustBeFlat(bar: number): boolean {
    const { settings, calendar } = this.view.trading;
    return settings.signals.cashAtClose && calendar.closesSession(bar);
  }

  private following(calls: number[]): Strategy {
    let standing = 0;
    const positions = calls.map((call, index) => {
      standing = this.mustBeFlat(this.firstBar + index)
        ? 0
        : advise(call, standing, this.view.trading.settings.signals);
      return standing;
    });
    return { calls, positions };
  }
}
