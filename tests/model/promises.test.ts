import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kernelModule } from '../../src/core/kernel/kernel.js';
import { dailyBars } from '../support/bars.js';
import { ALL_GENES, agentsOf, refusal, smallModel } from '../support/engine.js';
import { areSameBytes, stepAll } from '../support/snapshots.js';

const BARS = 80;
const anySettings = fc.record({
  seed: fc.nat(),
  preset: fc.constantFrom('classic', 'consensus', 'trader'),
  genome: fc.record({ genes: fc.constantFrom({}, ALL_GENES) }),
  population: fc.record({
    size: fc.constantFrom(33, 50),
    fractionalShares: fc.boolean(),
    wealth: fc.record({ distribution: fc.constantFrom('equal', 'pareto', 'maxwellBoltzmann') }),
  }),
  evolution: fc.record({ parentShare: fc.constant(0.2), selection: fc.constantFrom('truncation', 'tournament') }),
});
const anyBar = fc.integer({ min: 1, max: BARS - 1 });
const outcomeOf = (model) => ({
  latest: model.latest,
  agents: JSON.stringify(agentsOf(model)),
  trades: model.trades(),
});

describe('no look-ahead', () => {
  it('gives the same output up to a bar, whatever a run holds after it', async () => {
    const series = ['forecast.price', 'market.price', 'forecast.accuracy', 'simulator.wealth', 'population.creations'];
    await fc.assert(
      fc.asyncProperty(anySettings, fc.integer({ min: 21, max: BARS - 1 }), async (settings, shared) => {
        const bars = dailyBars(BARS, { seed: settings.seed });
        // The other future has another level, a finer tick and custom inputs.
        const future = dailyBars(BARS, { first: 3, decimals: 5 }).map((bar) => ({ ...bar, custom: [1] }));
        const pasts = [];
        for (const rest of [[], bars.slice(shared), future.slice(shared)]) {
          const model = smallModel(settings);
          await model.run([...bars.slice(0, shared), ...rest]);
          pasts.push(series.map((name) => model.history(name).filter(({ time }) => time <= bars[shared - 1].time)));
        }
        expect(pasts[0][0].length).toBeGreaterThan(0);
        expect(pasts.slice(1)).toEqual([pasts[0], pasts[0]]);
      }),
      { numRuns: 12 },
    );
  });
});

