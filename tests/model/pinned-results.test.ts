// These tests pin seeded results. They do not show that a result is right, only that it has not changed. `classic` and
// `consensus` must keep theirs for good. If another preset is meant to learn differently, update with `vitest -u`.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Ensemble, Model, Portfolio } from '../../src/index.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../support/panels.js';

const steps = stepsOf(panelOf(4, 700, { seed: 2, reversal: 0.5 }));
const bars = steps.map(({ S0 }) => S0);
const simulator = { startBar: 50, spread: 0.0004, variableFee: 0.0001 };
const SMALL = { seed: 5, warmUpBars: 20, population: { size: 80 }, simulator };

const ofModel = ({ forecast, expectedReturn, volatility, exposure }) => [
  forecast,
  expectedReturn,
  volatility,
  exposure,
];
const ofPortfolio = ({ securities }) => Object.values(securities).map(({ score, weight }) => [score, weight]);

/** Steps through everything, with a restore half-way if asked. */
function outcomeOf(create, inputs, figuresOf, isRestored) {
  let subject = create();
  const figures = inputs.map((input, index) => {
    if (isRestored && index === 450) subject = subject.constructor.restore(subject.snapshot());
    return figuresOf(subject.step(input));
  });
  const wealth = subject.history('simulator.wealth').map(({ value }) => value);
  const digest = createHash('sha256').update(JSON.stringify([figures, wealth]));
  return { last: figures.at(-1), wealth: wealth.at(-1), everyBar: digest.digest('hex').slice(0, 16) };
}

const model = (settings) => [() => new Model({ ...SMALL, ...settings }), bars, ofModel];
const portfolio = (settings) => [
  () => new Portfolio(Object.keys(steps[0]), { ...SMALL_PORTFOLIO, simulator, ...settings }),
  steps,
  ofPortfolio,
];

test.each([
  ['classic', ...model({ preset: 'classic' })],
  ['consensus', ...model({ preset: 'consensus' })],
  ['trader', ...model({ preset: 'trader' })],
  ['trader, filled late', ...model({ preset: 'trader', simulator: { ...simulator, fill: 'nextOpen', fixedFee: 1 } })],
  ['an ensemble', () => new Ensemble({ ...SMALL, preset: 'consensus', runs: 3 }), bars, ofModel],
  ['investor', ...model({ preset: 'investor' })],
  ['a portfolio under investor', ...portfolio({ preset: 'investor' })],
  ['a portfolio', ...portfolio({})],
  [
    'a portfolio with shorts and limits',
    ...portfolio({ weights: 'inverseVolatility', maxWeight: 0.4, signals: { allowShort: true } }),
  ],
])('%s gives its pinned results, also across a restore', (_, create, inputs, figuresOf) => {
  const outcome = outcomeOf(create, inputs, figuresOf, false);
  expect(outcome).toMatchSnapshot();
  expect(outcomeOf(create, inputs, figuresOf, true)).toEqual(outcome);
});

test('the pinned portfolio has earned trust in a tilt before its restore', () => {
  const subject = portfolio({})[0]();
  const weights = steps.slice(0, 450).map((step) => subject.step(step).securities.S0.weight);
  expect(new Set(weights.slice(-20)).size).toBeGreaterThan(5);
});
