import { wallTimeAt } from '../../dataseries/period.js';
import type { SecurityColumns } from '../../forecast/portfolio-record.js';
import { monthOf } from '../../quotes/series/bar-period.js';
import type { Replay } from '../../simulation/fill-loop.js';
import { Backtest } from '../backtest.js';
import { perBar } from '../sample.js';
import { eachContender, PORTFOLIO_RIVALS, type PortfolioContender } from './contenders.js';
import type { PortfolioView } from './portfolio-verdict.js';
import { RankingRecord } from './ranking-record.js';
import { FULLY_INVESTED, type Presence, pastLimits, RivalScores, rivalWeights, tiltsOf } from './rivals.js';

const ROUNDING = 1e-6;

/** For each bar that a security has, the return of its next one, whenever that came. NaN where there is none. */
function nextReturnsOf({ close, ended }: SecurityColumns, firstBar: number, lastBar: number): Float64Array {
  const returns = new Float64Array(lastBar - firstBar + 1);
  let next = Number.NaN;
  for (let bar = lastBar; bar >= firstBar; bar--) {
    returns[bar - firstBar] = next / close.at(bar) - 1;
    next = ended.at(bar) ? Number.NaN : close.at(bar) || next;
  }
  return returns;
}

function presenceAt({ weight, close }: SecurityColumns, bar: number): Presence {
  if (Number.isNaN(weight.at(bar))) return 'absent';
  return close.at(bar) > 0 ? 'open' : 'closed';
}

/** A portfolio and its rivals. */
export class PortfolioContest extends Backtest {
  readonly rankings = eachContender(() => new RankingRecord());
  /** By security, and then by bar. */
  readonly weights: Record<PortfolioContender, Float64Array[]>;
  readonly runs: Record<PortfolioContender, Replay>;
  readonly benchmark: Replay;
  /** The bars after which the portfolio's weights were not the equal ones. */
  barsAway = 0;

  constructor(
    readonly view: PortfolioView,
    firstBar: number,
  ) {
    const advised = view.securities.map(({ weight }) => perBar(firstBar, view.lastBar, (bar) => weight.at(bar) || 0));
    super(view, firstBar, advised);
    this.weights = eachContender(() => advised.map(({ length }) => new Float64Array(length)));
    this.walk();
    this.runs = eachContender((name) => (name === 'portfolio' ? this.run : this.replay(this.weights[name])));
    this.benchmark = this.runs.equalWeights;
  }

  private walk(): void {
    const { view, firstBar, rankings } = this;
    const { securities } = view;
    const rivals = securities.map((columns) => new RivalScores(columns));
    const nextReturns = securities.map((columns) => nextReturnsOf(columns, firstBar, view.lastBar));
    const limitsAt = pastLimits(view);
    const monthAt = (bar: number) => monthOf(wallTimeAt(view, bar));
    // One that is closed at the first bar is bought when it opens, and by all as much as by the portfolio.
    let standing = eachContender(() => securities.map(({ weight }) => weight.at(firstBar) || 0));
    let momentumTilts: number[] = [];

    for (let bar = view.firstBar; bar <= view.lastBar; bar++) {
      for (const rival of rivals) rival.moveTo(bar, view.columns.time.at(bar));
      if (bar < firstBar) continue;
      const presences = securities.map((columns) => presenceAt(columns, bar));
      const scores = securities.map(({ score }) => score.at(bar));
      const reversals = rivals.map(({ reversal }, index) => (presences[index] === 'open' ? reversal : Number.NaN));
      const momenta = rivals.map(({ momentum }, index) => (presences[index] === 'absent' ? Number.NaN : momentum));
      // The rivals rank only what the portfolio ranked.
      const returns = nextReturns.map((own, index) => (Number.isNaN(scores[index]) ? Number.NaN : own[bar - firstBar]));
      rankings.portfolio.add(bar, scores, returns);
      rankings.reversal.add(bar, reversals, returns);
      rankings.momentum.add(bar, momenta, returns);

      const advised = securities.map(({ weight }) => weight.at(bar) || 0);
      if (bar === firstBar || monthAt(bar) !== monthAt(bar - 1)) momentumTilts = tiltsOf(momenta);
      standing = {
        portfolio: advised,
        equalWeights: rivalWeights(presences, [], standing.equalWeights, FULLY_INVESTED),
        reversal: rivalWeights(presences, tiltsOf(reversals), standing.reversal, limitsAt(bar)),
        momentum: rivalWeights(presences, momentumTilts, standing.momentum, limitsAt(bar)),
      };
      for (const name of PORTFOLIO_RIVALS)
        for (const [index, weight] of standing[name].entries()) this.weights[name][index][bar - firstBar] = weight;
      const { equalWeights } = standing;
      if (advised.some((weight, index) => Math.abs(weight - equalWeights[index]) > ROUNDING)) this.barsAway++;
    }
  }
}
