import { join } from 'node:path';
import fc from 'fast-check';
import { sampleCorrelation } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { defineGene, Model, Portfolio } from '../../../src/index.js';
import { loadModel, saveModel } from '../../../src/node.js';
import { mean, refusal, sum } from '../../support/engine.js';
import { panelOf, stepsOf } from '../../support/panels.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { areSameBytes, stepAll } from '../../support/snapshots.js';

const SMALL = { seed: 1, warmUpBars: 10, population: { size: 40 }, evolution: { minAge: 10, parentShare: 0.05 } };
const small = (symbols, settings, extensions) => new Portfolio(symbols, { ...SMALL, ...settings }, extensions);
const weightsOf = ({ securities }) => Object.values(securities).map(({ weight }) => weight);
const valuesOf = (portfolio, ...series) => portfolio.history(...series).map(({ value }) => value);

describe('the three promises', () => {
  const BARS = 70;
  const scenarios = fc.record({
    seed: fc.nat(),
    split: fc.integer({ min: 1, max: BARS - 1 }),
    absent: fc.array(fc.tuple(fc.nat(BARS - 1), fc.constantFrom('S0', 'S1', 'S2', 'S3')), { maxLength: 40 }),
    settings: fc.record({
      weights: fc.constantFrom('equal', 'inverseVolatility'),
      sizing: fc.record({ enabled: fc.boolean(), volatilityTarget: fc.constantFrom(0, 0.1) }),
      signals: fc.record({ allowShort: fc.boolean() }),
      simulator: fc.record({ fill: fc.constantFrom('close', 'nextOpen') }),
    }),
  });
  const SYMBOLS = ['S0', 'S1', 'S2', 'S3', 'S4'];
  function holds(check) {
    const property = fc.asyncProperty(scenarios, async ({ seed, split, absent, settings }) => {
      const steps = stepsOf(panelOf(5, BARS, { seed, reversal: 0.5 }));
      for (const [at, symbol] of absent) delete steps[at][symbol];
      await check((symbols = SYMBOLS) => small(symbols, { seed, ...settings }), steps, split);
    });
    return fc.assert(property, { numRuns: 6 });
  }
  const bySymbol = (steps) => Object.fromEntries(SYMBOLS.map((one) => [one, steps.flatMap((step) => step[one] ?? [])]));

  it('looks no further than the bar', () =>
    holds(async (create, steps, split) => {
      const [short, long] = [create(), create()];
      await short.run(bySymbol(steps.slice(0, split)));
      await long.run(bySymbol([...steps.slice(0, split), ...stepsOf(panelOf(5, BARS, { seed: -1 })).slice(split)]));
      for (const series of ['security.score', 'security.weight', 'simulator.wealth']) {
        const past = long.history(series, { symbol: 'S1' }).filter(({ bar }) => bar <= split);
        expect(past).toEqual(short.history(series, { symbol: 'S1' }));
      }
    }));

  it('gives the same bits stepped, run, restored, watched, or with its symbols in another order', () =>
    holds(async (create, steps, split) => {
      const [stepped, run, watched] = [create(), create(SYMBOLS.toReversed()), create()];
      const results = stepAll(stepped, steps);
      await run.run(Object.fromEntries(Object.entries(bySymbol(steps)).reverse()));
      watched.subscribe('security.weight', { symbol: 'S2' }, () => watched.explain());
      stepAll(watched, steps.slice(0, split));
      const restored = Portfolio.restore(watched.snapshot());
      expect(restored.latest).toEqual(results[split - 1]);
      expect(stepAll(restored, steps.slice(split))).toEqual(results.slice(split));
      for (const other of [run, restored]) expect(areSameBytes(other.snapshot(), stepped.snapshot())).toBe(true);
      for (const result of results) expect(sum(weightsOf(result).map(Math.abs))).toBeLessThan(1 + 1e-8);
    }));

  it('is not changed by a refused call', () =>
    holds((create, steps, split) => {
      const portfolio = create();
      stepAll(portfolio, steps.slice(0, split));
      const before = portfolio.snapshot();
      const [last, next] = [steps[split - 1], steps[split]];
      const refused = [
        () => portfolio.step({ ...next, S4: { ...next.S4, close: -1 } }),
        () => portfolio.step({ ...next, S5: next.S4 }),
        () => portfolio.step({ ...next, S4: last.S4 }),
        () => portfolio.step([next.S4]),
        () => portfolio.add('S4'),
        () => portfolio.add('S5', [last.S4, next.S4]),
        () => portfolio.remove('S5'),
        () => portfolio.configure({ maxWeight: 0.1, weights: { S5: 1 } }),
        () => portfolio.configure({ market: { enabled: true } }),
      ];
      expect(refused.map((call) => refusal(call).split(':')[0])).toEqual([
        ...['QUOTE_PRICE_NOT_POSITIVE', 'MODEL_NO_SUCH_SECURITY', 'QUOTE_TIME_BACKWARDS', 'QUOTE_BAR_INVALID'],
        ...[
          'CONFIG_INVALID',
          'QUOTE_BAR_INVALID',
          'MODEL_NO_SUCH_SECURITY',
          'MODEL_NO_SUCH_SECURITY',
          'CONFIG_INVALID',
        ],
      ]);
      expect(areSameBytes(portfolio.snapshot(), before)).toBe(true);
    }));
});

