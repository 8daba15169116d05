import type { Replay } from '../../simulation/fill-loop.js';
import { Backtest, once } from '../backtest.js';
import { horizonOf } from '../horizon-test.js';
import type { ByContender } from './contenders.js';
import type { PortfolioView } from './portfolio-verdict.js';
import { equalWeights, neutralWeights, presencesAt, type Rival, tiltedWeights } from './rivals.js';

const ROUNDING = 1e-6;

/** A portfolio and its rivals. Those that tilt are traded when first read, since a verdict's sentence seldom needs them. */
export class PortfolioContest extends Backtest {
  readonly runs: ByContender<Replay>;
  readonly benchmark: Replay;
  /** Of the bars after which the advice was not these weights: their share, and whether the newest is one. */
  readonly away: Record<'equalWeights' | 'neutral', { share: number; isNow: boolean }>;

  constructor(
    readonly view: PortfolioView,
    firstBar: number,
  ) {
    const bars = view.lastBar - firstBar + 1;
    const advised = view.securities.map(({ weight }) =>
      new Float64Array(bars).map((_, at) => weight.at(firstBar + at) || 0),
    );
    super(view, firstBar, advised);
    // The rivals take turns at one table of weights, which for 500 securities over 5,000 bars has 20 MB.
    const table = advised.map(() => new Float64Array(bars));
    const trade = (rival: Rival, last?: Replay) => {
      const { isNew, away } = this.tabulate(rival, table);
      return { away, run: last && !isNew ? last : this.replay(table) };
    };
    const equal = trade(equalWeights);
    const neutral = trade(neutralWeights(view), equal.run);
    this.away = { equalWeights: equal.away, neutral: neutral.away };
    this.benchmark = neutral.run;
    const reversal = once(() => trade(tiltedWeights(view, 'reversal')).run);
    const momentum = once(() => trade(tiltedWeights(view, 'momentum')).run);
    this.runs = {
      portfolio: this.run,
      neutral: neutral.run,
      equalWeights: equal.run,
      ...(horizonOf(view) > 1 && { trend: trade(neutralWeights(view, true)).run }),
      get reversal() {
        return reversal();
      },
      get momentum() {
        return momentum();
      },
    };
  }

  /** Writes a rival's weights into `table`, by security and then by bar. `isNew` is whether it held other ones. */
  private tabulate(rival: Rival, table: Float64Array[]) {
    const { view, firstBar, advised } = this;
    let standing: readonly number[] = table.map(() => 0);
    let [isNew, isAway, barsAway] = [false, false, 0];
    for (let bar = view.firstBar; bar <= view.lastBar; bar++) {
      const at = bar - firstBar;
      const presences = presencesAt(view, bar);
      // One that is closed at the first bar is bought when it opens, and by all as much as by the portfolio.
      if (at === 0)
        standing = standing.map((weight, index) => (presences[index] === 'closed' ? advised[index][0] : weight));
      standing = rival(bar, presences, standing);
      if (at < 0) continue;
      isAway = false;
      for (let index = 0; index < table.length; index++) {
        isNew ||= Math.abs(standing[index] - table[index][at]) > ROUNDING;
        isAway ||= Math.abs(standing[index] - advised[index][at]) > ROUNDING;
        table[index][at] = standing[index];
      }
      barsAway += Number(isAway);
    }
    return { isNew, away: { share: barsAway / table[0].length, isNow: isAway } };
  }
}
