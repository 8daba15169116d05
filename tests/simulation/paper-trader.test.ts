import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, MINUTE } from '../../src/core/bar.js';
import { COMPOUNDING_INTERVALS } from '../../src/core/calendar/calendar-view.js';
import { computeVerdict } from '../../src/verdict/compute-verdict.js';
import { MONDAY, TradingRig } from '../support/trading-rig.js';

const anySettings = fc.record({
  signals: fc.record({
    allowShort: fc.boolean(),
    cashOutsideRange: fc.boolean(),
    cashAtClose: fc.boolean(),
    accuracyFilter: fc.record({ enabled: fc.boolean(), weighted: fc.boolean(), bars: fc.constantFrom(5, 'all') }),
  }),
  simulator: fc.record({
    startBar: fc.integer({ min: 1, max: 20 }),
    fixedFee: fc.constantFrom(0, 10, 20_000),
    variableFee: fc.constantFrom(0, 0.001),
    costUnit: fc.constantFrom('fraction', 'points'),
    slippage: fc.constantFrom(0, 0.001, -0.0001),
    fill: fc.constantFrom('close', 'nextOpen', 'nextClose'),
  }),
  tradingHours: fc.constantFrom({}, { open: '09:00', close: '15:00' }, { open: '17:00', close: '17:00' }),
});

const anyBars = fc
  .record({
    price: fc.constantFrom(0.00001, 100, 10_000_000),
    usualGap: fc.constantFrom(0, 5 * MINUTE, 60 * MINUTE, DAY, 7 * DAY),
    steps: fc.array(
      fc.record({
        gap: fc.option(fc.constantFrom(0, 1, 17 * 60 * MINUTE, 3 * DAY, 40 * DAY), { nil: undefined, freq: 2 }),
        isRegular: fc.nat(9),
        move: fc.oneof({ weight: 60, arbitrary: fc.constantFrom(0.98, 1, 1.02) }, fc.constantFrom(0.1, 3)),
        opening: fc.constantFrom(0.99, 1, 1.01),
        call: fc.constantFrom(0.99, 1, 1.01),
      }),
      { minLength: 130, maxLength: 200 },
    ),
  })
  .map(({ price, usualGap, steps }) => {
    let [time, close] = [MONDAY, price];
    return steps.map(({ gap, isRegular, move, opening, call }, index) => {
      time += isRegular ? usualGap : (gap ?? usualGap);
      close *= move;
      return { time, close, open: close * opening, forecast: index < 3 ? Number.NaN : close * call };
    });
  });

const RUNS = { numRuns: 60 };

test('the defaults are those of the manual', () => {
  expect(new TradingRig().view.settings).toMatchObject({
    signals: { allowShort: true, significantRange: { min: 0, max: 0.1 }, accuracyFilter: { enabled: false } },
    simulator: { startBar: 2500, startCapital: 100_000, fixedFee: 0, variableFee: 0, spread: 0.0001, slippage: 0 },
  });
});

test('a restored system continues bit for bit, also after a change of settings', () => {
  fc.assert(
    fc.property(anySettings, anySettings, anyBars, fc.nat(130), (settings, changed, bars, cut) => {
      const rig = new TradingRig(settings, 64);
      rig.run(bars.slice(0, cut >> 1));
      rig.configure(changed);
      rig.run(bars.slice(cut >> 1, cut));
      const copy = rig.restored();
      expect(copy.view.calendar.nextBarTime).toBe(rig.view.calendar.nextBarTime);
      expect(copy.run(bars.slice(cut))).toEqual(rig.run(bars.slice(cut)));
      expect(copy.saveState()).toEqual(rig.saveState());
    }),
    RUNS,
  );
});

test('wealth stays finite, trading time never runs backwards, and closed trades explain the wealth', () => {
  fc.assert(
    fc.property(anySettings, anyBars, (settings, bars) => {
      const rig = new TradingRig(settings);
      rig.run(bars);
      rig.configure({ ...settings, simulator: { ...settings.simulator, enabled: false } });
      rig.step(bars.at(-1));
      const { simulator, calendar } = rig.view;
      const since = (name) => rig.valuesOf(name).slice(simulator.start.bar - 1);
      expect([...since('wealth'), ...since('position')].every(Number.isFinite)).toBe(true);
      const profit = simulator.trades.reduce((sum, trade) => sum + trade.profit, 0);
      const largest = Math.max(...since('wealth'), 100_000);
      expect((since('wealth').at(-1) - Math.max(0, 100_000 + profit)) / largest).toBeCloseTo(0, 9);
      expect(since('transactions').reduce((a, b) => a + b)).toBe(2 * simulator.trades.length);
      const lengths = bars.flatMap((_, index) =>
        COMPOUNDING_INTERVALS.map((interval) => calendar.intervalsBetween(index + 1, index + 2, interval)),
      );
      expect(lengths.every((length) => length >= 0 && length < Infinity)).toBe(true);
    }),
    RUNS,
  );
});

test("the verdict trades the model's signals as the simulator did, and survives JSON", () => {
  fc.assert(
    fc.property(anySettings, anyBars, (settings, bars) => {
      const rig = new TradingRig(settings);
      rig.run(bars);
      const verdict = computeVerdict(rig.verdictView, { resamples: 100 });
      expect(verdict.evidence.contenders.model.totalReturn).toBe(rig.valuesOf('wealth').at(-1) / 100_000 - 1);
      expect(JSON.parse(JSON.stringify(verdict))).toEqual(verdict);
      expect(verdict.sentence).not.toMatch(/NaN|undefined|null/);
    }),
    RUNS,
  );
});
