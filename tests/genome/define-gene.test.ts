import { describe, expect, it } from 'vitest';
import { userGene } from '../../src/genome/genes/user-gene.js';
import { GeneInputs } from '../../src/genome/inputs/gene-inputs.js';
import { defineGene } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { agentsOf, onlyGenes, refusal, smallModel } from '../support/engine.js';
import { stepAll } from '../support/snapshots.js';

const valid = { name: 'mine', returns: 'Position', evaluate: () => 0.5 };

/** Every agent follows (advice mine MktOrder). */
const modelOf = (definition) =>
  smallModel(
    { population: { size: 5 }, genome: { unique: false, genes: onlyGenes('advice', 'MktOrder') } },
    { genes: [defineGene({ ...valid, ...definition })] },
  );

describe('a definition', () => {
  it.each([
    [{ name: 'two words' }, 'name'],
    [{ name: 'f(x)' }, 'name'],
    [{ name: '' }, 'name'],
    [{ name: '12' }, 'name'],
    [{ name: '__proto__' }, 'name'],
    [{ returns: 'Advice' }, 'returns'],
    [{ returns: 'Boolean' }, 'returns'],
    [{ args: ['Lag', 'Limit'] }, 'args.1'],
    [{ args: ['Lag', 'Lag', 'Lag', 'Lag', 'Lag'] }, 'args'],
    [{ evaluate: undefined }, 'evaluate'],
    [{ evaluate: async () => 1 }, 'evaluate'],
    [{ peragent: true }, 'peragent'],
  ])('with %o is refused, naming %s', (change, field) => {
    const message = new RegExp(`^GENE_INVALID: .* gene field "${field}"`);
    expect(refusal(() => defineGene({ ...valid, ...change }))).toMatch(message);
    expect(refusal(() => smallModel({}, { genes: [{ ...valid, ...change }] }))).toMatch(message);
  });

  it('may not take a name that is in use', () => {
    for (const genes of [[{ ...valid, name: 'close' }], [valid, valid]])
      expect(refusal(() => smallModel({}, { genes }))).toMatch(/^GENE_DUPLICATE/);
  });

  it('may be an instance of a class', () => {
    class Constant {
      name = 'mine';
      returns = 'Position';
      #value = 0.25;
      evaluate() {
        return this.#value;
      }
    }
    expect(userGene(defineGene(new Constant())).evaluate(new GeneInputs(1, 0.2))).toBe(0.25);
  });

  it('belongs to one model, and its place in the list does not matter', () => {
    const genes = [valid, { ...valid, name: 'other', evaluate: () => -1 }];
    const [one, other] = [genes, genes.toReversed()].map((listed) => smallModel({}, { genes: listed }));
    expect(stepAll(one, dailyBars(60))).toEqual(stepAll(other, dailyBars(60)));
    expect(agentsOf(one).some(({ rule }) => rule.includes('mine'))).toBe(true);
    expect(refusal(() => smallModel({ genome: { genes: { mine: true } } }))).toMatch(/^CONFIG_UNKNOWN/);
  });
});

it.each([
  ['Lag', [0, 2.6, 999, Number.NaN], [1, 3, 250, 1]],
  ['Digit', [-1, 4.4, 12], [0, 4, 9]],
  ['Direction', [-0.2, 0, 7], [-1, 0, 1]],
  ['Leverage', [-1, 0.3, 2], [0, 0.3, 1]],
  ['Bool', [true, false, undefined], [1, 0, 0]],
  ['Change', [Number.NaN, Infinity, '3', undefined, -1e300], [0, 0, 0, 0, -1e150]],
])('brings a %s into range', (returns, results, values) => {
  const inputs = new GeneInputs(1, 0.2);
  const valueFrom = (result) => userGene({ ...valid, returns, evaluate: () => result }).evaluate(inputs);
  expect(results.map(valueFrom)).toEqual(values);
});

it('shows a gene both markets, the wall clock, custom inputs and its agent', () => {
  let seen = {};
  const model = modelOf({
    perAgent: true,
    evaluate({ real, virtual, wallTime, weekday, custom, agent }) {
      const quote = ['open', 'high', 'low', 'close', 'volume', 'bid', 'ask'].map((field) => real[field](2));
      const clamped = [real.close(0), real.close(9999)];
      seen = {
        quote,
        clamped,
        virtual: virtual.close(1),
        wallTime,
        weekday,
        agent,
        inputs: [custom(1, 3), custom(2, 1)],
      };
      return 0.5;
    },
  });
  const bars = dailyBars(22).map((bar, index) => ({ ...bar, bid: 1 + index, utcOffset: -300, custom: [0, index] }));
  const results = stepAll(model, bars);
  const { open, high, low, close, volume } = bars[20];
  expect(seen).toEqual({
    quote: [open, high, low, close, volume, 21, close],
    clamped: [bars[21].close, bars[0].close],
    virtual: results[20].forecast,
    // Midnight UTC on Tuesday 1 February is still Monday in New York.
    wallTime: Date.UTC(2000, 0, 31, 19),
    weekday: 1,
    agent: { position: 0, recentReturn: 0 },
    inputs: [19, 0],
  });
  expect(model.agent(0)).toMatchObject({ rule: '(advice mine MktOrder)', desiredPosition: 0.5 });
});

describe('a gene that throws', () => {
  const bars = dailyBars(50);

  it.each([new Error('no data'), 'no data', Object.create(null)])(
    'counts as 0, and the error comes once the bar is whole: %#',
    (thrown) => {
      const modelWith = (atBar30) => {
        const evaluate = ({ wallTime }) => (wallTime === bars[29].time ? atBar30() : 0.5);
        return smallModel({ genome: { genes: { mine: 5 } } }, { genes: [{ ...valid, evaluate }] });
      };
      const quiet = modelWith(() => 0);
      const throwing = modelWith(() => {
        throw thrown;
      });
      const expected = stepAll(quiet, bars);
      stepAll(throwing, bars.slice(0, 29));
      let heard = 0;
      throwing.subscribe('forecast.price', () => heard++);
      expect(() => throwing.step(bars[29])).toThrow(
        expect.objectContaining({
          code: 'GENE_FAILED',
          cause: thrown,
          message: expect.stringMatching(/"mine".*bar 30/),
        }),
      );
      expect([throwing.latest, heard]).toEqual([expected[29], 1]);
      expect(stepAll(throwing, bars.slice(30))).toEqual(expected.slice(30));
    },
  );

  it('is told when it needs perAgent', () => {
    const model = modelOf({ evaluate: ({ agent }) => agent.position });
    expect(refusal(() => stepAll(model, bars))).toMatch(/^GENE_FAILED: .*needs perAgent: true/);
  });

  it.each(['step', 'configure', 'snapshot'])('for calling %s on its own model leaves that whole', (method) => {
    const model = modelOf({ evaluate: () => model[method](method === 'step' ? bars[20] : {}) });
    expect(refusal(() => stepAll(model, bars))).toMatch(/^GENE_FAILED: .*from inside a step/);
    expect(model.barCount).toBe(20);
  });
});
