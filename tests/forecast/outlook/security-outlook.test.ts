import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { project } from '../../../src/forecast/outlook/security-outlook.js';
import { Ensemble, Model } from '../../../src/index.js';
import { PRESET_NAMES } from '../../../src/model/presets.js';
import { dailyBars } from '../../support/bars.js';
import { mean } from '../../support/engine.js';
import { fixtureFolder } from '../../support/format-fixtures.js';
import { about, normals, walk } from '../../support/random-walks.js';
import { areSameBytes, smallSettings, stepAll, thrownCode } from '../../support/snapshots.js';

const HOUR = 3_600_000;
const TINY = { preset: 'trader', seed: 1, warmUpBars: 20, population: { size: 10 } };

function modelOf(bars, settings = TINY) {
  const model = new Model(settings);
  stepAll(model, bars);
  return model;
}

const calm = (count, seed = 1) => normals(count, seed).map((move) => 0.01 * move);

describe('what is asked', () => {
  it.each(PRESET_NAMES)("is the step's own forecast at one bar, under %s", (preset) => {
    for (const model of [new Model(smallSettings({ preset })), new Ensemble(smallSettings({ preset, runs: 2 }))]) {
      const { expectedReturn, volatility, interval } = stepAll(model, dailyBars(200)).at(-1);
      expect(model.outlook(1)).toEqual({ expectedReturn, volatility, interval });
      expect(model.outlook(250).volatility).toEqual(about(0.01 * Math.sqrt(250), 0.25));
    }
  });

  it('has no answer during warm-up', () => {
    expect(new Model(TINY).outlook(5)).toBeUndefined();
    expect(modelOf(dailyBars(19)).outlook(5)).toBeUndefined();
    expect(modelOf(dailyBars(20)).outlook(5)).toBeDefined();
  });

  it('refuses bad arguments, during warm-up too', () => {
    const model = new Model(TINY);
    for (const bars of [0, -1, 251, 2.5, Number.NaN, '5', undefined, null])
      expect(thrownCode(() => model.outlook(bars))).toBe('CONFIG_INVALID');
    for (const options of [{ level: 90 }, { level: 1 }, { level: 0.05 }, 0.9, null])
      expect(thrownCode(() => model.outlook(5, options))).toBe('CONFIG_INVALID');
    expect(() => model.outlook(5, { levels: 0.9 })).toThrow('Did you mean "level"');
  });

  it('changes nothing, and is the same after a restore', () => {
    const bars = dailyBars(260);
    const request = fc.tuple(fc.integer({ min: 1, max: 250 }), fc.double({ min: 0.5, max: 0.999, noNaN: true }));
    const untouched = modelOf(bars).snapshot();
    const property = fc.property(request, fc.integer({ min: 20, max: 259 }), ([ahead, level], cut) => {
      const model = modelOf(bars.slice(0, cut));
      const outlook = model.outlook(ahead, { level });
      expect(outlook.interval.low).toBeLessThan(outlook.interval.high);
      expect(Model.restore(model.snapshot()).outlook(ahead, { level })).toEqual(outlook);
      stepAll(model, bars.slice(cut));
      expect(areSameBytes(model.snapshot(), untouched)).toBe(true);
    });
    fc.assert(property, { numRuns: 8 });
  });

  it.each([
    [1, 'classic'],
    [1, 'consensus'],
    [2, 'classic'],
    [2, 'consensus'],
    [2, 'trader'],
  ])('is learned from the history of a model of format %i, %s', (format, name) => {
    const model = Model.restore(readFileSync(new URL(`${name}.model`, fixtureFolder(format))));
    // The fixtures' bars move by 1%, and a fifth of each move carries into the next.
    const { volatility, expectedReturn, interval } = model.outlook(21);
    expect(volatility).toEqual(about(0.0125 * Math.sqrt(21), 0.3));
    expect([expectedReturn, interval.low, interval.high].every(Number.isFinite)).toBe(true);
  });
});

