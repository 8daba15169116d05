import { mean, sampleCorrelation } from 'simple-statistics';
import { History } from '../../src/core/history.js';
import { RandomStream } from '../../src/core/random-stream.js';
import { PortfolioRecord } from '../../src/forecast/portfolio-record.js';
import { resolvePortfolioSettings } from '../../src/model/portfolio/settings.js';
import { computePortfolioVerdict } from '../../src/verdict/portfolio/compute-portfolio-verdict.js';

/** A scripted past: `cellOf(security, bar)` gives its close, score and weight. Bars are a day apart, from 2001. */
export function scriptedView(securities, bars, cellOf, settings = {}) {
  const record = new PortfolioRecord(new History(bars));
  for (let bar = 1; bar <= bars; bar++) {
    record.advance({ time: Date.UTC(2001, 0, bar), close: 1 });
    for (let index = 0; index < securities; index++) {
      const { close, open, score, priorScore = 0, weight = 1 / securities, ended } = cellOf(index, bar);
      const columns = record.of(`S${index}`);
      columns.weight.set(weight);
      if (ended) columns.ended.set(1);
      if (!close) continue;
      record.setPrices(`S${index}`, { time: 0, close, open });
      columns.score.set(score);
      columns.priorScore.set(priorScore);
      columns.volatility.set(0.01);
    }
  }
  return {
    firstBar: 1,
    lastBar: bars,
    columns: { ...record.columns, cashIndex: { at: () => Number.NaN } },
    securities: [...record.securities.values()],
    symbols: [...record.securities.keys()],
    atZero: [],
    firstForecastBar: 1,
    simulatorStart: undefined,
    settings: resolvePortfolioSettings({ simulator: { spread: 0 }, ...settings }),
    settingChanges: [],
  };
}

export function verdictOn(securities, bars, cellOf, { settings = {}, ...options } = {}) {
  return computePortfolioVerdict(scriptedView(securities, bars, cellOf, settings), { resamples: 100, ...options });
}

/** `closes[security][bar]`, from bar 0 to one beyond the last. */
export function closesOf(securities, bars, returnOf) {
  return Array.from({ length: securities }, (_, index) => {
    const closes = [100];
    for (let bar = 1; bar <= bars + 1; bar++) closes.push(closes[bar - 1] * (1 + returnOf(index, bar)));
    return closes;
  });
}

export function noise(securities, bars, seed = 1) {
  const random = new RandomStream(seed, 'noise');
  return { random, closes: closesOf(securities, bars, () => 0.01 * random.normal()) };
}

export const nextReturn = (closes, bar) => closes[bar + 1] / closes[bar] - 1;
export const ranks = (values) => values.map((value) => values.filter((other) => other < value).length);
export const spearman = (one, other) => sampleCorrelation(ranks(one), ranks(other));
export const range = (from, to) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

/** Annual, of daily wealth, less a constant yearly rate. */
export function sharpeOf(wealth, rate = 0) {
  const returns = wealth.slice(1).map((now, at) => now / wealth[at] - (1 + rate) ** (1 / 365.25));
  const usual = mean(returns);
  const variance = (mean(returns.map((value) => (value - usual) ** 2)) * returns.length) / (returns.length - 1);
  return usual * Math.sqrt(365.25 / variance);
}

/**
 * Securities with drifts of their own and a common move, some of which start late, and slow scores: `trend` and
 * `contrarian` follow the last 100 bars' moves, and `wandering` ignores them. `edge` is the move, in standard deviations,
 * that a score of 1 foretells.
 */
export function slowScores(securities, bars, seed, kind, edge = 0) {
  const random = new RandomStream(seed, 'slow scores');
  const common = range(0, bars).map(() => ({ move: random.normal(), news: random.normal() }));
  const cells = range(0, securities - 1).map((index) => {
    const [drift, start] = [0.06 * random.uniform(), index % 3 === 2 ? bars * 0.6 * random.uniform() : 0];
    let [close, score] = [100, 0];
    return common.map(({ move: shared, news }, bar) => {
      const move = 0.6 * shared + 0.8 * random.normal() + edge * score;
      close *= 1 + 0.01 * (drift + move);
      const input = { trend: move, contrarian: -move, wandering: 0.6 * news + 0.8 * random.normal() }[kind];
      score = 0.99 * score + 0.14 * input;
      return bar < start ? { weight: Number.NaN } : { close, score: score + 0.5 };
    });
  });
  return (index, bar) => cells[index][bar];
}
