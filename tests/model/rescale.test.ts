import { describe, expect, it } from 'vitest';
import { Model, Portfolio } from '../../src/index.js';
import { rescaleModel, rescalePortfolio } from '../../src/model/rescale.js';
import { dailyBars } from '../support/bars.js';

const SPLIT_AT = 600;
const settings = {
  preset: 'investor',
  seed: 3,
  signals: { allowShort: true },
  sizing: { volatilityTarget: 0.1 },
  simulator: { spread: 0.001, cashRate: 0.02 },
} as const;
// Powers of two round nothing, so a rescaled run must equal one that always had the new units.
const split = { price: 1 / 4, volume: 4 };

/** Prices turn wild soon after the split, so that the advice has to change. */
const swingAt = (index: number) => (index > SPLIT_AT + 50 ? 1 + 0.03 * Math.sin(2 * index) : 1);

/** Bars with a carry, which a split leaves alone, and an input that is a price. */
function barsOf(seed: number, { price = 1, volume = 1 } = {}, inputFactor = 1) {
  return dailyBars(800, { seed, momentum: 0.1 }).map((bar, index) => ({
    time: bar.time,
    open: bar.open * swingAt(index) * price,
    high: bar.high * swingAt(index) * price,
    low: bar.low * swingAt(index) * price,
    close: bar.close * swingAt(index) * price,
    volume: bar.volume * volume,
    custom: [0.05 * Math.sin(seed + index / 60), (50 + 5 * Math.cos(index / 9)) * inputFactor],
    customNames: ['Carry', 'Index'],
  }));
}

describe('under investor, after a split is restated', () => {
  it('a model goes on as one that always had the new prices', async () => {
    const bars = barsOf(1, split);
    const [old, always] = [new Model(settings), new Model(settings)];
    await old.run(barsOf(1).slice(0, SPLIT_AT));
    await always.run(bars.slice(0, SPLIT_AT));
    const rescaled = rescaleModel(old, split);
    expect(rescaled.outlook(21)).toEqual(always.outlook(21));
    const adviceOf = (model) =>
      bars.slice(SPLIT_AT).map((bar) => {
        const { expectedReturn, volatility, interval, exposure, isTradeDue } = model.step(bar);
        return { expectedReturn, volatility, interval, exposure, isTradeDue };
      });
    const advice = adviceOf(always);
    expect(new Set(advice.map(({ exposure }) => exposure)).size).toBeGreaterThan(1);
    expect(adviceOf(rescaled)).toEqual(advice);
    expect(rescaled.trades()).toEqual(always.trades());
    expect(rescaled.value('simulator.wealth')).toBe(always.value('simulator.wealth'));
  });

  it('a model knows the usual level and spread of a restated input in its new units', async () => {
    const [old, always] = [new Model(settings), new Model(settings)];
    await old.run(barsOf(1).slice(0, 100));
    await always.run(barsOf(1, split, 1 / 8).slice(0, 100));
    const inputsOf = (model) => model.toDocument().engine.inputs;
    const { custom, slow } = inputsOf(rescaleModel(old, { ...split, custom: [1, 1 / 8] }));
    expect({ custom, slow }).toEqual({ custom: inputsOf(always).custom, slow: inputsOf(always).slow });
  });

  it('a portfolio goes on as one that always had the new prices', async () => {
    const panel = (by?: typeof split) => {
      const [A, B, C] = [barsOf(1), barsOf(2, by), barsOf(3)];
      return A.map((_, index) => ({ A: A[index], B: B[index], C: C[index] }));
    };
    const steps = panel(split);
    const [old, always] = [new Portfolio(['A', 'B', 'C'], settings), new Portfolio(['A', 'B', 'C'], settings)];
    await old.run(panel().slice(0, SPLIT_AT));
    await always.run(steps.slice(0, SPLIT_AT));
    const rescaled = rescalePortfolio(old, new Map([['B', split]]));
    expect(rescaled.outlook(21)).toEqual(always.outlook(21));
    const adviceOf = (portfolio: Portfolio) => steps.slice(SPLIT_AT).map((step) => portfolio.step(step));
    const advice = adviceOf(always);
    expect(advice.some(({ isTradeDue }) => isTradeDue)).toBe(true);
    expect(adviceOf(rescaled)).toEqual(advice);
    expect(rescaled.table()).toEqual(always.table());
    expect(rescaled.trades()).toEqual(always.trades());
    expect(rescaled.orders({ cash: 1e5 })).toEqual(always.orders({ cash: 1e5 }));
  });
});