describe('the volatility', () => {
  it('grows with the root of the bars where risk never changes', () => {
    const model = modelOf(walk(calm(3000)));
    for (const bars of [5, 21, 250]) expect(model.outlook(bars).volatility).toEqual(about(0.01 * Math.sqrt(bars), 0.1));
  });

  it('fades from a storm towards the usual', () => {
    const model = modelOf(walk(calm(1520).map((move, bar) => (bar < 1500 ? move : 4 * move))));
    const perBar = [1, 5, 21, 250].map((bars) => model.outlook(bars).volatility / Math.sqrt(bars));
    expect(perBar).toEqual(perBar.toSorted((one, other) => other - one));
    expect(perBar.at(-1)).toBeGreaterThan(0.011);
  });

  it('counts the night only where the bars span it', () => {
    // Seven bars a day. The first has the night's move, with 25 times the variance.
    const timeOf = (bar) => Date.UTC(2020, 0, 6, 10) + (24 * Math.floor(bar / 7) + (bar % 7)) * HOUR;
    const model = modelOf(
      walk(
        calm(7 * 400 + 3).map((move, bar) => (bar % 7 ? move : 5 * move)),
        timeOf,
      ),
    );
    expect(model.outlook(4).volatility).toEqual(about(0.01 * Math.sqrt(4), 0.25));
    expect(model.outlook(5).volatility).toEqual(about(0.01 * Math.sqrt(4 + 25), 0.25));
    expect(model.outlook(70).volatility).toEqual(about(0.01 * Math.sqrt(10 * 31), 0.15));
  });

  it('does not add up a bounce between bid and ask', () => {
    const bounces = normals(3001, 2).map((value) => 0.01 * Math.sign(value));
    const model = modelOf(walk(calm(3000).map((move, bar) => move + bounces[bar + 1] - bounces[bar])));
    expect(model.outlook(21).volatility).toEqual(about(0.01 * Math.sqrt(21 + 2), 0.15));
  });

  it('gets over a split that was not adjusted', () => {
    const model = modelOf(walk(calm(2000).with(1600, Math.log(0.1))));
    expect(model.outlook(250).volatility).toEqual(about(0.01 * Math.sqrt(250), 0.15));
  });

  it('is 0 for a price that has never moved', () => {
    const outlook = modelOf(walk(new Array(200).fill(0))).outlook(21);
    expect(outlook).toEqual({ expectedReturn: 0, volatility: 0, interval: { low: 100, high: 100 } });
  });
});

it('holds as many closes as its level says, under clustered risk', () => {
  let variance = 1e-4;
  const bars = walk(
    normals(9000, 3).map((shock) => {
      const move = shock * Math.sqrt(variance);
      variance = 2e-6 + 0.1 * move * move + 0.88 * variance;
      return move;
    }),
  );
  const model = new Model(TINY);
  const inside = { 0.6: [], 0.9: [], 0.98: [] };
  for (const [at, bar] of bars.slice(0, -10).entries()) {
    model.step(bar);
    if (at < 500 || at % 10) continue;
    for (const [level, hits] of Object.entries(inside)) {
      const { low, high } = model.outlook(10, { level: Number(level) }).interval;
      hits.push(Number(low <= bars[at + 10].close && bars[at + 10].close <= high));
    }
  }
  // Three standard errors of 850 draws.
  for (const [level, hits] of Object.entries(inside))
    expect(Math.abs(mean(hits) - level)).toBeLessThan(3 * Math.sqrt((level * (1 - level)) / 850));
});

describe('the expected return', () => {
  const steady = {
    risk: { volatility: 0.01, next: { season: 1, centre: 0.003 } },
    past: { recentForecast: 1e-4, usualVariance: 1e-4, comingSeasons: [1] },
    // A drift of 0.05% a bar, and an edge of 0.25%.
    expectedReturn: 0.003,
    drift: 0.05,
  };

  it.each([
    [1, 100, 0.0025 + 100 * 0.0005],
    [21, 10, 10 * 0.003],
    [21, 100, 21 * 0.0025 + 100 * 0.0005],
  ])('counts an edge that was judged over %i bars for no longer, at %i ahead', (horizon, bars, sum) => {
    expect(project({ ...steady, horizon }, bars).expectedReturn).toBeCloseTo(Math.expm1(sum), 4);
  });

  it("does not multiply the agents' edge of one bar", () => {
    const model = new Model({ ...TINY, population: { size: 60 } });
    const pairs = dailyBars(1500, { momentum: 0.4 }).flatMap((bar, at) => {
      const { expectedReturn } = model.step(bar);
      return at >= 1400 ? [[expectedReturn, model.outlook(50).expectedReturn]] : [];
    });
    const spread = (index) =>
      Math.max(...pairs.map((pair) => pair[index])) - Math.min(...pairs.map((pair) => pair[index]));
    expect(spread(0)).toBeGreaterThan(0.005);
    expect(spread(1)).toBeLessThan(3 * spread(0));
  });

  it('keeps the forecast of an investor for its horizon', () => {
    const model = modelOf(walk(calm(600).map((move) => move + 0.002)), { preset: 'investor', seed: 1 });
    const { expectedReturn, volatility } = model.outlook(1);
    const month = model.outlook(21);
    const perDeviation = Math.log1p(month.expectedReturn) / (month.volatility * Math.sqrt(21));
    expect(perDeviation).toEqual(about(expectedReturn / volatility, 0.05));
  });

  it.each(['classic', 'trader'])('follows a lasting rise under %s', (preset) => {
    const moves = calm(2500).map((move) => move + 0.002);
    const model = modelOf(walk(moves), smallSettings({ preset }));
    const later = (1 + model.outlook(101).expectedReturn) / (1 + model.outlook(1).expectedReturn);
    expect(Math.log(later)).toEqual(about(100 * mean(moves), 0.3));
  });
});
