import { sum, variance } from 'simple-statistics';
import { ranksOf } from '../../core/ranks.js';
import type { Estimate } from '../forecast-tests.js';
import { longRunVariance } from '../sample.js';

/** An error that is estimated from few separate spans is itself uncertain. It is widened by so much for each span's share. */
const SHORT_SAMPLE_MARGIN = 3;

interface Ranking {
  readonly bar: number;
  /** One less than the securities ranked, so that a holiday's few count for less than a full day's many. */
  readonly weight: number;
  readonly correlation: number;
  /** The return of the higher-ranked less that of the lower-ranked, each weighted by its distance from the middle. */
  readonly gap: number;
}

/** One bar's figure for each security, or NaN. It keeps its ranks, since most rankings of a bar are of the same ones. */
export class CrossSection {
  private places: readonly number[] = [];
  private ranks: Float64Array = new Float64Array(0);

  constructor(readonly values: readonly number[]) {}

  /** The securities that have both figures. */
  placesWith({ values: others }: CrossSection): number[] {
    const places: number[] = [];
    for (let index = 0; index < others.length; index++)
      if (!Number.isNaN(this.values[index] + others[index])) places.push(index);
    return places;
  }

  ranksAmong(places: readonly number[]): Float64Array {
    if (places.length !== this.places.length || places.some((place, index) => place !== this.places[index])) {
      this.places = places;
      this.ranks = ranksOf(places.map((place) => this.values[place]));
    }
    return this.ranks;
  }
}

/** How well one way of scoring the securities has ranked their returns over the next `horizon` bars, bar by bar. */
export class RankingRecord {
  private readonly rankings: Ranking[] = [];

  constructor(readonly horizon: number) {}

  get bars(): number {
    return this.rankings.length;
  }

  /** Securities that lack a score or a return are left out. Scores that are all alike count as no better than chance. */
  add(bar: number, scores: CrossSection, returns: CrossSection): void {
    const places = scores.placesWith(returns);
    if (places.length < 2) return;
    const [called, actual] = [scores.ranksAmong(places), returns.ranksAmong(places)];
    let [products, calledSquares, actualSquares, gain, stake] = [0, 0, 0, 0, 0];
    for (let index = 0; index < places.length; index++) {
      products += called[index] * actual[index];
      calledSquares += called[index] * called[index];
      actualSquares += actual[index] * actual[index];
      gain += called[index] * returns.values[places[index]];
      stake += Math.abs(called[index]);
    }
    const correlation = products / Math.sqrt(calledSquares * actualSquares) || 0;
    this.rankings.push({ bar, weight: places.length - 1, correlation, gap: (2 * gain) / stake || 0 });
  }

  /**
   * The weighted mean for the scores from the close of one bar to before that of another; undefined if there were none.
   * Its error is the larger of that for independent bars and that for overlapping, serially correlated ones.
   */
  between(firstBar: number, lastBar: number, figure: 'correlation' | 'gap' = 'correlation'): Estimate | undefined {
    const rankings = this.rankings.filter(({ bar }) => bar >= firstBar && bar < lastBar);
    if (rankings.length === 0) return undefined;
    const weights = sum(rankings.map(({ weight }) => weight));
    const value = sum(rankings.map((one) => one.weight * one[figure])) / weights;
    const terms = rankings.map((one) => one.weight * (one[figure] - value));
    const spread = Math.max(variance(terms), longRunVariance(terms, this.horizon));
    // Between shuffled ranks, a correlation has a variance of 1 / weight.
    const ofTotal = Math.max(spread * terms.length, figure === 'correlation' ? weights : 0);
    const margin = 1 + (SHORT_SAMPLE_MARGIN * (this.horizon - 1)) / terms.length;
    return { value, standardError: (margin * Math.sqrt(ofTotal)) / weights };
  }
}
