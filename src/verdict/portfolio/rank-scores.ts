import { horizonOf } from '../horizon-test.js';
import { PastMoves } from '../past-moves.js';
import { orNull } from '../sample.js';
import type { JudgedSecurity, PortfolioView } from './portfolio-verdict.js';
import { CrossSection, RankingRecord } from './ranking-record.js';

/** A day, a week, a month and a quarter of daily bars. */
const HORIZONS = [1, 5, 21, 63];
/** With fewer separate spans, an error cannot be estimated. */
export const FEWEST_SPANS = 10;
const FIFTHS = 5;

/** A security's return over its next bars, whenever those came. NaN if it has too few, or ends first. Ask in order. */
class ReturnAhead {
  /** The last bar that was looked at, the last ending up to there, and the security's bars between the one asked and it. */
  private end: number;
  private ending = 0;
  private bars = 0;

  constructor(
    private readonly columns: JudgedSecurity,
    private readonly horizon: number,
    firstBar: number,
    private readonly lastBar: number,
  ) {
    this.end = firstBar - 1;
  }

  from(bar: number): number {
    const { close, ended } = this.columns;
    if (!(close.at(bar) > 0)) return Number.NaN;
    this.bars--;
    while (this.bars < this.horizon && this.end < this.lastBar) {
      this.end++;
      if (ended.at(this.end)) this.ending = this.end;
      if (close.at(this.end) > 0) this.bars++;
    }
    return this.bars < this.horizon || this.ending > bar ? Number.NaN : close.at(this.end) / close.at(bar) - 1;
  }
}

/** How each fifth of the securities, by score, did beside all of them. Equal scores share the fifth of their mean rank. */
class Fifths {
  private readonly totals = new Float64Array(FIFTHS);
  private readonly bars = new Float64Array(FIFTHS);
  private top = new Set<number>();
  private entries = 0;
  private seats = 0;

  add(scores: CrossSection, returns: CrossSection): void {
    const places = scores.placesWith(returns);
    const { length } = places;
    if (length < 2) return;
    const [sums, counts, top] = [new Float64Array(FIFTHS), new Float64Array(FIFTHS), new Set<number>()];
    let all = 0;
    scores.ranksAmong(places).forEach((rank, index) => {
      const halfPlaces = Math.round((rank + 1) * (length - 1)) + 1;
      const fifth = Math.floor((FIFTHS * halfPlaces) / (2 * length));
      all += returns.values[places[index]];
      sums[fifth] += returns.values[places[index]];
      counts[fifth]++;
      if (fifth === FIFTHS - 1) top.add(places[index]);
    });
    counts.forEach((count, fifth) => {
      if (count === 0) return;
      this.totals[fifth] += sums[fifth] / count - all / length;
      this.bars[fifth]++;
    });
    if (this.top.size > 0) {
      for (const place of top) this.entries += Number(!this.top.has(place));
      this.seats += top.size;
    }
    if (top.size > 0) this.top = top;
  }

  get figures() {
    return {
      returnByFifth: Array.from(this.totals, (total, fifth) => orNull(total / this.bars[fifth])),
      topFifthTurnover: orNull(this.entries / this.seats),
    };
  }
}

/**
 * Sets the scores, the portfolio's and its rivals', beside the returns that followed. It keeps nothing by security and
 * bar. With `isBrief` it ranks only the portfolio's, at its own horizon.
 */
export function rankScores(view: PortfolioView, firstBar: number, isBrief = false) {
  const { securities, lastBar } = view;
  const horizon = horizonOf(view);
  const horizons = [
    ...new Set([...HORIZONS.filter((bars) => !isBrief && FEWEST_SPANS * bars <= lastBar - firstBar), horizon]),
  ];
  const byHorizon = horizons.sort((one, other) => one - other).map((bars) => new RankingRecord(bars));
  const ahead = horizons.map((bars) => securities.map((columns) => new ReturnAhead(columns, bars, firstBar, lastBar)));
  const [reversal, momentum] = [new RankingRecord(horizon), new RankingRecord(horizon)];
  const [moves, fifths, judged] = [new PastMoves(view), new Fifths(), horizons.indexOf(horizon)];
  for (let bar = firstBar; bar < lastBar; bar++) {
    const scores = new CrossSection(securities.map(({ score }) => score.at(bar)));
    const returns = ahead.map((all) => new CrossSection(all.map((one) => one.from(bar))));
    for (const [index, record] of byHorizon.entries()) record.add(bar, scores, returns[index]);
    if (isBrief) continue;
    moves.moveTo(bar);
    // The rivals rank only what the portfolio ranked.
    const rivalScores = (figure: 'reversal' | 'momentum') =>
      new CrossSection(scores.values.map((score, index) => (Number.isNaN(score) ? score : moves[figure](index))));
    fifths.add(scores, returns[judged]);
    reversal.add(bar, rivalScores('reversal'), returns[judged]);
    momentum.add(bar, rivalScores('momentum'), returns[judged]);
  }
  return { portfolio: byHorizon[judged], reversal, momentum, byHorizon, fifths: fifths.figures };
}

export type Rankings = ReturnType<typeof rankScores>;
