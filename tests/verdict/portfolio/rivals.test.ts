import { describe, expect, it } from 'vitest';
import { Portfolio } from '../../../src/index.js';
import { payoffOf } from '../../../src/report/figures/payoff.js';
import { rivalsTable } from '../../../src/report/figures/portfolio-tables.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../../support/panels.js';
import { noise, range, sharpeOf, verdictOn } from '../../support/scripted-portfolio.js';
import { stepAll } from '../../support/snapshots.js';

const panel = panelOf(3, 300);
const steps = stepsOf(panel).map((bars, day) =>
  Object.fromEntries(
    Object.entries(bars).map(([symbol, bar]) => [symbol, { ...bar, time: Date.UTC(2001, 0, 1 + day) }]),
  ),
);
const wealthOf = (portfolio) => portfolio.history('simulator.wealth').map(({ value }) => value);
const namesOf = (evidence) => rivalsTable(evidence).rows.map(([name]) => name);

/** No forecast is ever large enough to count, so it keeps to its neutral weights. */
function neutralPortfolio(settings) {
  const signals = { significantRange: { min: 0.5, max: 0.9 } };
  return new Portfolio(Object.keys(panel), { ...SMALL_PORTFOLIO, signals, ...settings });
}

describe('the neutral weights', () => {
  it('are rebalanced on the schedule', () => {
    const { closes } = noise(2, 120);
    const settings = { weights: { S0: 60, S1: 40 }, sizing: { rebalance: 'month', neutral: 0.5 } };
    const { evidence } = verdictOn(2, 120, (at, bar) => ({ close: closes[at][bar], score: 0 }), { settings });
    const firstDays = [1, 32, 60, 91, 120];
    const growth = range(0, 3).reduce((total, month) => {
      const [first, second] = closes.map((own) => own[firstDays[month + 1]] / own[firstDays[month]]);
      return total * (0.5 + 0.3 * first + 0.2 * second);
    }, 1);
    expect(1 + evidence.contenders.neutral.totalReturn).toBeCloseTo(growth, 12);
    expect(evidence.neutral).toEqual({ exposure: 0.5, awayShare: 1 });
  });

  it.each([
    ['a mix', { weights: { S0: 60, S1: 40 }, sizing: { rebalance: 'month' } }],
    ['weights by risk', { weights: 'inverseVolatility' }],
    ['own limits and costs', { securities: { S1: { maxWeight: 0.1, spread: 0.01 } } }],
    ['leverage', { sizing: { neutral: 2, maxExposure: 2 }, simulator: { cashRate: 0.03, borrowFee: 0.01 } }],
  ])('are what a portfolio with no opinion holds: %s', (_, settings) => {
    const portfolio = neutralPortfolio(settings);
    stepAll(
      portfolio,
      steps.map(({ S1, S2, ...bars }, at) => ({ ...bars, ...(at % 7 > 0 && { S1 }), ...(at > 60 && { S2 }) })),
    );
    const { sentence, evidence } = portfolio.verdict();
    expect(1e5 * (1 + evidence.contenders.neutral.totalReturn)).toBeCloseTo(wealthOf(portfolio).at(-1), 6);
    expect(sentence).toMatch(/^Keep your neutral weights\. The advice never left your neutral weights\. /);
    expect(payoffOf(evidence)).toMatchObject({ benchmark: 'your neutral weights', outcome: 'same' });
    expect(namesOf(evidence)).toContain('Neutral weights');
  });

  it('follow the settings as they stood', () => {
    const portfolio = neutralPortfolio({});
    const changes = [
      { weights: { S0: 1, S1: 3 } },
      { weights: { S0: 2, S2: 1 } },
      { securities: { S0: { maxWeight: 0.2 } } },
      { securities: { S0: { maxWeight: 0.1 } } },
      { weights: 'inverseVolatility' },
    ];
    for (const [index, change] of changes.entries()) {
      stepAll(portfolio, steps.slice(50 * index, 50 * index + 50));
      portfolio.configure(change);
    }
    stepAll(portfolio, steps.slice(250));
    expect(portfolio.verdict().evidence.neutral.awayShare).toBe(0);
  });

  it('are not listed twice where they are the equal ones', () => {
    const portfolio = neutralPortfolio({});
    stepAll(portfolio, steps);
    expect(namesOf(portfolio.verdict().evidence)).not.toContain('Neutral weights');
  });
});

it('the trend rule holds a neutral weight after a rising year, and looks again each month', () => {
  const cellOf = (at, bar) => ({ close: 100 * (at ? 1.0001 : 0.9999) ** bar, score: 0 });
  const { contenders } = verdictOn(2, 420, cellOf, { settings: { preset: 'investor' } }).evidence;
  // Half in each until 1 February 2002, which is bar 397, and then half in the riser alone.
  const growth = ((0.9999 ** 396 + 1.0001 ** 396) / 2) * ((1 + 1.0001 ** 23) / 2);
  expect(1 + contenders.trend.totalReturn).toBeCloseTo(growth, 12);
  expect(verdictOn(2, 420, cellOf).evidence.contenders).not.toHaveProperty('trend');
});

