import { sampleStandardDeviation } from 'simple-statistics';
import { expect, it } from 'vitest';
import { RandomStream } from '../../../src/core/random-stream.js';
import { Portfolio } from '../../../src/index.js';
import { dailyBars } from '../../support/bars.js';
import { SMALL_PORTFOLIO } from '../../support/panels.js';
import { stepAll } from '../../support/snapshots.js';

/** Steps whose log returns `moveOf` makes of the market's shock, the security's own, and its own last return. */
function stepsBy(securities, count, moveOf) {
  const random = new RandomStream(7, 'allocation');
  const states = Array.from({ length: securities }, () => ({ close: 100, last: 0 }));
  return dailyBars(count).map(({ time }, bar) => {
    const market = random.normal();
    const entries = states.map((state, index) => {
      state.last = moveOf({ index, bar, market, own: random.normal(), last: state.last });
      state.close *= Math.exp(state.last);
      return [`S${index}`, { time, close: state.close }];
    });
    return Object.fromEntries(entries);
  });
}
const noise = ({ own }) => 0.01 * own;
const portfolioFor = (steps, settings) => new Portfolio(Object.keys(steps.at(-1)), { ...SMALL_PORTFOLIO, ...settings });
const weightsOf = ({ securities }) => Object.values(securities).map(({ weight }) => weight);
const wealthOf = (portfolio) => portfolio.history('simulator.wealth').map(({ value }) => value);
const codesOf = (portfolio) => portfolio.notices().map(({ code }) => code);

it('gives a newcomer whose first move is tiny about the weight of its like', () => {
  const quiet = ({ index, bar, own }) => (index === 4 && bar === 101 ? 1e-5 : 0.01 * own);
  const steps = stepsBy(5, 170, quiet).map((step, bar) => (bar < 100 ? { ...step, S4: undefined } : step));
  const results = stepAll(portfolioFor(steps, { weights: 'inverseVolatility' }), steps).slice(100);
  for (const result of results) expect(Math.abs(weightsOf(result)[4] - 0.2)).toBeLessThan(0.08);
});

it('stays out of a market that only drifts, if its neutral is cash', () => {
  const steps = stepsBy(5, 1500, ({ market, own }) => 0.002 + 0.008 * market + 0.005 * own);
  const results = stepAll(portfolioFor(steps, { sizing: { neutral: 0 } }), steps);
  expect(results.filter((result) => weightsOf(result).some((weight) => weight > 0)).length).toBeLessThan(100);
});

it('keeps a tilt between opposite securities within the volatility target', () => {
  const opposed = ({ index, market, own, last }) => (index ? -0.02 : 0.02) * market + 0.005 * own - 0.4 * last;
  const steps = stepsBy(2, 900, opposed);
  const portfolio = portfolioFor(steps, { sizing: { volatilityTarget: 0.1 } });
  const results = stepAll(portfolio, steps);
  const wealth = wealthOf(portfolio).slice(-400);
  const yearly = Math.sqrt(260) * sampleStandardDeviation(wealth.slice(1).map((now, at) => now / wealth[at] - 1));
  expect(results.slice(-50).some((result) => weightsOf(result)[0] > 2 * weightsOf(result)[1])).toBe(true);
  expect(yearly).toBeGreaterThan(0.06);
  expect(yearly).toBeLessThan(0.12);
});

it.each([false, true])('sells a removed security before its symbol comes back at another price', (hasPast) => {
  const steps = stepsBy(3, 61, noise);
  let portfolio = portfolioFor(steps, { simulator: { spread: 0 } });
  stepAll(portfolio, steps.slice(0, 60));
  portfolio.remove('S0');
  portfolio.add('S0', hasPast ? [{ time: 0, close: 3 }] : []);
  portfolio = Portfolio.restore(portfolio.snapshot());
  const still = Object.entries(steps[59]).map(([symbol, { close }]) => [symbol, { time: steps[60].S0.time, close }]);
  const result = portfolio.step({ ...Object.fromEntries(still), S0: { time: steps[60].S0.time, close: 900 } });
  const [before, after] = wealthOf(portfolio).slice(-2);
  expect(after).toBeCloseTo(before, 6);
  expect(weightsOf(result)[0]).toBeCloseTo(1 / 3, 9);
});

it('has no opinion on forecasts outside the significant range', () => {
  const steps = stepsBy(4, 500, ({ own, last }) => 0.01 * own - 0.6 * last);
  const isNeutral = (significantRange) =>
    stepAll(portfolioFor(steps, { signals: { significantRange } }), steps).every((one) => weightsOf(one)[0] === 0.25);
  expect([isNeutral({ min: 0 }), isNeutral({ min: 0.09 })]).toEqual([false, true]);
});

it('names the settings that it ignores, when it is made and when they are changed', () => {
  const portfolio = new Portfolio(['A'], { population: { size: 30, priceBand: 0.5 } });
  portfolio.configure({ signals: { cashOutsideRange: true }, maxWeight: 0.5 });
  const named = portfolio.notices().map(({ code, message }) => [code, message.split('"')[1]]);
  expect(named).toEqual([
    ['SETTING_IGNORED', 'population.priceBand'],
    ['SETTING_IGNORED', 'signals.cashOutsideRange'],
  ]);
  expect(Portfolio.restore(portfolio.snapshot()).notices()).toEqual(portfolio.notices());
});

it('says once that bars of one time came in two steps', () => {
  const steps = stepsBy(2, 5, noise);
  const portfolio = portfolioFor(steps);
  stepAll(
    portfolio,
    steps.flatMap(({ S0, S1 }) => [{ S0 }, { S1 }]),
  );
  expect(codesOf(portfolio)).toEqual(['QUOTE_REPEATED_TIME']);
});

it('keeps a weight for any symbol, also when it is saved', () => {
  const weights = JSON.parse('{ "__proto__": 3, "constructor": 1 }');
  const portfolio = Portfolio.restore(new Portfolio(Object.keys(weights), { ...SMALL_PORTFOLIO, weights }).snapshot());
  const step = Object.fromEntries(Object.keys(weights).map((symbol) => [symbol, { time: 0, close: 1 }]));
  expect(weightsOf(portfolio.step(step))).toEqual([0.75, 0.25]);
});

it('keeps to its volatility target after years without a bar', () => {
  const eightYears = 8 * 364 * 86_400_000;
  const steps = stepsBy(2, 700, ({ market }) => 0.02 * market).map((step, bar) => {
    const time = step.S0.time + (bar < 100 ? 0 : eightYears);
    return { S0: { ...step.S0, time }, S1: { ...step.S1, time } };
  });
  const portfolio = portfolioFor(steps, { sizing: { volatilityTarget: 0.1 } });
  stepAll(portfolio, steps);
  const wealth = wealthOf(portfolio).slice(-300);
  const yearly = sampleStandardDeviation(wealth.slice(1).map((level, at) => level / wealth[at] - 1)) * Math.sqrt(261);
  expect(yearly).toBeLessThan(0.12);
});
