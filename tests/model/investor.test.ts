import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Ensemble, Model, Portfolio } from '../../src/index.js';
import { mean, sum, times } from '../support/engine.js';
import { panelOf, stepsOf } from '../support/panels.js';
import { normals, walk, weekday } from '../support/random-walks.js';
import { areSameBytes, thrownCode } from '../support/snapshots.js';

const SMALL = { preset: 'investor', seed: 1, warmUpBars: 20, population: { size: 40 }, evolution: { minAge: 10 } };
const BARS = 220;
const RUNS = { seed: 26, numRuns: 10 };

/** With holidays, a late start, an input that only some have, and one market that closes five hours after the others. */
function unevenSteps(seed) {
  const carry = normals(BARS, seed);
  return stepsOf(panelOf(4, BARS, { seed })).flatMap(({ S0, S1, S2, S3 }, at) => [
    {
      S0: { ...S0, custom: [0.1 * carry[at]], customNames: ['Carry'] },
      ...(at % 9 !== 4 && { S1 }),
      ...(at > 60 && { S2 }),
    },
    { S3: { ...S3, time: S3.time + 5 * 3_600_000 } },
  ]);
}

const anyCase = fc.record({
  kind: fc.constantFrom('portfolio', 'portfolio', 'model', 'ensemble'),
  seed: fc.integer({ min: 1, max: 1e6 }),
  share: fc.double({ min: 0.05, max: 0.95, noNaN: true }),
  signals: fc.record({ allowShort: fc.boolean() }),
  sizing: fc.record({
    volatilityTarget: fc.constantFrom(0, 0.15),
    maxExposure: fc.constantFrom(0.7, 1, 3),
    rebalance: fc.constantFrom('bar', 'month'),
  }),
  forecast: fc.record({ horizon: fc.constantFrom(2, 10, 21) }),
});

function holds(promise) {
  const property = fc.property(anyCase, ({ kind, share, ...settings }) => {
    const steps = unevenSteps(settings.seed);
    const all = { ...SMALL, ...settings };
    const inputs = kind === 'portfolio' ? steps : steps.flatMap(({ S0 }) => S0 ?? []);
    const create = {
      portfolio: () => new Portfolio(['S0', 'S1', 'S2', 'S3'], all),
      model: () => new Model(all),
      ensemble: () => new Ensemble({ ...all, runs: 2 }),
    }[kind];
    promise({ create, inputs, cut: Math.floor(share * inputs.length), settings });
  });
  fc.assert(property, RUNS);
}

const stepAll = (subject, inputs) => inputs.map((input) => subject.step(input));
const withClose = (input, change) =>
  'time' in input
    ? { ...input, open: undefined, close: change(input.close) }
    : Object.fromEntries(Object.entries(input).map(([symbol, bar]) => [symbol, withClose(bar, change)]));

describe('the three promises', () => {
  test('later bars change nothing that history holds of earlier ones', () =>
    holds(({ create, inputs, cut }) => {
      const other = inputs.map((input, at) => (at < cut ? input : withClose(input, (close) => close * (1 + (at % 3)))));
      const [one, two] = [inputs, other].map((bars) => {
        const subject = create();
        const results = stepAll(subject, bars).slice(0, cut);
        const series = subject instanceof Portfolio ? ['security.score', 'security.weight'] : ['simulator.position'];
        return [results, subject.table([...series, 'simulator.wealth']).filter(({ bar }) => bar <= cut)];
      });
      expect(two).toEqual(one);
    }));

  test('a restore and any questions leave the same bits', () =>
    holds(({ create, inputs, cut }) => {
      const [straight, first] = [create(), create()];
      const expected = stepAll(straight, inputs).slice(cut);
      stepAll(first, inputs.slice(0, cut));
      const restored = first.constructor.restore(first.snapshot());
      restored.outlook(21);
      restored.explain?.();
      restored.orders({ cash: 1000 });
      expect(stepAll(restored, inputs.slice(cut))).toEqual(expected);
      expect(areSameBytes(restored.snapshot(), straight.snapshot())).toBe(true);
    }));

  test('a refused bar or setting changes nothing', () =>
    holds(({ create, inputs, cut }) => {
      const subject = create();
      stepAll(subject, inputs.slice(0, cut));
      const before = subject.snapshot();
      expect(() => subject.step(withClose(inputs[cut], () => Number.NaN))).toThrow();
      for (const fixed of [{ forecast: { horizon: 5 } }, { sizing: { policy: 'trader' } }, { genome: { priors: [] } }])
        expect(thrownCode(() => subject.configure({ ...fixed, simulator: { spread: 0.01 } }))).toBe('CONFIG_FIXED');
      expect(areSameBytes(subject.snapshot(), before)).toBe(true);
    }));
});

