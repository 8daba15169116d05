import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { completeQuote } from '../../../src/forecast/bar-record.js';
import { ReferenceEvaluator } from '../../../src/genome/evaluation/reference-evaluator.js';
import { GeneInputs } from '../../../src/genome/inputs/gene-inputs.js';
import { defineGene } from '../../../src/index.js';
import { dailyBars } from '../../support/bars.js';
import { ALL_GENES, smallModel } from '../../support/engine.js';
import { areSameBytes } from '../../support/snapshots.js';

const gene = (name, returns, args, evaluate, perAgent = false) =>
  defineGene({ name, returns, args, evaluate, perAgent });
const USER_GENES = [
  gene('gap', 'Change', ['Lag', 'Market'], (_, lag, market) => market.open(lag) / market.close(lag + 1) - 1),
  gene('blend', 'Quote', ['Quote', 'Quote', 'Leverage', 'Bool'], (_, a, b, part, on) => (on ? a + part * (b - a) : b)),
  gene('odd', 'Position', ['Position', 'Change'], (_, a, b) => Math.sign(1 / a) * (0.3 + b)),
  gene('wild', 'Change', ['Change'], (_, a) => 1e200 / a),
  gene('input', 'Limit', ['Digit'], ({ real, custom }, digit) => real.close(1) + custom(digit % 2, 1)),
  gene('isLong', 'Bool', [], ({ agent }) => agent.position > 0, true),
  gene('ownLag', 'Lag', ['Lag'], ({ agent }, lag) => lag + 30 * agent.position, true),
  gene('ownSide', 'Market', [], ({ agent, real, virtual }) => (agent.recentReturn > 0 ? real : virtual), true),
  gene('ownDigit', 'Digit', [], ({ agent }) => 9 * agent.position, true),
  gene('ownLeverage', 'Leverage', [], ({ agent }) => -agent.position, true),
];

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

it('works out a shared gene once a bar, however many rules hold it', () => {
  let calls = 0;
  const genes = [gene('counted', 'Position', [], () => 0 * calls++)];
  const model = smallModel({ genome: { genes: { counted: 10 } } }, { genes });
  for (const bar of dailyBars(29)) model.step(bar);
  expect(calls).toBe(10);
});

it.each(['classic', 'trader'])('never calls back for a built-in gene of one security, under %s', (preset) => {
  const genes = { ...ALL_GENES, lead: 0, groupmove: 0, rank: 0, riskrank: 0 };
  const model = smallModel({ preset, genome: { genes } });
  const bars = dailyBars(80).map((bar) => ({ ...bar, custom: [bar.open] }));
  for (const bar of bars.slice(0, 20)) model.step(bar);
  const callGene = vi.spyOn(model.engine.started.evolution.graph.kernel.host, 'callGene');
  for (const bar of bars.slice(20)) model.step(bar);
  expect(callGene).not.toHaveBeenCalled();
});

it("gives a dismissed security's room to the next, and leaves its tapes readable", () => {
  const model = smallModel();
  for (const bar of dailyBars(20)) model.step(bar);
  const { evaluator, population } = model.engine.started.evolution;
  const allocated = [1, 2, 3].map((close) => {
    const inputs = new GeneInputs(1, 0.2);
    const quote = completeQuote({ time: 0, close });
    inputs.push(0, quote, quote);
    evaluator.advise(population.columns, inputs);
    evaluator.dismiss(inputs);
    return { inputs, bytes: population.kernel.allocatedBytes };
  });
  expect(allocated.map(({ inputs }) => inputs.real.close.at(1))).toEqual([1, 2, 3]);
  expect(allocated[2].bytes).toBe(allocated[0].bytes);
});
