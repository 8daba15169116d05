import { sum, variance } from 'simple-statistics';
import { ranksOf } from '../../core/ranks.js';
import type { Estimate } from '../forecast-tests.js';
import { longRunVariance } from '../sample.js';

interface Ranking {
  readonly bar: number;
  /** One less than the securities ranked, so that a holiday's few count for less than a full day's many. */
  readonly weight: number;
  readonly correlation: number;
  /** The return of the higher-ranked less that of the lower-ranked, each weighted by its distance from the middle. */
  readonly gap: number;
}

function dot(one: ArrayLike<number>, other: ArrayLike<number>): number {
  let total = 0;
  for (let index = 0; index < one.length; index++) total += one[index] * other[index];
  return total;
}

/** A weighted mean. Its error is the larger of that for independent bars and that for serially correlated ones. */
function meanOf(rankings: readonly Ranking[], figure: 'correlation' | 'gap'): Estimate {
  const weights = sum(rankings.map(({ weight }) => weight));
  const value = sum(rankings.map((one) => one.weight * one[figure])) / weights;
  const terms = rankings.map((one) => one.weight * (one[figure] - value));
  const spread = Math.max(variance(terms), longRunVariance(terms));
  // Between shuffled ranks, a correlation has a variance of 1 / weight.
  const ofTotal = Math.max(spread * terms.length, figure === 'correlation' ? weights : 0);
  return { value, standardError: Math.sqrt(ofTotal) / weights };
}

/** How well one way of scoring the securities has ranked their next returns, bar by bar. */
export class RankingRecord {
  private readonly rankings: Ranking[] = [];

  get bars(): number {
    return this.rankings.length;
  }

  /** Securities that lack a score or a next return are left out. Scores that are all alike count as no better than chance. */
  add(bar: number, scores: readonly number[], nextReturns: readonly number[]): void {
    const ranked = [...scores.keys()].filter((index) => !Number.isNaN(scores[index] + nextReturns[index]));
    if (ranked.length < 2) return;
    const returns = ranked.map((index) => nextReturns[index]);
    const [called, actual] = [ranksOf(ranked.map((index) => scores[index])), ranksOf(returns)];
    this.rankings.push({
      bar,
      weight: ranked.length - 1,
      correlation: dot(called, actual) / Math.sqrt(dot(called, called) * dot(actual, actual)) || 0,
      gap: (2 * dot(called, returns)) / called.reduce((total, rank) => total + Math.abs(rank), 0) || 0,
    });
  }

  /** Of the scores from the close of one bar to before that of another. Undefined if there were none. */
  between(firstBar: number, lastBar: number, figure: 'correlation' | 'gap' = 'correlation'): Estimate | undefined {
    const rankings = this.rankings.filter(({ bar }) => bar >= firstBar && bar < lastBar);
    return rankings.length > 0 ? meanOf(rankings, figure) : undefined;
  }
}