test('no advice passes a limit', () =>
  holds(({ create, inputs, settings }) => {
    const advised = stepAll(create(), inputs).map(({ securities, exposure = 0 }) =>
      securities ? Object.values(securities).map(({ weight }) => weight) : [exposure],
    );
    const grosses = advised.map((weights) => sum(weights.map(Math.abs)));
    expect(Math.max(...grosses)).toBeLessThan(settings.sizing.maxExposure + 1e-8);
    expect(Math.max(...grosses)).toBeGreaterThan(0.1);
    if (!settings.signals.allowShort) expect(Math.min(...advised.flat())).toBeGreaterThanOrEqual(0);
  }));

test('shorts are closed at the next bar once they are no longer allowed', () => {
  const driftingBy = (drift, seed) => walk(normals(303, seed).map((move) => 0.01 * move + drift));
  const steps = stepsOf({ up: driftingBy(0.002, 1), down: driftingBy(-0.003, 2) });
  const portfolio = new Portfolio(Object.keys(steps[0]), { ...SMALL, signals: { allowShort: true } });
  const least = ({ securities }) => Math.min(...Object.values(securities).map(({ weight }) => weight));
  expect(least(stepAll(portfolio, steps.slice(0, -1)).at(-1))).toBeLessThan(0);
  portfolio.configure({ signals: { allowShort: false } });
  expect(least(portfolio.step(steps.at(-1)))).toBeGreaterThanOrEqual(0);
});

test('a portfolio of one is timed, as a model is', () => {
  const bars = walk(normals(700, 3).map((move, at) => 0.01 * move + (at < 400 ? 0.002 : -0.002)));
  const portfolio = new Portfolio(['A'], SMALL);
  const weights = bars.map((A) => portfolio.step({ A }).securities.A.weight);
  const exposures = stepAll(new Model(SMALL), bars).map(({ exposure }) => exposure);
  for (const advised of [weights, exposures]) {
    expect(mean(advised.slice(300, 400))).toBeGreaterThan(0.9);
    expect(advised.at(-1)).toBeLessThan(0.6);
  }
  expect(portfolio.cycle.trading.view.sizingBasis.reason).toContain('the market has been falling');
});

test('an input named Carry counts from the start, whichever column it is in', () => {
  const inputs = {
    S0: { custom: [0.2, 5], customNames: ['Carry', 'Other'] },
    S1: { custom: [5, -0.2], customNames: ['Other', 'Carry'] },
  };
  const portfolio = new Portfolio(['S0', 'S1'], SMALL);
  for (const bar of walk(normals(40, 1).map((move) => 0.01 * move)))
    portfolio.step({ S0: { ...bar, ...inputs.S0 }, S1: { ...bar, ...inputs.S1 } });
  const { S0, S1 } = portfolio.latest.securities;
  // Both are beyond a full position, which is taken to earn a Sharpe ratio of 0.2 a year. A score is of 21 bars.
  expect(S0.score - S1.score).toBeCloseTo(0.4 * Math.sqrt(21 / 265), 2);
});

test('the first agents lose their weight where last year’s winners keep losing', () => {
  const panel = times(16, (index) => {
    const path = [0];
    for (const [at, move] of normals(2500, index + 1).entries())
      path.push(path[at] + move - (0.06 * (path[at] - path[Math.max(0, at - 250)])) / Math.sqrt(250));
    return [`S${index}`, walk(path.slice(1).map((level, at) => 0.01 * (level - path[at])))];
  });
  const portfolio = new Portfolio(Object.keys(Object.fromEntries(panel)), { preset: 'investor', seed: 1 });
  const agreement = stepsOf(Object.fromEntries(panel)).map((step, at) => {
    const { securities } = portfolio.step(step);
    const lastYear = (bars) => Math.log(bars[at].close / bars[Math.max(0, at - 250)].close);
    return sum(panel.map(([symbol, bars]) => securities[symbol].score * lastYear(bars)));
  });
  expect(mean(agreement.slice(100, 130))).toBeGreaterThan(0);
  expect(Math.max(...agreement.slice(-250))).toBeLessThan(0);
});

test('the volatility target holds after years without a bar', () => {
  const withHole = (seed) =>
    walk(normals(900, seed).map((move) => 0.01 * move)).map((bar, at) => ({
      ...bar,
      time: weekday(at < 300 ? at : at + 3000),
    }));
  const panel = { A: withHole(1), B: withHole(2) };
  const portfolio = new Portfolio(['A', 'B'], { ...SMALL, sizing: { volatilityTarget: 0.1, maxExposure: 5 } });
  const yearlyRisks = stepAll(portfolio, stepsOf(panel)).map(
    ({ securities: { A, B } }) => 0.01 * Math.sqrt(261) * Math.hypot(A.weight, B.weight),
  );
  expect(mean(yearlyRisks.slice(300))).toBeGreaterThan(0.085);
  expect(mean(yearlyRisks.slice(300))).toBeLessThan(0.115);
});