describe('interest', () => {
  it('is earned by cash, and taken off a Sharpe ratio', () => {
    const portfolio = neutralPortfolio({ sizing: { neutral: 0.3 }, simulator: { cashRate: 0.2, spread: 0 } });
    stepAll(portfolio, steps);
    const { contenders } = portfolio.verdict().evidence;
    expect(contenders.portfolio.sharpeRatio).toBeCloseTo(sharpeOf(wealthOf(portfolio), 0.2), 8);
  });

  it('is all that staying out earns, which is no Sharpe ratio', () => {
    const portfolio = neutralPortfolio({ sizing: { neutral: 0 }, simulator: { cashRate: 0.05 } });
    stepAll(portfolio, steps);
    const { sentence, evidence } = portfolio.verdict();
    expect(evidence.contenders.neutral.annualReturn).toBeCloseTo(0.05, 10);
    expect(evidence.contenders.neutral.sharpeRatio).toBeNull();
    expect(sentence).toMatch(/^Stay out\. The advice never left neutral \(staying out\)/);
  });
});

describe('leverage', () => {
  const settings = { sizing: { neutral: 3, maxExposure: 3 }, maxWeight: 3 };
  const { closes } = noise(2, 200);

  it('is noted, and so is borrowing for free', () => {
    const { notes } = verdictOn(2, 200, (at, bar) => ({ close: closes[at][bar], score: 0, weight: 1.25 }), {
      settings,
    });
    expect(notes).toContainEqual(expect.stringMatching(/up to 2\.5 times wealth.*Borrowing cost nothing/));
  });

  it('does not pass for a better forecast', () => {
    const rising = (at, bar) => ({ close: closes[at][bar] * 1.004 ** bar, score: 0, weight: 1 });
    const borrowing = { sizing: { maxExposure: 2 }, simulator: { borrowFee: 0.3 } };
    expect(verdictOn(2, 200, rising, { settings: borrowing }).sentence).toMatch(
      /more than staying there, though only by taking more risk.* Its Sharpe ratio was [\d.]+, against [\d.]+ for neutral/,
    );
  });

  it('can ruin the neutral weights alone', () => {
    const crash = (at, bar) => ({ close: closes[at][bar] * (bar > 100 ? 0.5 : 1), score: 0 });
    const { sentence, evidence } = verdictOn(2, 200, crash, { settings });
    expect(evidence.contenders.neutral).toMatchObject({ totalReturn: -1, sharpeRatio: null, maxDrawdown: 1 });
    expect(sentence).toContain('came through where staying there did not');
  });
});

it("a security's own spread is set against what its bars show", () => {
  const { closes } = noise(2, 200);
  const cellOf = (at, bar) => ({ close: at ? Math.round(10 * closes[at][bar]) / 100 : closes[at][bar], score: 0 });
  const cautionsAt = (spread) =>
    verdictOn(2, 200, cellOf, { settings: { simulator: { spread: 1e-5 }, securities: { S1: { spread } } } }).cautions;
  expect(cautionsAt(0.002)).toEqual([]);
  expect(cautionsAt(0.0001)).toMatchObject([{ message: expect.stringContaining('Raise securities.S1.spread.') }]);
});

it('bars of one time that came in two steps count as one bar', () => {
  const [whole, split] = [neutralPortfolio({}), neutralPortfolio({})];
  stepAll(whole, steps);
  stepAll(
    split,
    steps.flatMap(({ S0, ...rest }) => [{ S0 }, rest]),
  );
  const [one, two] = [whole, split].map((portfolio) => portfolio.verdict());
  const ratio = sharpeOf([1e5, ...wealthOf(whole).slice(1)]);
  for (const { evidence } of [one, two]) expect(evidence.contenders.equalWeights.sharpeRatio).toBeCloseTo(ratio, 8);
  expect(two.evidence).toMatchObject({ lastBar: 600, from: one.evidence.from, rankCorrelation: { bars: 290 } });
  expect(two.evidence.contenders.reversal).toEqual(one.evidence.contenders.reversal);
  expect(two.notes).toContainEqual(expect.stringContaining('came in several steps'));
});

describe('what became of the securities', () => {
  function verdictWith(barOf, settings = {}) {
    const portfolio = neutralPortfolio(settings);
    stepAll(
      portfolio,
      steps.map((bars, at) => ({ ...bars, S2: barOf(bars.S2, at) })),
    );
    return portfolio.verdict();
  }

  it.each([
    ['All 3 securities lasted', (at) => at < 298],
    ['Of 3 securities, S2 came back after a halt', (at) => at < 150 || at > 178],
    ['Of 3 securities, S2 stopped trading', (at) => at < 150],
    ['Of 3 securities, S2 had no bar lately', (at) => at < 290],
  ])('%s', (text, hasBar) => {
    expect(verdictWith((bar, at) => (hasBar(at) ? bar : undefined)).notes[0]).toContain(text);
  });

  it.each([150, 299])('a price of zero from bar %d is a caution', (from) => {
    const dead = (bar, at) => (at < from ? bar : { time: bar.time, close: 0 });
    const { notes, cautions } = verdictWith(dead, { skipNonPositive: true });
    expect(notes[0]).toContain('S2 went to a price of zero');
    expect(cautions).toMatchObject([{ code: 'PRICE_AT_ZERO', message: expect.stringContaining('S2') }]);
  });
});
