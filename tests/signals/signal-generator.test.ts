import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sessionTimes, TradingRig, weekdays } from '../support/trading-rig.js';

const none = undefined;
const signalsOf = (forecasts, signals = {}) =>
  new TradingRig({ signals }).run(forecasts.map((forecast) => ({ forecast })));

test('a signal is given only when the advice changes', () => {
  const rig = new TradingRig();
  expect(rig.position).toBe('cash');
  const signals = rig.run([Number.NaN, 100, 101, 102, 100, 99, 150].map((forecast) => ({ forecast })));
  expect(signals).toEqual([none, none, 'long', none, none, 'short', none]);
  expect(rig.valuesOf('standingSignal')).toEqual([Number.NaN, 0, 1, 1, 1, -1, -1]);
  expect(rig.valuesOf('signal').map(String)).toEqual(['NaN', 'NaN', '1', 'NaN', 'NaN', '-1', 'NaN']);
  expect(rig.position).toBe('short');
});

test('without shorts a fall gives cash', () => {
  expect(signalsOf([99, 101, 99], { allowShort: false })).toEqual([none, 'long', 'cash']);
});

test('forbidding shorts ends a standing one, whatever the forecast', () => {
  const rig = new TradingRig();
  rig.step({ forecast: 99 });
  rig.configure({ signals: { allowShort: false } });
  expect(rig.step({ forecast: 100 })).toBe('cash');
});

test('outside the range the signal stands, or turns to cash on request', () => {
  const forecasts = [102, 99.5, 98, 120, 98, 100];
  const significantRange = { min: 0.01 };
  expect(signalsOf(forecasts, { significantRange })).toEqual(['long', none, 'short', none, none, none]);
  expect(signalsOf(forecasts, { significantRange, cashOutsideRange: true }).join()).toBe(
    'long,cash,short,cash,short,cash',
  );
});

test('cash at the close applies to intraday bars only', () => {
  const settings = { signals: { cashAtClose: true }, tradingHours: { open: '09:00', close: '12:00' } };
  const run = (times) => new TradingRig(settings).run(times.map((time) => ({ time, forecast: 101 })));
  expect(run(sessionTimes(weekdays(2), 10, 12, 60))).toEqual(['long', none, 'cash', 'long', none, 'cash']);
  expect(run(weekdays(6))).not.toContain('cash');
});

describe('the accuracy filter', () => {
  test('holds signals back until accuracy is known and high enough', () => {
    const bars = [101, 103, 101, 101, 106, 107].map((forecast, index) => ({ close: 100 + index, forecast }));
    const run = (filter) =>
      new TradingRig({ signals: { accuracyFilter: { enabled: true, bars: 2, ...filter } } }).run(bars);
    // Accuracy over two bars: none, none, 1, 0.5, 0, 0.5.
    expect(run({})).toEqual([none, none, 'short', none, none, 'long']);
    expect(run({ threshold: 0.6 })).toEqual([none, none, 'short', none, none, none]);
    expect(run({ threshold: 0.6, cashBelowThreshold: true })).toEqual([none, none, 'short', 'cash', none, none]);
  });

  test('says so when its source is not worked out', () => {
    const noticesOf = (source) => {
      const rig = new TradingRig({ signals: { accuracyFilter: { enabled: true, source } } });
      rig.run(Array(3).fill({ forecast: 101, marketPrice: 101 }));
      return rig.view.log.notices.map(({ code }) => code);
    };
    expect([noticesOf('consensus'), noticesOf('virtualMarket')]).toEqual([['FILTER_SOURCE_MISSING'], []]);
  });

  test('agrees with the definition, for any window, weighting, source and moment of switching on', () => {
    const price = fc.integer({ min: 97, max: 103 });
    const filters = fc.record({
      bars: fc.constantFrom(1, 7, 40, 180, 'all'),
      weighted: fc.boolean(),
      applySignificantRange: fc.boolean(),
      threshold: fc.constantFrom(0.47, 0.5, 0.53),
    });
    const series = fc.array(fc.tuple(price, price), { minLength: 220, maxLength: 220 });
    fc.assert(
      fc.property(filters, series, fc.nat(200), (filter, prices, switchedOn) => {
        const rig = new TradingRig();
        const accuracyFilter = { ...filter, enabled: true, cashBelowThreshold: true, source: 'bestAgents' };
        const hits = [];
        prices.forEach(([close, bestAgentsPrice], index) => {
          if (index === switchedOn) rig.configure({ signals: { accuracyFilter, significantRange: { max: 0.035 } } });
          rig.step({ close, bestAgentsPrice, forecast: close + 1 });
          if (index > 0) {
            const [before, said] = prices[index - 1];
            const isIgnored = filter.applySignificantRange && Math.abs(said / before - 1) > 0.035;
            hits.unshift(isIgnored ? 0.5 : (1 + Math.sign((said - before) * (close - before))) / 2);
          }
          if (index < switchedOn) return;
          const window = Math.min(filter.bars === 'all' ? Infinity : filter.bars, filter.weighted ? 151 : Infinity);
          const weights = hits.slice(0, window).map((_, age) => (filter.weighted ? 0.97 ** age : 1));
          const accuracy = weights.reduce((sum, w, age) => sum + w * hits[age], 0) / weights.reduce((a, b) => a + b, 0);
          const passes = (window === Infinity || hits.length >= window) && accuracy >= filter.threshold - 1e-12;
          expect(rig.position).toBe(passes ? 'long' : 'cash');
        });
      }),
      { numRuns: 40 },
    );
  });
});
