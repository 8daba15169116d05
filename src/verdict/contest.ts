import { forecastDirection } from '../signals/score-forecast.js';
import { advise } from '../signals/signal-generator.js';
import { Account } from '../simulation/account.js';
import { quoteForOrder } from '../simulation/fill-timing.js';
import type { SimulatorSettings } from '../simulation/settings.js';
import { ar1Calls } from './ar1-calls.js';
import { perBar, returnAt } from './sample.js';
import type { VerdictContenders, VerdictView } from './verdict.js';

/** What was said and advised after each bar, from the contest's first to its last. */
interface Strategy {
  readonly calls: number[];
  readonly positions: number[];
}

export interface Run {
  /** At each close, after its transactions; but the first is the start capital, so that returns bear every cost. */
  readonly wealth: number[];
  readonly transactions: number;
}

export function mapContenders<From, To>(
  contenders: VerdictContenders<From>,
  convert: (value: From) => To,
): VerdictContenders<To> {
  return {
    model: convert(contenders.model),
    alwaysLong: convert(contenders.alwaysLong),
    repeatLastMove: convert(contenders.repeatLastMove),
    ar1: convert(contenders.ar1),
  };
}

export function growthOf({ wealth }: Run): number {
  return wealth[wealth.length - 1] / wealth[0];
}

/** The model and its rivals on the bars from `firstBar` to the newest. Index i of every list is bar firstBar + i. */
export class Contest {
  /** The return that followed each bar but the last, and its direction. */
  readonly changes: number[];
  readonly moves: number[];
  readonly contenders: VerdictContenders<Strategy & Run>;
  readonly settings: SimulatorSettings;
  private readonly closes: number[];

  constructor(
    readonly view: VerdictView,
    readonly firstBar: number,
  ) {
    const { columns, trading, lastBar } = view;
    const each = (valueAt: (bar: number) => number) => perBar(firstBar, lastBar, valueAt);
    const startCapital = trading.simulator.start?.capital ?? trading.settings.simulator.startCapital;
    this.settings = { ...trading.settings.simulator, startCapital };
    this.closes = each((bar) => columns.close.at(bar));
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
  trade({ positions }: Strategy, changes?: Partial<SimulatorSettings>): Run {
    const settings = { ...this.settings, ...changes };
    const { columns } = this.view;
    const account = new Account(settings.startCapital);
    let transactions = 0;
    const wealth = this.closes.slice();
    const fillsAtClose = settings.fill === 'close';
    const follow = (direction: number, quote: number) => {
      const before = account.direction;
      account.follow(direction, quote, settings);
      transactions += Math.abs(account.direction - before);
    };
    for (let index = 0; index < positions.length; index++) {
      const bar = this.firstBar + index;
      const close = this.closes[index];
      const position = positions[index];
      // Most bars change nothing, and the search for the break-even spread comes through here dozens of times.
      const isSettled = fillsAtClose && position === positions[index - 1] && position === account.direction;
      if (!isSettled) {
        if (index > 0) follow(positions[index - 1], quoteForOrder(settings.fill, bar, columns));
        if (fillsAtClose || (position === 0 && this.mustBeFlat(bar))) follow(position, close);
      }
      if (account.wealthAt(close) <= 0) follow(0, close);
      wealth[index] = index === 0 ? settings.startCapital : account.wealthAt(close);
    }
    return { wealth, transactions };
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
