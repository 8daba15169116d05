import { describe, expect, it } from 'vitest';
import { Ensemble, Model } from '../../../src/index.js';
import { NewBars } from '../../../src/node/feeding/new-bars.js';
import { restateModel } from '../../../src/node/feeding/restate-model.js';
import { joinInputs } from '../../../src/quotes/index.js';
import { dailyBars } from '../../support/bars.js';
import { scaled } from '../../support/quote-rows.js';
import { smallSettings, stepAll } from '../../support/snapshots.js';

const bars = dailyBars(400, { momentum: 0.2 });

function modelOf(taken) {
  const model = new Model(smallSettings({ warmUpBars: 1000 }));
  stepAll(model, taken);
  return model;
}

function update(given, quotes, policy = {}) {
  const notes = [];
  const model = restateModel(given, quotes, undefined, (note) => notes.push(note));
  const acceptedTo = model.fileNotes.files?.revisionsAcceptedTo ?? 0;
  const fresh = new NewBars(model, { acceptedTo, acceptRevisions: false, onWarning() {}, ...policy }).among(quotes);
  stepAll(model, fresh);
  return { model, notes, fresh };
}

const returnAt = (model, bar) => model.history('security.barReturn').find((point) => point.bar === bar).value;

describe('a restated past', () => {
  it.each([
    [0.98, 4, 'a dividend'],
    [0.9975, 2, 'a dividend'],
    [0.1, 2, 'a split'],
    [30, 2, 'a split'],
  ])(
    'by %d, rounded to %d decimals, is taken for %s, and leaves the next return as the file has it',
    (factor, decimals, cause) => {
      const quotes = scaled(bars, factor, decimals);
      const { model, notes, fresh } = update(modelOf(bars.slice(0, 100)), quotes.slice(0, 101));
      expect([fresh.length, notes.length]).toEqual([1, 1]);
      expect(
        Number(new RegExp(`factor of ([\\d.]+), as an adjustment for ${cause}`).exec(notes[0])[1]) / factor,
      ).toBeCloseTo(1, 3);
      expect(returnAt(model, 101)).toBeCloseTo(quotes[100].close / quotes[99].close - 1, 12);
      expect(update(model, quotes.slice(0, 120))).toMatchObject({ notes: [], fresh: { length: 19 } });
    },
  );

  it('is followed through many dividends in cents, from short downloads and long, and still shows a correction', () => {
    let model = modelOf(bars.slice(0, 100));
    let quotes = bars;
    for (let quarter = 1; quarter <= 24; quarter++) {
      // Each goes ex on the first new bar.
      const known = 90 + 10 * quarter;
      quotes = scaled(bars, 0.993 ** quarter, 2);
      const step = update(model, quotes.slice(quarter % 5 ? known - 8 : 0, known + 10));
      expect([quarter, step.notes.length, step.fresh.length]).toEqual([quarter, 1, 10]);
      model = step.model;
    }
    expect(update(model, quotes).notes).toEqual([]);
    expect(() => update(model, quotes.with(30, scaled([quotes[30]], 1.01)[0]))).toThrow('Bar 31');
  });

  it('is found beside a correction, which must still be accepted', () => {
    const quotes = scaled(bars, 0.98, 4)
      .with(40, { ...bars[40], high: 200 })
      .slice(0, 101);
    expect(() => update(modelOf(bars.slice(0, 100)), quotes)).toThrow('Bar 41');
    const { model } = update(modelOf(bars.slice(0, 100)), quotes, { acceptRevisions: true });
    expect(returnAt(model, 101)).toBeCloseTo(bars[100].close / bars[99].close - 1, 5);
  });

  it.each([1, 7])('is accepted when the vendor adjusts %i bars late', (late) => {
    const quotes = [...scaled(bars.slice(0, 100 - late), 0.99, 4), ...bars.slice(100 - late)];
    const { model, notes, fresh } = update(modelOf(bars.slice(0, 100)), quotes.slice(0, 105));
    expect([fresh.length, notes]).toEqual([5, [expect.stringContaining(`up to bar ${100 - late}`)]]);
    expect(update(model, quotes).notes).toEqual([]);
  });

  it.each([
    ['a stretch in the middle', bars.toSpliced(40, 10, ...scaled(bars.slice(40, 50), 0.98))],
    ['the latest bars', [...bars.slice(0, 90), ...scaled(bars.slice(90), 0.98)]],
    ['a split that the model took for a fall', [...scaled(bars.slice(0, 90), 0.5), ...bars.slice(90)]],
    ['prices with an amount added', bars.map((bar) => ({ time: bar.time, close: bar.close + 5 }))],
    ['another security', dailyBars(400, { seed: 5 })],
  ])('is not seen in %s', (_, quotes) => {
    expect(() => update(modelOf(bars.slice(0, 100)), quotes)).toThrow('was revised');
  });

  it('of an input rescales that input', () => {
    const other = dailyBars(400, { seed: 4 });
    const model = modelOf(joinInputs(bars.slice(0, 100), { X: other }));
    const restated = update(model, joinInputs(bars.slice(0, 101), { X: scaled(other, 0.25) }));
    expect(restated.notes).toEqual([expect.stringContaining('input X is restated by a factor of 0.25')]);
    expect(restated.model.history('security.custom')[50].value).toBeCloseTo(other[50].close / 4, 9);
  });
});