describe('learning together', () => {
  const panel = panelOf(11, 700, { reversal: 0.3 });
  const { S10: newcomer, ...known } = panel;
  const steps = stepsOf(known);
  const trained = new Portfolio(Object.keys(known), { seed: 1, simulator: { spread: 0.0004 } });
  const results = stepAll(trained, steps.slice(0, 600));
  const lastMoves = (at) => Object.values(steps[at]).map(({ open, close }) => close / open);

  it('finds a shared pattern, names it, and tilts to it once that has paid', () => {
    const scores = (at) => Object.values(results[at].securities).map(({ score }) => score);
    expect(mean([500, 530, 560, 590].map((at) => sampleCorrelation(scores(at), lastMoves(at))))).toBeLessThan(-0.85);
    expect(trained.explain('S3').rules[0].text).toMatch(/the last (move|bar)/);
    expect(new Set(results.slice(0, 120).flatMap(weightsOf))).toEqual(new Set([0.1]));
    expect(sampleCorrelation(weightsOf(results[599]), lastMoves(599))).toBeLessThan(-0.7);
    expect(Math.min(...results.flatMap(weightsOf))).toBe(0);
  });

  it('keeps equal weights where the tilt would not cover its costs', () => {
    const portfolio = small(Object.keys(known), { simulator: { spread: 0.03 } });
    expect(new Set(stepAll(portfolio, steps.slice(0, 500)).flatMap(weightsOf))).toEqual(new Set([0.1]));
  });

  it('goes short and keeps to its limits when asked', () => {
    const portfolio = Portfolio.restore(trained.snapshot());
    portfolio.configure({ signals: { allowShort: true }, sizing: { neutral: 0, maxExposure: 0.8 }, maxWeight: 0.12 });
    const weights = stepAll(portfolio, steps.slice(600)).map(weightsOf);
    expect(Math.min(...weights.flat())).toBeLessThan(-0.05);
    expect(Math.max(...weights.flat().map(Math.abs))).toBeLessThanOrEqual(0.12);
    expect(Math.max(...weights.map((all) => sum(all.map(Math.abs))))).toBeCloseTo(0.8, 9);
  });

  it('forecasts a security that is added to a saved portfolio from its first step, given its past', async () => {
    const path = join(scratchFolder(), 'watchlist.model');
    await saveModel(trained, path);
    const portfolio = await loadModel(path);
    portfolio.add('NEW', newcomer.slice(480, 600));
    const scores = steps
      .slice(600)
      .map((step, at) => portfolio.step({ ...step, NEW: newcomer[600 + at] }).securities.NEW.score);
    const leads = scores.map((_, at) => newcomer[600 + at].close / newcomer[600 + at].open - mean(lastMoves(600 + at)));
    expect(sampleCorrelation(scores, leads)).toBeLessThan(-0.85);
    expect(refusal(() => Model.restore(portfolio.snapshot()))).toMatch(/^SNAPSHOT_WRONG_KIND.*Portfolio\.restore/);
  });
});

