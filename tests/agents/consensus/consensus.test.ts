import { describe, expect, it } from 'vitest';
import { Consensus } from '../../../src/agents/consensus/consensus.js';
import { evolutionSettings } from '../../../src/agents/settings.js';
import { RandomStream } from '../../../src/core/random-stream.js';
import { Model } from '../../../src/model/model.js';
import { dailyBars } from '../../support/bars.js';
import { mean, populationOf, shareOf, smallModel, sum, times } from '../../support/engine.js';

/** Agents that ask for `positionsOf(coins)`, in a market whose next move is `expectedOf(coins, bar)` plus noise. */
function contest(bars, positionsOf, expectedOf) {
  const size = positionsOf([1, 1]).length;
  const population = populationOf(times(size, () => ({ cash: 1, shares: 0 })));
  const consensus = new Consensus(population);
  for (let slot = 0; slot < size; slot++) consensus.admit(slot, 20, 0.02);
  const random = new RandomStream(5, 'contest');
  const rows = times(bars, (bar) => {
    const coins = times(2, () => (random.uniform() < 0.5 ? -1 : 1));
    population.moveTo(bar + 1, 100, 5);
    population.columns.desiredPosition.set(positionsOf(coins));
    consensus.vote();
    const { expectedMove, riseProbability, drift } = consensus;
    const row = {
      expectedMove,
      riseProbability,
      truth: expectedOf(coins, bar),
      parts: drift + sum([...consensus.contributions()]),
    };
    consensus.learn(0.01 * (row.truth + random.normal()), 0.01, evolutionSettings.parse({}));
    return row;
  });
  return { consensus, rows };
}

const errorOf = (rows) => mean(rows.map(({ expectedMove, truth }) => Math.abs(expectedMove - truth)));

describe('a vote', () => {
  it('goes against an agent that is reliably wrong, whatever the size of its positions', () => {
    const { rows, consensus } = contest(
      3000,
      ([a, b]) => [-0.2 * a, b, 1],
      ([a]) => 0.4 * a,
    );
    expect(errorOf(rows.slice(2000))).toBeLessThan(0.08);
    expect(consensus.skill(0)).toBeGreaterThan(0);
    // Φ(0.4) is 0.655.
    expect(mean(rows.slice(2000).flatMap((row) => (row.truth > 0 ? [row.riseProbability] : [])))).toBeCloseTo(0.655, 1);
  });

  it('hears a lone specialist beside fifty copies of another', () => {
    const { rows } = contest(
      3000,
      ([a, b]) => [...times(50, () => a), b],
      ([a, b]) => 0.4 * a + 0.3 * b,
    );
    expect(errorOf(rows.slice(2000))).toBeLessThan(0.1);
  });

  it('leaves one voice to a rule, its opposite and its bolder copy', () => {
    const { consensus } = contest(
      200,
      ([a, b]) => [0.2 * a, b, -0.2 * a, a, a * b],
      () => 0,
    );
    const hasSay = (slot) => consensus.skill(slot) > -5;
    expect([[0, 2, 3].filter(hasSay).length, hasSay(1), hasSay(4)]).toEqual([1, true, true]);
  });

  it('turns within 150 bars when a long regime reverses', () => {
    const { rows } = contest(
      2400,
      ([a, b]) => [a, b],
      ([a], bar) => (bar < 2000 ? 0.4 : -0.4) * a,
    );
    expect(shareOf(rows.slice(2150), ({ expectedMove, truth }) => expectedMove * truth > 0)).toBeGreaterThan(0.95);
  });

  it('stays small on noise, is the sum of its parts, and points where its probability does', () => {
    const { rows } = contest(
      2000,
      ([a, b]) => [a, b, a * b],
      () => 0,
    );
    expect(errorOf(rows.slice(500))).toBeLessThan(0.06);
    for (const { expectedMove, riseProbability, parts } of rows) {
      expect(parts).toBeCloseTo(expectedMove, 5);
      expect(Math.sign(riseProbability - 0.5)).toBe(Math.sign(expectedMove));
    }
  });
});

describe('the consensus preset', () => {
  const settings = { preset: 'consensus', seed: 1, population: { size: 400 } };
  const agreement = (bars, truths) => {
    const model = new Model(settings);
    const calls = bars.map((bar) => model.step(bar).forecast - bar.close);
    return shareOf(calls.map((call, index) => call * truths[index]).slice(-400), (product) => product > 0);
  };

  it('finds a reversal', () => {
    const bars = dailyBars(1400, { momentum: -0.4 });
    expect(
      agreement(
        bars,
        bars.map(({ open, close }) => open - close),
      ),
    ).toBeGreaterThan(0.85);
  });

  it('finds the custom input that foretells the next move', () => {
    const walk = dailyBars(1401);
    const hints = walk.slice(1).map(({ open, close }) => Math.sign(close - open));
    const bars = hints.map((hint, index) => ({ ...walk[index], custom: [index % 7, 5 + hint] }));
    expect(agreement(bars, hints)).toBeGreaterThan(0.9);
  });

  it('is made of ordinary settings', () => {
    const preset = new Model(settings);
    const spelledOut = new Model({ ...preset.settings, preset: 'classic' });
    for (const bar of dailyBars(200)) expect(spelledOut.step(bar)).toEqual(preset.step(bar));
  });

  it('can be switched on and off during a run', () => {
    const model = smallModel();
    const bars = dailyBars(120);
    const probabilities = ['virtualMarket', 'consensus', 'virtualMarket'].map((source, part) => {
      model.configure({ forecast: { source } });
      for (const bar of bars.slice(40 * part, 40 * part + 40)) model.step(bar);
      return model.latest.riseProbability;
    });
    expect(probabilities).toEqual([undefined, expect.closeTo(0.5, 0), undefined]);
  });
});