describe('a rescaled model', () => {
  // A power of two changes no bit of a ratio, so only what was overlooked can differ from a model that always had these prices.
  const quarter = bars.map((bar) => ({ ...scaled([bar], 0.25)[0], volume: 4 * bar.volume }));
  const settings = (preset) =>
    smallSettings({
      preset,
      historyBars: 300,
      market: { tickSize: 0.0025 },
      population: { size: 60, fractionalShares: true },
    });
  const everySeries = (model) =>
    Object.fromEntries(
      model.series
        .list()
        .filter(({ name }) => !name.startsWith('agent.'))
        .map(({ name }) => [name, model.value(name)]),
    );
  const roughly = (value) =>
    JSON.parse(JSON.stringify(value, (_, part) => (typeof part === 'number' ? Number(part.toPrecision(8)) : part)));

  it.each([
    ['classic', Model, {}],
    ['consensus', Model, {}],
    ['trader', Model, {}],
    ['consensus', Ensemble, { runs: 2 }],
  ])('under %s is the one that had the new prices all along (%#)', (preset, Kind, more) => {
    const old = new Kind({ ...settings(preset), market: { tickSize: 0.01 }, ...more });
    const always = new Kind({ ...settings(preset), ...more });
    for (const model of [old, always]) model.subscribe('population.shares', () => {});
    stepAll(old, bars.slice(0, 380));
    stepAll(always, quarter.slice(0, 380));
    const rescaled = restateModel(old, quarter, undefined, () => {});
    rescaled.configure({ market: { tickSize: 0.0025 } });
    expect(roughly(rescaled.latest)).toEqual(roughly(always.latest));
    expect(roughly(stepAll(rescaled, quarter.slice(380)))).toEqual(roughly(stepAll(always, quarter.slice(380))));
    expect(roughly(everySeries(rescaled))).toEqual(roughly(everySeries(always)));
    expect(roughly(rescaled.trades())).toEqual(roughly(always.trades()));
    expect(rescaled.notices().map(({ code }) => code)).toContain('PRICES_RESTATED');
  });

  it('keeps whole shares whole, and wealth as it was', () => {
    const model = new Model(smallSettings({ population: { size: 60, fractionalShares: false } }));
    stepAll(model, bars.slice(0, 100));
    const rescaled = restateModel(model, scaled(bars, 7), undefined, () => {});
    for (let slot = 0; slot < 60; slot++) {
      expect(Math.abs(rescaled.agent(slot).shares)).toBe(Math.trunc(Math.abs(model.agent(slot).shares) / 7 + 1e-9));
      expect(rescaled.agent(slot).wealth).toBeCloseTo(model.agent(slot).wealth, 6);
    }
  });
});
