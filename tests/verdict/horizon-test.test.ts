import { mean, standardDeviation, sum } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { Ensemble, Model } from '../../src/index.js';
import { formatEvidence } from '../../src/report/text/format-verdict.js';
import { testAboveZero } from '../../src/verdict/forecast-tests.js';
import { horizonSkill } from '../../src/verdict/horizon-test.js';
import { dailyBars } from '../support/bars.js';
import { nextReturn, noise, range, scriptedView, slowScores, verdictOn } from '../support/scripted-portfolio.js';
import { stepAll } from '../support/snapshots.js';

const dailyCloses = dailyBars(700).map(({ close }, day) => close * (1 + 0.3 * Math.sin(day / 90)));
const settings = { preset: 'investor' };

it('the information ratio is that of bets kept for the horizon, beyond drift', () => {
  const { random, closes } = noise(1, 200);
  const scores = range(0, 200).map(() => random.normal());
  const { horizon } = verdictOn(1, 200, (_, bar) => ({ close: closes[0][bar], score: scores[bar] }), {
    settings,
  }).evidence;
  const bets = range(1, 199).map((bar) => mean(scores.slice(Math.max(1, bar - 20), bar + 1)));
  const moves = range(1, 199).map((bar) => nextReturn(closes[0], bar));
  // Each bet, less the bets so far, is set against its move, less the moves still to come.
  const surprises = bets.map((bet, at) => (at < 198 ? bet - mean(bets.slice(0, at + 1)) : 0));
  const stakes = surprises.map(
    (own, at) => own - sum(surprises.slice(0, at).map((one, before) => one / (198 - before))),
  );
  const gains = stakes.map((stake, at) => stake * (moves[at] - mean(moves)));
  expect(horizon.informationRatio).toBeCloseTo((mean(gains) / standardDeviation(gains)) * Math.sqrt(365.25), 9);
});

it.each(['trend', 'contrarian', 'wandering'])('on noise, slow %s scores seldom pass', (kind) => {
  const passes = range(1, 60).filter((seed) => {
    const view = scriptedView(3, 400, slowScores(3, 400, seed, kind), settings);
    return testAboveZero(horizonSkill(view, 1, 400)).pValue <= 0.05;
  });
  expect(passes.length).toBeLessThanOrEqual(7);
});

it('a steady premium in a rising market is no skill', () => {
  const { closes } = noise(2, 300);
  const verdict = verdictOn(2, 300, (at, bar) => ({ close: closes[at][bar] * 1.01 ** bar, score: 0.1 * at }), {
    settings,
  });
  expect(verdict).toMatchObject({ finding: 'noEvidence', evidence: { horizon: null } });
});

describe('where the skill came from', () => {
  const planted = slowScores(6, 1500, 1, 'wandering', 0.1);
  const judged = (share) =>
    verdictOn(6, 1500, (at, bar) => ({ ...planted(at, bar), priorScore: share * planted(at, bar).score }), {
      settings,
    });

  it('is split as the scores are', () => {
    const { finding, evidence, sentence } = judged(0.25);
    const { informationRatio, firstAgents, learned } = evidence.horizon;
    expect(finding).toBe('skill');
    expect(firstAgents.informationRatio).toBeCloseTo(0.25 * informationRatio, 9);
    expect(learned.informationRatio).toBeCloseTo(0.75 * informationRatio, 9);
    expect(sentence).toMatch(/Evidence of skill 21 bars ahead .* came from the first agents and [\d.]+ was learned\./);
  });

  it('gives learning nothing if it changed nothing', () => {
    expect(judged(1).evidence.horizon.learned).toEqual({ informationRatio: 0, pValue: null });
  });
});

it.each([
  ['model', () => new Model({ ...settings, seed: 1, population: { size: 30 }, simulator: { spread: 0 } })],
  [
    'ensemble',
    () => new Ensemble({ ...settings, seed: 1, runs: 2, population: { size: 30 }, simulator: { spread: 0 } }),
  ],
])('an investor %s is judged at its horizon, beside neutral and the trend', (_, create) => {
  const model = create();
  const bars = range(0, 699).map((day) => ({ time: Date.UTC(2001, 0, 1 + day), close: dailyCloses[day] }));
  stepAll(model, bars);
  const verdict = model.verdict();
  const { horizon, trend, firstBar } = verdict.evidence;
  expect(horizon.bars).toBe(21);
  expect(horizon.firstAgents.informationRatio).not.toBe(0);
  let [growth, isHeld] = [1, true];
  for (let at = firstBar - 1; at < 699; at++) {
    if (at >= 366 && new Date(bars[at].time).getUTCDate() === 1) isHeld = bars[at].close > bars[at - 366].close;
    if (isHeld) growth *= bars[at + 1].close / bars[at].close;
  }
  expect(trend.transactions).toBeGreaterThan(1);
  expect(1 + trend.totalReturn).toBeCloseTo(growth, 10);
  expect(formatEvidence(verdict)).toMatch(/12-month trend.*From the first agents/s);
});
