import { expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { standingOf, unlikeSimulator } from '../../src/report/standing-of.js';
import { dailyBars } from '../support/bars.js';

/** Every distinct reason that is given on the way through the bars. */
function reasonsOver(bars, settings) {
  const model = new Model({ preset: 'trader', seed: 1, ...settings });
  const reasons = bars.map((bar) => model.step(bar) && standingOf(model).reason);
  return new Set(reasons.filter(Boolean));
}

// No trade can pay at this spread, so there is no edge.
const simulator = { spread: 0.2 };

test('a holding that is cut back to the largest exposure is not put down to an edge', () => {
  const rising = dailyBars(400).map(({ time, close }, index) => ({ time, close: close * 1.005 ** index }));
  expect(reasonsOver(rising, { simulator, sizing: { maxExposure: 0.3 } })).toEqual(
    new Set([
      'no edge after costs, and at the largest exposure',
      'below neutral (30%), cut back to the largest exposure',
    ]),
  );
});

test('once a volatility target no longer binds, it is plain again that there is no edge', () => {
  const calming = dailyBars(500).map(({ time }, index) => ({
    time,
    close: 100 * (1 + (index < 150 ? 0.03 : 0.002) * Math.sin(index ** 2)),
  }));
  expect([...reasonsOver(calming, { simulator, sizing: { volatilityTarget: 0.2 } })].sort()).toEqual([
    'below neutral (100%), within the volatility target',
    'no edge after costs',
  ]);
});

test('an edge is named under a volatility target too', () => {
  const reasons = reasonsOver(dailyBars(1200, { momentum: 0.6 }), { sizing: { volatilityTarget: 0.05 } });
  expect(reasons).toContain('below neutral (100%), on an edge that has paid after costs');
});

test('a new cost or schedule reprices the past, and a new cash rate does not', async () => {
  const messageAfter = async (changes) => {
    const model = new Model({ preset: 'trader', seed: 1, population: { size: 20 } });
    await model.run(dailyBars(150));
    model.configure(changes);
    return unlikeSimulator(model)?.message;
  };
  expect(await messageAfter({ simulator: { cashRate: 0.03 } })).toBeUndefined();
  expect(await messageAfter({ simulator: { fixedFee: 1 } })).toContain('simulator.fixedFee was changed after bar 150');
  expect(await messageAfter({ sizing: { rebalance: 'month' } })).toContain('sizing.rebalance');
});

test('an investor says why it holds less in a wild market', () => {
  const crashing = dailyBars(700).map(({ time, close }, index) => ({
    time,
    close: index < 640 ? close : close * 0.99 ** (index - 640) * (1 + 0.04 * (-1) ** index),
  }));
  const last = [...reasonsOver(crashing, { preset: 'investor' })].at(-1);
  expect(last).toMatch(/^less than usual, since prices are swinging/);
});
