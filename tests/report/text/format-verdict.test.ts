import { expect, test } from 'vitest';
import { formatVerdict } from '../../../src/report/text/format-verdict.js';
import { computeVerdict } from '../../../src/verdict/compute-verdict.js';
import { scriptedMarket } from '../../support/scripted-market.js';
import { TradingRig } from '../../support/trading-rig.js';

test('a verdict shows the rivals, the tests and the periods, and ends with its sentence', () => {
  const verdict = computeVerdict(scriptedMarket({ bars: 1200, accuracyAt: () => 1 }).verdictView);
  const text = formatVerdict(verdict);
  expect(text).toMatch(/^model +100\.0% +\d+\.\d% /m);
  expect(text).toMatch(/^buy-and-hold .* 1$/m);
  expect(text).toMatch(/^Excess over AR\(1\) .* a year \(95% interval /m);
  expect(text).toMatch(/^1990-12-31 to 1991-12-31 .*<0\.001$/m);
  expect(text.endsWith(`Verdict: ${verdict.sentence}`)).toBe(true);
});

test('missing figures read as n/a', () => {
  const rig = new TradingRig();
  rig.run(Array(150).fill({ forecast: 100, marketPrice: 100 }));
  const text = formatVerdict(computeVerdict(rig.verdictView));
  expect(text).toContain('n/a');
  expect(text).not.toMatch(/NaN|null|undefined|Infinity/);
});

test('with no bars there is one line', () => {
  const { verdictView } = new TradingRig();
  expect(formatVerdict(computeVerdict(verdictView))).toMatch(/^Verdict: Too little data[^\n]*$/);
});
