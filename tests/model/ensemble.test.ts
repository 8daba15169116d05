import { median, sum } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { Ensemble, Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { areSameBytes, smallSettings, stepAll, thrownCode } from '../support/snapshots.js';

const bars = dailyBars(200, { momentum: 0.3 });
const FIRST_FORECAST = 19;
const soloRuns = (runs, more = {}) =>
  Array.from({ length: runs }, (_, run) => stepAll(new Model(smallSettings({ seed: 7 + run, ...more })), bars));
const direction = (forecast, index) => Math.sign(Number((forecast - bars[index].close).toFixed(9)));

describe('Ensemble', () => {
  it.each([3, 4])('forecasts the median of %i models run alone, and tells their agreement', (runs) => {
    const solos = soloRuns(runs, { preset: 'consensus' });
    const ensemble = new Ensemble(smallSettings({ runs, preset: 'consensus' }));
    const results = stepAll(ensemble, bars);
    expect(results[FIRST_FORECAST - 1]).toEqual({ position: 'cash', isTradeDue: false, voters: 0 });
    for (let index = FIRST_FORECAST; index < bars.length; index++) {
      const forecasts = solos.map((solo) => solo[index].forecast);
      const agreeing = forecasts.filter(
        (forecast) => direction(forecast, index) === direction(median(forecasts), index),
      );
      expect(results[index].forecast).toBeCloseTo(median(forecasts), 9);
      expect(results[index].riseProbability).toBeCloseTo(median(solos.map((solo) => solo[index].riseProbability)), 12);
      expect(results[index]).toMatchObject({ agreement: agreeing.length / runs, voters: runs });
    }
    expect(ensemble.history('ensemble.agreement').map(({ value }) => value)).toEqual(
      results.slice(FIRST_FORECAST).map(({ agreement }) => agreement),
    );
    expect(ensemble.value('population.creations')).toBe(
      sum(ensemble.members.map((member) => member.value('population.creations'))),
    );
  });

  it('lets only accurate members vote, once they can be judged', () => {
    const [window, threshold] = [20, 0.55];
    const solos = soloRuns(3);
    const results = stepAll(
      new Ensemble(smallSettings({ runs: 3, memberFilter: { enabled: true, bars: window, threshold } })),
      bars,
    );
    const score = (solo, index) =>
      direction(solo[index - 1].forecast, index - 1) * Math.sign(bars[index].close - bars[index - 1].close);
    const accuracy = (solo, index) =>
      (window + sum(Array.from({ length: window }, (_, ago) => score(solo, index - ago)))) / (2 * window);
    for (let index = FIRST_FORECAST; index < bars.length; index++) {
      const voters = solos.filter((solo) => index < FIRST_FORECAST + window || accuracy(solo, index) >= threshold);
      expect(results[index].voters).toBe(voters.length);
      expect(results[index].riseProbability).toBeUndefined();
      expect(results[index].forecast).toBeCloseTo(
        voters.length > 0 ? median(voters.map((solo) => solo[index].forecast)) : bars[index].close,
        9,
      );
    }
    expect(new Set(results.slice(FIRST_FORECAST).map(({ voters }) => voters)).size).toBeGreaterThan(1);
  });

  it('forecasts no change while no member passes the filter', async () => {
    const ensemble = new Ensemble(smallSettings({ runs: 2, memberFilter: { enabled: true, bars: 60, threshold: 1 } }));
    expect(await ensemble.run(bars)).toMatchObject({ forecast: bars[199].close, agreement: undefined, voters: 0 });
  });

  it('with one member, trades and is judged as that model is', async () => {
    const [ensemble, model] = [new Ensemble(smallSettings({ runs: 1 })), new Model(smallSettings())];
    await ensemble.run(bars);
    await model.run(bars);
    expect(ensemble.trades()).toEqual(model.trades());
    expect(ensemble.performance()).toEqual(model.performance());
    expect(ensemble.verdict({ resamples: 100 })).toEqual(model.verdict({ resamples: 100 }));
  });

  it('gives a value or none for every series', () => {
    const ensemble = new Ensemble(smallSettings({ runs: 2 }));
    stepAll(ensemble, bars);
    for (const { name } of ensemble.series.list()) expect(Number.isNaN(ensemble.value(name)), name).toBe(false);
    expect(ensemble.value('population.wealth')).toBeUndefined();
    expect(ensemble.members[1].value('population.wealth')).toBeGreaterThan(0);
  });

  it('keeps its members in step through every refusal', async () => {
    const ensemble = new Ensemble(smallSettings({ runs: 2 }));
    stepAll(ensemble, bars.slice(0, 50));
    const before = ensemble.snapshot();
    const [member] = ensemble.members;
    const noGenes = Object.fromEntries(member.genes().map(({ name }) => [name, false]));
    expect(thrownCode(() => member.step(bars[50]))).toBe('MODEL_IS_MEMBER');
    expect(thrownCode(() => member.configure({ signals: { allowShort: false } }))).toBe('MODEL_IS_MEMBER');
    await expect(member.run([])).rejects.toMatchObject({ code: 'MODEL_IS_MEMBER' });
    expect(() => ensemble.members.pop()).toThrow();
    expect(thrownCode(() => ensemble.step(bars[3]))).toBe('QUOTE_TIME_BACKWARDS');
    expect(thrownCode(() => ensemble.configure({ runs: 3 }))).toBe('CONFIG_FIXED');
    expect(thrownCode(() => ensemble.configure({ memberFilter: { enabled: true }, seed: 1 }))).toBe('CONFIG_FIXED');
    expect(thrownCode(() => ensemble.configure({ memberFilter: { treshold: 1 } }))).toBe('CONFIG_UNKNOWN');
    expect(() => ensemble.configure({ genome: { genes: noGenes } })).toThrow();
    expect(areSameBytes(ensemble.snapshot(), before)).toBe(true);
    expect(Model.restore(member.snapshot()).step(bars[50]).forecast).toBeGreaterThan(0);
  });

  it("finishes the bar in every member when one member's listener throws", () => {
    const ensemble = new Ensemble(smallSettings({ runs: 3 }));
    ensemble.members[0].subscribe('security.price', () => ensemble.step(bars[1]));
    expect(thrownCode(() => ensemble.step(bars[0]))).toBe('MODEL_BUSY');
    expect([ensemble, ...ensemble.members].map(({ barCount }) => barCount)).toEqual([1, 1, 1, 1]);
  });

  it('passes changes and skipped bars on to its members alike', () => {
    const ensemble = new Ensemble(smallSettings({ runs: 2 }));
    ensemble.configure({ skipNonPositive: true, memberFilter: { bars: 9 } });
    stepAll(ensemble, [bars[0], { ...bars[1], close: 0 }, bars[2]]);
    expect(ensemble.members.map(({ barCount, settings }) => [barCount, settings.skipNonPositive])).toEqual([
      [2, true],
      [2, true],
    ]);
    expect(ensemble.settingChanges().map(({ setting }) => setting)).toEqual(['skipNonPositive', 'memberFilter.bars']);
  });

  it('refuses bad settings', () => {
    for (const settings of [{ runs: 0 }, { runs: 1.5 }, { runs: 1001 }, null])
      expect(thrownCode(() => new Ensemble(settings))).toBe('CONFIG_INVALID');
    expect(thrownCode(() => new Ensemble({ members: 3 }))).toBe('CONFIG_UNKNOWN');
  });
});
