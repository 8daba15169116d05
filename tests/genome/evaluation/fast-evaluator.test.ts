import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { ReferenceEvaluator } from '../../../src/genome/evaluation/reference-evaluator.js';
import { dailyBars } from '../../support/bars.js';
import { ALL_GENES, smallModel } from '../../support/engine.js';
import { areSameBytes } from '../../support/snapshots.js';
import { gene, USER_GENES } from '../../support/user-genes.js';

const scenarios = fc.record({
  seed: fc.nat(),
  preset: fc.constantFrom('classic', 'consensus', 'trader'),
  size: fc.constantFrom(3, 31, 40, 57),
  maxInitialDepth: fc.integer({ min: 4, max: 7 }),
  genes: fc.constantFrom(ALL_GENES, {}, { ...ALL_GENES, Return: 10, '>_change': 10, if_advice: 3 }),
  userGenes: fc.constantFrom([], USER_GENES),
  customFrom: fc.constantFrom(0, 40, Infinity),
});

it('gives the advice of the reference evaluator, bit for bit, while the population evolves', () => {
  fc.assert(
    fc.property(scenarios, ({ seed, preset, size, maxInitialDepth, genes, userGenes, customFrom }) => {
      const settings = {
        seed,
        preset,
        population: { size },
        genome: { genes, maxInitialDepth, maxSize: 300 },
        evolution: { minAge: 4, parentShare: 0.3, mutationProbability: 0.5 },
      };
      const models = [0, 1].map(() => smallModel(settings, { genes: userGenes }));
      models[1].cycle.engine.Evaluator = ReferenceEvaluator;
      for (const [index, bar] of dailyBars(90, { seed, momentum: 0.4 }).entries()) {
        const [fast, reference] = models.map((model) => {
          if (index === 60) model.configure({ population: { positionStep: 0.07 } });
          model.step({ ...bar, ...(index >= customFrom && { custom: [bar.close - bar.open, index % 3] }) });
          const { desiredPosition = [], advisedLimit = [] } =
            model.cycle.engine.started?.evolution.population.columns ?? {};
          return [...desiredPosition, ...advisedLimit];
        });
        const differing = fast.findIndex((value, at) => !(Number.isFinite(value) && value === reference[at]));
        expect(differing, `bar ${index + 1}`).toBe(-1);
      }
      expect(models[1].cycle.engine.started.evolution.evaluator).toBeInstanceOf(ReferenceEvaluator);
      expect(areSameBytes(models[0].snapshot(), models[1].snapshot())).toBe(true);
    }),
    { numRuns: 30 },
  );
});

it('gives the same advice after the terms of a large population have been laid out anew', () => {
  const settings = {
    population: { size: 3001 },
    genome: { genes: { ...ALL_GENES, if_advice: 4 }, minInitialDepth: 7, maxInitialDepth: 8, maxSize: 400 },
    evolution: { minAge: 1, parentShare: 0.6, randomShare: 0.7 },
  };
  const models = [0, 1].map(() => smallModel(settings));
  models[1].cycle.engine.Evaluator = ReferenceEvaluator;
  let layouts = 0;
  for (const bar of dailyBars(28)) {
    const [fast, reference] = models.map((model) => {
      model.step(bar);
      return model.cycle.engine.started?.evolution;
    });
    if (!fast) continue;
    for (const name of ['desiredPosition', 'advisedLimit'])
      expect(fast.population.columns[name].every((value, at) => value === reference.population.columns[name][at])).toBe(
        true,
      );
    // The third word of a program is the address of the agents' terms. Just after a layout, the first is number 1.
    const { words } = fast.graph.kernel;
    if (words[words[fast.evaluator.program / 4 + 2] / 4] === 1) layouts++;
  }
  expect(layouts).toBeGreaterThan(1);
  expect(areSameBytes(models[0].snapshot(), models[1].snapshot())).toBe(true);
});

it('works out a shared gene once a bar, however many rules hold it', () => {
  let calls = 0;
  const genes = [gene('counted', 'Position', [], () => 0 * calls++)];
  const model = smallModel({ genome: { genes: { counted: 10 } } }, { genes });
  for (const bar of dailyBars(29)) model.step(bar);
  expect(calls).toBe(10);
});

it.each(['classic', 'trader'])('never calls back for a built-in gene, under %s', (preset) => {
  const model = smallModel({ preset, genome: { genes: ALL_GENES } });
  const bars = dailyBars(80).map((bar) => ({ ...bar, custom: [bar.open] }));
  for (const bar of bars.slice(0, 20)) model.step(bar);
  const callGene = vi.spyOn(model.engine.started.evolution.graph.kernel.host, 'callGene');
  for (const bar of bars.slice(20)) model.step(bar);
  expect(callGene).not.toHaveBeenCalled();
});
