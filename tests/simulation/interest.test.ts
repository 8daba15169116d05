import { describe, expect, it } from 'vitest';
import { Ensemble, Model, Portfolio } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { SMALL_PORTFOLIO } from '../support/panels.js';
import { areSameBytes, smallSettings, stepAll } from '../support/snapshots.js';

const YEAR = 365.25 * 86_400_000;
const times = dailyBars(300).map(({ time }) => time);

/** `closeOf` gives the price of B at a bar, or nothing if it has none. A stays at 10. */
function stepped(settings, closeOf = () => 10) {
  const simulator = { spread: 0, ...settings.simulator };
  const portfolio = new Portfolio(['A', 'B'], { ...SMALL_PORTFOLIO, ...settings, simulator });
  for (const [at, time] of times.entries())
    portfolio.step({ A: { time, close: 10 }, B: closeOf(at) && { time, close: closeOf(at) } });
  const wealth = portfolio.history('simulator.wealth');
  return { portfolio, growth: wealth.at(-1).value / 100_000, years: (times.at(-1) - wealth[0].time) / YEAR };
}

describe('interest', () => {
  it.each([0.05, -0.005])('of %d grows cash by the calendar', (cashRate) => {
    const { growth, years } = stepped({ sizing: { neutral: 0 }, simulator: { cashRate } });
    expect(growth).toBeCloseTo((1 + cashRate) ** years, 10);
  });

  it('is earned on all of an account that holds futures', () => {
    const securities = { A: { contractSize: 10 }, B: { contractSize: 10 } };
    const { growth, years } = stepped({ securities, simulator: { cashRate: 0.05 } });
    expect(growth).toBeCloseTo(1.05 ** years, 10);
  });

  it('is paid on borrowed cash, with the fee', () => {
    const sizing = { neutral: 1.5, maxExposure: 1.5 };
    const { growth, years } = stepped({ sizing, simulator: { cashRate: 0.03, borrowFee: 0.01 } });
    expect(growth).toBeCloseTo(1.5 - 0.5 * (1.03 * 1.01) ** years, 5);
  });

  it('comes with a fee for a short', () => {
    const flat = times.map((time) => ({ time, close: 10 }));
    const simulator = { spread: 0, startBar: 1, borrowFee: 0.02 };
    const model = new Model(
      smallSettings({
        forecast: { rule: '(advice (pos Short LevUnit) MktOrder)' },
        population: { positionStep: 1 },
        simulator,
      }),
    );
    stepAll(model, flat);
    const wealth = model.history('simulator.wealth');
    const years = (times.at(-1) - wealth[0].time) / YEAR;
    expect(1 - wealth.at(-1).value / 100_000).toBeCloseTo(Math.log(1.02) * years, 5);
  });

  it('follows a rate that changes', () => {
    const portfolio = new Portfolio(['A'], { ...SMALL_PORTFOLIO, sizing: { neutral: 0 } });
    for (const [at, time] of times.entries()) {
      portfolio.step({ A: { time, close: 10 } });
      if (at === 100) portfolio.configure({ simulator: { cashRate: 0.08 } });
    }
    expect(portfolio.value('simulator.wealth')).toBeCloseTo(1e5 * 1.08 ** ((times.at(-1) - times[100]) / YEAR), 5);
  });

  it.each([
    ['model', () => new Model(smallSettings({ preset: 'trader' }))],
    ['ensemble', () => new Ensemble(smallSettings({ runs: 2 }))],
  ])('has the same effect on a %s whether it changes alone or beside another setting', (_, create) => {
    const [alone, beside] = [{}, { borrowFee: 0 }].map((more) => {
      const model = create();
      for (const [at, bar] of dailyBars(60).entries()) {
        model.step(bar);
        model.configure({ simulator: { cashRate: at / 1000, ...more } });
      }
      return model.snapshot();
    });
    expect(areSameBytes(alone, beside)).toBe(true);
  });

  it('is the risk-free rate of Sharpe ratios, unless another is given', () => {
    const { portfolio } = stepped({ simulator: { cashRate: 0.05 } }, (at) => 10 + (at % 2) + at / 50);
    const given = (riskFreeRate) => portfolio.value('simulator.sharpeRatio', { riskFreeRate });
    expect(given(undefined)).toBeCloseTo(given(0.05), 2);
    expect(given(0) - given(0.05)).toBeCloseTo(0.05 / portfolio.value('simulator.volatility'), 10);
    expect(portfolio.performance().riskFreeRate).toBeCloseTo(0.05, 3);
  });

  it('of 5 is refused with a hint', () => {
    expect(() => new Model({ simulator: { cashRate: 5 } })).toThrow(/0\.05 for 5%/);
  });
});

describe('losses that are not escaped', () => {
  it("a halted security's, when it reopens", () => {
    const { growth, portfolio } = stepped({}, (at) => (at < 100 ? 10 : at < 140 ? undefined : 4));
    expect(growth).toBeCloseTo(0.5 + 0.5 * 0.4, 10);
    expect(portfolio.value('security.profit', { symbol: 'B' })).toBeCloseTo(-30_000, 6);
  });

  it('ruin by leverage', () => {
    const { growth, portfolio } = stepped({ sizing: { neutral: 4, maxExposure: 4 } }, (at) => (at < 100 ? 10 : 4));
    expect(growth).toBe(0);
    expect(portfolio.notices().find(({ code }) => code === 'SIMULATOR_RUINED').message).toContain('20000.00');
  });
});
