import { describe, expect, it } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { refusal, smallModel } from '../support/engine.js';
import { stepAll } from '../support/snapshots.js';

it('has the classic defaults', () => {
  expect(new Model().settings).toMatchObject({
    preset: 'classic',
    warmUpBars: 100,
    historyBars: 100_000,
    population: {
      size: 2000,
      wealth: { distribution: 'equal', amount: 100_000 },
      position: { distribution: 'equal', mean: 0 },
      fractionalShares: true,
      fixedFee: 10,
      positionStep: 0.2,
    },
    genome: { maxSize: 4096, maxDepth: 20, minInitialDepth: 2, maxInitialDepth: 5, unique: true },
    evolution: {
      cycleLength: 1,
      eligibleShare: 1,
      minAge: 80,
      parentShare: 0.05,
      selection: 'truncation',
      mutationProbability: 0.1,
    },
    forecast: { source: 'virtualMarket', bestAgentsShare: 0.025 },
  });
});

it("lays the user's settings over the preset, one by one", () => {
  const preset = new Model({ preset: 'consensus' }).settings.evolution;
  const { evolution } = new Model({ preset: 'consensus', evolution: { minAge: 7, parentShare: undefined } }).settings;
  expect(preset).not.toEqual(new Model().settings.evolution);
  expect(evolution).toEqual({ ...preset, minAge: 7 });
});

it('keeps a frozen copy of them', () => {
  const given = { genome: { genes: { spread: true } } };
  const { settings } = new Model(given);
  given.genome.genes.spread = false;
  expect(settings.genome.genes.spread).toBe(true);
  expect(() => Object.assign(settings.population.wealth, { amount: 1 })).toThrow(TypeError);
});

it.each([
  [{ populaton: {} }, /^CONFIG_UNKNOWN: .*"populaton". Did you mean "population"/],
  [{ evolution: { mutation: 0.2 } }, /^CONFIG_UNKNOWN: .*"evolution.mutation". Did you mean "mutationProbability"/],
  [JSON.parse('{"__proto__": {"seed": 1}}'), /^CONFIG_UNKNOWN: .*"__proto__"/],
  [{ preset: 'best' }, /^CONFIG_INVALID: .*"preset".*classic/],
  [{ seed: 1.5 }, /^CONFIG_INVALID: .*"seed"/],
  [{ start: '2001-02-30' }, /^CONFIG_INVALID: .*"start"/],
  [{ start: '01/02/2001' }, /^CONFIG_INVALID: .*"start"/],
  [{ start: new Date(Number.NaN) }, /^CONFIG_INVALID: .*"start"/],
  [{ population: 500 }, /^CONFIG_INVALID: .*"population" \(got 500\)/],
  [{ population: { size: 1 } }, /^CONFIG_INVALID: .*"population.size"/],
  [{ population: { fixedFee: Number.NaN } }, /^CONFIG_INVALID: .*"population.fixedFee" \(got NaN\)/],
  [{ population: { wealth: { amount: Infinity } } }, /^CONFIG_INVALID: .*"population.wealth.amount"/],
  [{ population: { position: { min: 0.5, max: 0 } } }, /^CONFIG_INVALID: .*"population.position.min".*position.max/],
  [{ evolution: { mutationProbability: 10 } }, /^CONFIG_INVALID: .*"evolution.mutationProbability" \(got 10\)/],
  [{ genome: { minInitialDepth: 6 } }, /^CONFIG_INVALID: .*"genome.minInitialDepth".*maxInitialDepth/],
  [{ genome: { maxDepth: 4 } }, /^CONFIG_INVALID: .*"genome.maxInitialDepth".*maxDepth/],
  [{ market: { tickSize: 0 } }, /^CONFIG_INVALID: .*"market.tickSize"/],
  [null, /^CONFIG_INVALID/],
  ['classic', /^CONFIG_INVALID/],
])('refuses %j, at the start and later', (settings, message) => {
  expect(refusal(() => new Model(settings))).toMatch(message);
  expect(refusal(() => smallModel().configure(settings))).toMatch(message);
});

it('refuses an extension that it does not know', () => {
  expect(refusal(() => new Model({}, { gene: [] }))).toMatch(/^CONFIG_UNKNOWN: .*Did you mean "genes"/);
});

describe('configure', () => {
  it.each([
    [{ preset: 'consensus' }, 'preset'],
    [{ seed: 8 }, 'seed'],
    [{ start: '2000-01-01' }, 'start'],
    [{ warmUpBars: 21 }, 'warmUpBars'],
    [{ historyBars: 500 }, 'historyBars'],
    [{ population: { size: 61 } }, 'population.size'],
  ])('refuses to change %j', (change, name) => {
    expect(refusal(() => smallModel().configure(change))).toContain(`CONFIG_FIXED: Setting "${name}"`);
  });

  it('changes only what is given, and records that', () => {
    const model = smallModel();
    const before = model.settings;
    stepAll(model, dailyBars(25));
    model.configure({ seed: 7, evolution: { mutationProbability: 0.2 } });
    expect(model.settings).toEqual({ ...before, evolution: { ...before.evolution, mutationProbability: 0.2 } });
    expect(model.settingChanges()).toEqual([{ bar: 25, setting: 'evolution.mutationProbability', from: 0.1, to: 0.2 }]);
  });

  it('during warm-up equals having started so', () => {
    const bars = dailyBars(70);
    const change = { population: { positionStep: 0.5, fixedFee: 0 }, genome: { genes: { RndLim: true } } };
    const model = smallModel();
    stepAll(model, bars.slice(0, 10));
    model.configure(change);
    expect(stepAll(model, bars.slice(10))).toEqual(stepAll(smallModel(change), bars).slice(10));
  });
});
