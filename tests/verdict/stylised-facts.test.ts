import { expect, test } from 'vitest';
import { computeStylisedFacts } from '../../src/verdict/stylised-facts.js';
import { TradingRig } from '../support/trading-rig.js';

function viewOf(logReturns, marketPriceOf) {
  const rig = new TradingRig();
  let close = 100;
  rig.step({ close: 5 });
  for (const change of [0, ...logReturns]) {
    close *= Math.exp(change);
    rig.step({ close, forecast: close, marketPrice: marketPriceOf(close) });
  }
  return rig.verdictView;
}

const returns = Array.from(
  { length: 200 },
  (_, index) => 0.02 * Math.sin(index * index) ** 5 + 0.001 * Math.cos(index / 9),
);
const near = (value) => expect.closeTo(value, 8);

test('the facts agree with NumPy and SciPy, and leave out the warm-up', () => {
  const facts = computeStylisedFacts(
    viewOf(returns, (close) => 1 / close),
    { lags: [1, 5, 150] },
  );
  expect(facts.real).toEqual({
    volatility: near(0.009494475297833023),
    skewness: near(0.033690746572749404),
    kurtosis: near(3.06553181278136),
    tailIndex: near(37.09715463055914),
    returnAutocorrelation: [near(-0.05052438128020405), near(-0.08039662831281565), null],
    absoluteReturnAutocorrelation: [near(0.011759902632443687), near(0.0489219366361398), null],
  });
  expect(facts).toMatchObject({ bars: 200, correlation: near(-1), virtual: { skewness: near(-0.033690746572749404) } });
  expect(facts.noiseBand).toBeCloseTo(1.959964 / Math.sqrt(200), 6);
});

test('a virtual market that never moves has no shape', () => {
  const facts = computeStylisedFacts(viewOf(returns, () => 100));
  expect(facts).toMatchObject({ correlation: null, virtual: { volatility: 0, kurtosis: null, tailIndex: null } });
  expect(JSON.parse(JSON.stringify(facts))).toEqual(facts);
});

test('too few bars are said to be so', () => {
  for (const view of [new TradingRig().verdictView, viewOf(returns.slice(0, 99), Number)]) {
    expect(computeStylisedFacts(view)).toMatchObject({ real: null, notes: [expect.stringContaining('Too little')] });
  }
});