describe('reproducible', () => {
  it('gives the same bits stepped, run, or run in parts beside another model', async () => {
    await fc.assert(
      fc.asyncProperty(anySettings, anyBar, async (settings, split) => {
        const bars = dailyBars(BARS, { seed: settings.seed });
        const [stepped, run, parted] = [0, 1, 2].map(() => smallModel(settings));
        stepAll(stepped, bars);
        await parted.run(bars.slice(0, split));
        await Promise.all([run.run(bars), parted.run(bars.slice(split).values())]);
        for (const model of [run, parted]) expect(areSameBytes(model.snapshot(), stepped.snapshot())).toBe(true);
      }),
      { numRuns: 12 },
    );
  });

  it('is not disturbed by subscribers to every series, by reading, or by restating its settings', () => {
    fc.assert(
      fc.property(anySettings, anyBar, (settings, from) => {
        const bars = dailyBars(BARS, { seed: settings.seed });
        const [quiet, watched] = [0, 1].map(() => smallModel(settings));
        const expected = stepAll(quiet, bars);
        const results = stepAll(watched, bars.slice(0, from));
        let heard = 0;
        // Simulations have their own streams, and are slow.
        for (const { name } of watched.series.list().filter(({ name }) => !name.startsWith('simulation.')))
          watched.subscribe(name, () => heard++);
        for (const bar of bars.slice(from)) {
          results.push(watched.step(bar));
          if (watched.depth()) watched.agent(1);
          if (watched.barCount % 10 === 0) watched.configure(watched.settings);
        }
        expect(heard).toBeGreaterThan(0);
        expect(results).toEqual(expected);
        expect(outcomeOf(watched)).toEqual(outcomeOf(quiet));
      }),
      { numRuns: 5 },
    );
  });

  const ENGINE_DEPENDENT = 'exp expm1 log log1p log2 log10 pow sin cos tan tanh atan atan2 cbrt hypot random'.split(
    ' ',
  );

  it.each(['classic', 'consensus'])('calls no function that differs between engines in a %s run', (preset) => {
    const bars = dailyBars(BARS).map((bar) => ({ ...bar, custom: [bar.volume] }));
    const called = new Set();
    const originals = Object.fromEntries(ENGINE_DEPENDENT.map((name) => [name, Math[name]]));
    for (const name of ENGINE_DEPENDENT) {
      Math[name] = (...values) => {
        called.add(name);
        return originals[name](...values);
      };
    }
    try {
      for (const distribution of ['pareto', 'maxwellBoltzmann']) {
        const population = { wealth: { distribution }, position: { distribution: 'gaussian' } };
        stepAll(smallModel({ preset, population, genome: { genes: ALL_GENES } }), bars);
      }
    } finally {
      Object.assign(Math, originals);
    }
    expect([...called]).toEqual([]);
  });

  it('has none of them, nor the ** operator, in the source that steers evolution', () => {
    const forbidden = new RegExp(`Math\\.(${ENGINE_DEPENDENT.join('|')})\\b| \\*\\*=? `);
    const files = ['core', 'genome', 'virtual-market', 'agents', 'forecast', 'engine', 'signals', 'model'].flatMap(
      (folder) => readdirSync(`src/${folder}`, { recursive: true }).map((file) => `src/${folder}/${file}`),
    );
    const codeOf = (file) => readFileSync(file, 'utf8').replace(/\/\*[\s\S]*?\*\/|\/\/.*/g, '');
    expect(files.length).toBeGreaterThan(50);
    expect(
      files.filter(
        (file) => file.endsWith('.ts') && !file.endsWith('number-format.ts') && forbidden.test(codeOf(file)),
      ),
    ).toEqual([]);
  });

  it("has a kernel that borrows none of the engine's arithmetic", () => {
    const imports = WebAssembly.Module.imports(kernelModule()).map(({ name }) => name);
    expect(imports.sort()).toEqual(['allocate', 'callGene', 'drawBlock', 'isTaken', 'memory']);
  });
});

describe('a refused call changes nothing', () => {
  const change = { population: { positionStep: 0.5 }, signals: { allowShort: false } };
  const refusedCall = fc.constantFrom(
    (model, bar) => model.step({ ...bar, close: -1, custom: [1] }),
    (model, bar) => model.step({ ...bar, time: 0 }),
    (model, bar) => model.step({ ...bar, custom: [1, Number.NaN] }),
    (model) => model.configure({ ...change, evolution: { minAge: 0 } }),
    (model) => model.configure({ ...change, seed: -5 }),
    (model) => model.configure({ ...change, genome: { genes: { advice: false } } }),
    (model) => model.configure({ ...change, genome: { genes: { unheardOf: true } } }),
    (model) => model.configure({ ...change, simulator: { unheardOf: 1 } }),
    (model) => model.agent(1000),
  );

  it('at any bar', () => {
    const calls = fc.array(fc.tuple(anyBar, refusedCall), { minLength: 6 });
    fc.assert(
      fc.property(anySettings, calls, (settings, refused) => {
        const [calm, pestered] = [0, 1].map(() => smallModel(settings));
        for (const [index, bar] of dailyBars(BARS).entries()) {
          for (const [, call] of refused.filter(([at]) => at === index))
            expect(refusal(() => call(pestered, bar))).toMatch(/^(QUOTE|CONFIG|MODEL)_/);
          calm.step(bar);
          pestered.step(bar);
        }
        expect(areSameBytes(pestered.snapshot(), calm.snapshot())).toBe(true);
      }),
      { numRuns: 10 },
    );
  });

  it('and a listener that throws, or steps again, leaves no half step', () => {
    const bars = dailyBars(BARS);
    const [calm, pestered] = [0, 1].map(() => smallModel());
    pestered.subscribe('security.price', () => pestered.step(bars.at(-1)));
    for (const bar of bars) {
      expect(() => pestered.step(bar)).toThrow(/inside a step/);
      expect(pestered.latest).toEqual(calm.step(bar));
    }
    expect(outcomeOf(pestered)).toEqual(outcomeOf(calm));
  });
});