describe('calendars', () => {
  const flat = (day, closes) =>
    Object.fromEntries(Object.entries(closes).map(([symbol, close]) => [symbol, { time: day * 864e5, close }]));
  const FREE = { warmUpBars: 1, simulator: { spread: 0, startCapital: 1200 } };

  it('holds a late starter from its first bar, and leaves a halted security as it stands', () => {
    const portfolio = small(['A', 'B', 'C'], FREE);
    const days = [
      { A: 10, B: 10 },
      { A: 10, B: 10, C: 5 },
      { A: 11, C: 5 },
      { A: 11, B: 10.5, C: 5 },
    ];
    const results = days.map((closes, day) => portfolio.step(flat(day, closes)));
    const third = expect.closeTo(1 / 3, 12);
    expect(results.map(weightsOf)).toEqual([[0.5, 0.5, 0], ...[1, 2, 3].map(() => [third, third, third])]);
    expect(results[1].securities.A.weightChange).toBeCloseTo(-1 / 6, 12);
    expect(results[2].securities.B).toEqual({ ...results[1].securities.B, weightChange: 0 });
    expect(valuesOf(portfolio, 'simulator.wealth')).toEqual(
      [1200, 1200, 1240, 1260].map((one) => expect.closeTo(one, 9)),
    );
    expect(valuesOf(portfolio, 'security.price', { symbol: 'B' })).toEqual([10, 10, 10.5]);
  });

  it('never shows the rules a zero return for a missing bar', () => {
    const seen = [];
    const watch = defineGene({
      name: 'watch',
      returns: 'Position',
      evaluate: ({ real }) => seen.push([real.close(1), real.close(2)]) && 0,
    });
    const portfolio = small(
      ['A', 'B'],
      { ...FREE, genome: { genes: { watch: 1000 }, minInitialDepth: 2 } },
      { genes: [watch] },
    );
    for (const [day, closes] of [{ A: 1, B: 20 }, { A: 2 }, { A: 3, B: 30 }].entries())
      portfolio.step(flat(day, closes));
    expect(seen.filter(([close]) => close >= 20)).toEqual([
      [20, 20],
      [30, 20],
    ]);
  });

  it.each([
    ['has stopped trading', () => {}, 20, ['SECURITY_ENDED']],
    ['is removed', (portfolio) => portfolio.remove('B'), 1, []],
  ])('sells a security that %s at its last close, and puts the money in the rest', (_, act, days, notices) => {
    const portfolio = small(['A', 'B'], FREE);
    portfolio.step(flat(0, { A: 10, B: 10 }));
    act(portfolio);
    for (let day = 1; day <= days; day++) portfolio.step(flat(day, { A: 10 }));
    expect(portfolio.step(flat(days + 1, { A: 11 })).securities.A.weight).toBe(1);
    expect(valuesOf(portfolio, 'simulator.wealth').at(-1)).toBeCloseTo(1320, 9);
    expect(portfolio.notices().map(({ code }) => code)).toEqual(notices);
  });

  it('trades back one holding of many that has swollen', () => {
    const symbols = [...'ABCDEFGHIJKLMNOPQRST'];
    const portfolio = small(symbols, FREE);
    const still = Object.fromEntries(symbols.map((symbol) => [symbol, 10]));
    for (const [day, A] of [10, 15, 10].entries()) portfolio.step(flat(day, { ...still, A }));
    // A twentieth of 1,230 loses a third. Left alone, the account would be back at 1,200.
    expect(valuesOf(portfolio, 'simulator.wealth').at(-1)).toBeCloseTo(1209.5, 9);
  });

  it('trades back to its weights once they have drifted', () => {
    const portfolio = small(['A', 'B'], FREE);
    for (const [day, A] of [10, 20, 10].entries()) portfolio.step(flat(day, { A, B: 10 }));
    expect(valuesOf(portfolio, 'simulator.wealth')).toEqual([1200, 1800, 1350].map((one) => expect.closeTo(one, 9)));
  });
});

