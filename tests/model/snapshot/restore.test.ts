import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { defineGene, defineSeries, Ensemble, Model } from '../../../src/index.js';
import { dailyBars } from '../../support/bars.js';
import { areSameBytes, smallSettings, stepAll, thrownCode } from '../../support/snapshots.js';

const bars = dailyBars(420, { momentum: 0.2 });

function expectSameFuture(model, rest, extensions?) {
  const restored = model.constructor.restore(model.snapshot(), extensions);
  expect(restored.latest).toEqual(model.latest);
  expect(restored.settings).toEqual(model.settings);
  expect(stepAll(restored, rest)).toEqual(stepAll(model, rest));
  expect(areSameBytes(restored.snapshot(), model.snapshot())).toBe(true);
  return restored;
}

describe('restore', () => {
  it('continues bit for bit from any bar, with any preset, also once history has wrapped', () => {
    const cut = fc.oneof(fc.constantFrom(0, 1, 19, 20, 21, 300, 301), fc.integer({ min: 0, max: 400 }));
    const property = fc.property(
      cut,
      fc.constantFrom('classic', 'consensus'),
      fc.nat(),
      fc.boolean(),
      (at, preset, seed, hasCustom) => {
        const quotes = hasCustom ? bars.map((bar, index) => ({ ...bar, custom: [index % 7, bar.volume] })) : bars;
        const model = new Model(smallSettings({ preset, seed, historyBars: 300 }));
        stepAll(model, quotes.slice(0, at));
        expectSameFuture(model, quotes.slice(at));
      },
    );
    fc.assert(property, { numRuns: 16 });
  });

  it('does not change the model that gives the snapshot', () => {
    const [saved, untouched] = [new Model(smallSettings()), new Model(smallSettings())];
    const results = bars.slice(0, 120).map((bar) => {
      saved.snapshot();
      return saved.step(bar);
    });
    expect(results).toEqual(stepAll(untouched, bars.slice(0, 120)));
  });

  it('keeps changed settings and their history, trades, notices and recorded series', () => {
    const model = new Model(smallSettings({ skipNonPositive: true }));
    model.subscribe('population.wealth', () => {});
    stepAll(model, bars.slice(0, 100));
    model.configure({ evolution: { mutationProbability: 0.35, minAge: 15 }, simulator: { fill: 'nextOpen' } });
    model.step({ ...bars[100], close: -1 });
    stepAll(model, bars.slice(100, 200));

    const restored = expectSameFuture(model, bars.slice(200, 260));
    expect(restored.settingChanges()).toEqual([
      { bar: 100, setting: 'evolution.mutationProbability', from: 0.1, to: 0.35 },
      { bar: 100, setting: 'simulator.fill', from: 'close', to: 'nextOpen' },
    ]);
    expect(restored.notices().map(({ code }) => code)).toContain('BAR_SKIPPED');
    expect(restored.trades()).toEqual(model.trades());
    expect(restored.history('population.wealth')).toHaveLength(241);
    expect(restored.history('population.wealth')).toEqual(model.history('population.wealth'));
    expect(restored.performance()).toEqual(model.performance());
  });

  it('opens a model whose rules were narrowed below what a new population needs', () => {
    const model = new Model(smallSettings());
    stepAll(model, bars.slice(0, 60));
    const kept = ['advice', 'Long', 'Short', 'pos', 'LevUnit', 'MktOrder'];
    const genes = Object.fromEntries(model.genes().map(({ name }) => [name, kept.includes(name)]));
    model.configure({ genome: { genes } });
    expect(() => new Model(model.settings)).toThrow();
    expectSameFuture(model, bars.slice(60, 90));
  });

  it('takes bytes at any offset, or an ArrayBuffer, and keeps no hold on them', () => {
    const model = new Model(smallSettings());
    stepAll(model, bars.slice(0, 60));
    const bytes = model.snapshot();
    const shifted = Buffer.concat([Buffer.alloc(3), bytes]).subarray(3);
    const restored = Model.restore(shifted);
    shifted.fill(0);
    expect(areSameBytes(restored.snapshot(), bytes)).toBe(true);
    expect(Model.restore(bytes.buffer).barCount).toBe(60);
    expect(thrownCode(() => Model.restore('spy.model'))).toBe('SNAPSHOT_NOT_A_MODEL');
  });

  it('can be taken from a listener', () => {
    const model = new Model(smallSettings());
    let taken = new Uint8Array();
    model.subscribe('security.price', () => {
      taken = model.snapshot();
    });
    stepAll(model, bars.slice(0, 50));
    expect(areSameBytes(taken, model.snapshot())).toBe(true);
  });

  it('tells a model from an ensemble', () => {
    expect(thrownCode(() => Ensemble.restore(new Model(smallSettings()).snapshot()))).toBe('SNAPSHOT_WRONG_KIND');
    expect(thrownCode(() => Model.restore(new Ensemble(smallSettings({ runs: 2 })).snapshot()))).toBe(
      'SNAPSHOT_WRONG_KIND',
    );
  });

  it.each([0, 25, 330])('continues an ensemble and its filter from bar %i', (at) => {
    const quotes = bars.map((bar, index) => ({ ...bar, custom: [index % 5] }));
    const ensemble = new Ensemble(
      smallSettings({ runs: 3, historyBars: 300, memberFilter: { enabled: true, bars: 30 } }),
    );
    stepAll(ensemble, quotes.slice(0, at));
    ensemble.configure({ memberFilter: { threshold: 0.45 }, signals: { allowShort: false } });
    const restored = expectSameFuture(ensemble, quotes.slice(at, at + 80));
    expect(restored.members.map(({ seed }) => seed)).toEqual([7, 8, 9]);
    expect(thrownCode(() => restored.members[0].step(quotes[419]))).toBe('MODEL_IS_MEMBER');
  });

  describe("with a user's extensions", () => {
    const gene = (name) => defineGene({ name, returns: 'Bool', args: [], evaluate: ({ bar }) => bar % 3 === 0 });
    const double = defineSeries({ name: 'user.double', compute: ({ value }) => 2 * value('security.price') });
    const made = () => {
      const model = new Model(smallSettings(), { genes: [gene('third')], series: [double] });
      stepAll(model, bars.slice(0, 80));
      return model;
    };

    it('continues with them, and leaves out a gene that the model never had', () => {
      const restored = expectSameFuture(made(), bars.slice(80, 160), {
        genes: [gene('another'), gene('third')],
        series: [double],
      });
      expect(restored.value('user.double')).toBe(2 * bars[159].close);
    });

    it('names a missing gene, even before any rule uses it', () => {
      for (const model of [made(), new Model(smallSettings(), { genes: [gene('third')] })]) {
        expect(() => Model.restore(model.snapshot())).toThrow(
          expect.objectContaining({ code: 'SNAPSHOT_GENE_MISSING', message: expect.stringContaining('"third"') }),
        );
      }
    });
  });
});

it.each([0, 5, 120, 236, 237, 260])(
  "has the agents' whole past %i bars after a restore, for series and for a higher breeding age",
  (later) => {
    const bars = dailyBars(300 + later + 5);
    const original = new Model(smallSettings());
    stepAll(original, bars.slice(0, 300));
    const models = [original, ...[0, 1, 2].map(() => Model.restore(original.snapshot()))];
    for (const model of models) stepAll(model, bars.slice(300, 300 + later));
    const [, read, saved, changed] = models;
    expect(read.value('population.volatilityDistribution')).toEqual(
      original.value('population.volatilityDistribution'),
    );
    expect(areSameBytes(saved.snapshot(), original.snapshot())).toBe(true);
    for (const model of [original, changed]) {
      model.configure({ evolution: { minAge: 250 } });
      stepAll(model, bars.slice(300 + later));
    }
    expect(areSameBytes(changed.snapshot(), original.snapshot())).toBe(true);
  },
);