it("starts from the user's own weights, or from inverse volatility", () => {
  const steps = stepsOf({
    calm: panelOf(1, 200).S0,
    wild: panelOf(1, 200).S0.map(({ time, close }) => ({ time, close: close ** 3 })),
  });
  const lastWeights = (weights) => weightsOf(stepAll(small(['calm', 'wild'], { weights }), steps).at(-1));
  expect(lastWeights({ calm: 1, wild: 4 })).toEqual([0.2, 0.8]);
  expect(Math.abs(lastWeights('inverseVolatility')[0] - 0.75)).toBeLessThan(0.1);
});

it('repeats no change of weight when it is given no bar', async () => {
  const portfolio = small(['S0', 'S1']);
  const changesOf = ({ securities }) => Object.values(securities).map(({ weightChange }) => weightChange);
  expect(changesOf(portfolio.step(stepsOf(panelOf(2, 1, { seed: 1 }))[0]))).toEqual([0.5, 0.5]);
  for (const result of [portfolio.step({}), await portfolio.run([]), await portfolio.run({ S0: [] })]) {
    expect(weightsOf(result)).toEqual([0.5, 0.5]);
    expect(changesOf(result)).toEqual([0, 0]);
  }
});

it('follows new weights however near the old, and sells one that is left out when it next trades', () => {
  const steps = stepsOf(panelOf(3, 8, { seed: 1 }));
  const portfolio = small(['S0', 'S1', 'S2'], { weights: { S0: 48, S1: 48, S2: 4 }, sizing: { volatilityTarget: 50 } });
  const percentsAfter = (step) => weightsOf(portfolio.step(step)).map((weight) => Math.round(100 * weight));
  stepAll(portfolio, steps.slice(0, 5));
  portfolio.configure({ weights: { S0: 52, S1: 44, S2: 4 } });
  expect(percentsAfter(steps[5])).toEqual([52, 44, 4]);
  portfolio.configure({ weights: { S0: 50, S1: 50 } });
  expect(percentsAfter({ ...steps[6], S2: undefined })).toEqual([48, 48, 4]);
  expect(percentsAfter(steps[7])).toEqual([50, 50, 0]);
});

it('tells its listeners of each step, and refuses a step from within a run', async () => {
  const panel = panelOf(2, 30);
  const portfolio = small(['S0', 'S1']);
  const heard = [];
  const stop = portfolio.subscribe('simulator.wealth', (point) =>
    heard.push([point, refusal(() => portfolio.step({}))]),
  );
  await portfolio.run(stepsOf(panel).slice(0, 20));
  stop();
  stepAll(portfolio, stepsOf(panel).slice(20));
  expect(heard.map(([point]) => point)).toEqual(portfolio.history('simulator.wealth').slice(0, 11));
  expect(heard[0][1]).toMatch(/^MODEL_BUSY/);
});

it('takes any text as a symbol', () => {
  const symbols = ['__proto__', '$1', 'close of X'];
  const portfolio = small(symbols);
  portfolio.step(Object.fromEntries(symbols.map((symbol, index) => [symbol, { time: 0, close: index + 1 }])));
  const { securities } = Portfolio.restore(portfolio.snapshot()).latest;
  expect(Object.entries(securities).map(([symbol, { close }]) => [symbol, close])).toEqual([
    ['$1', 2],
    ['__proto__', 1],
    ['close of X', 3],
  ]);
});
