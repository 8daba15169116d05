import { expect, test } from 'vitest';
import { formatEvidence, formatFinding } from '../../../src/report/text/format-verdict.js';
import { computeVerdict } from '../../../src/verdict/compute-verdict.js';
import { scriptedMarket } from '../../support/scripted-market.js';
import { TradingRig } from '../../support/trading-rig.js';

test('a verdict shows the rivals, the tests and the periods, and its sentence apart', () => {
  const verdict = computeVerdict(scriptedMarket({ bars: 1200, accuracyAt: () => 1 }).verdictView);
  const text = formatEvidence(verdict);
  expect(text).toMatch(/^model +100\.0% +\d+\.\d% /m);
  expect(text).toMatch(/^buy-and-hold .* 1$/m);
  expect(text).toMatch(/^ {2}AR\(1\) .* a year \(95% interval /m);
  expect(text).toMatch(/^1990-12-31 to 1991-12-31 .*<0\.001$/m);
  expect(text).toMatch(/better than luck and drift\?\n {2}p < 0\.001, z = /);
  expect(formatFinding(verdict).replace(/\n+/g, ' ')).toBe(`Verdict: ${verdict.sentence}`);
});

test('a break-even spread at the end of its search is not shown as a measured figure', () => {
  const verdict = computeVerdict(scriptedMarket({ bars: 400, accuracyAt: () => 1 }).verdictView);
  const breakEvenSpread = { againstCash: 1, againstAlwaysLong: 0.0025 };
  const text = formatEvidence({ ...verdict, evidence: { ...verdict.evidence, breakEvenSpread } });
  expect(text).toContain('over 100% against cash, 0.2500% against buy-and-hold');
});

test('missing figures read as n/a', () => {
  const rig = new TradingRig();
  rig.run(Array(150).fill({ forecast: 100, marketPrice: 100 }));
  const text = formatEvidence(computeVerdict(rig.verdictView));
  expect(text).toContain('n/a');
  expect(text).not.toMatch(/NaN|null|undefined|Infinity/);
});

test('with no bars there is only the sentence', () => {
  const { verdictView } = new TradingRig();
  expect(formatFinding(computeVerdict(verdictView))).toMatch(/^Verdict: Too little data/);
  expect(formatEvidence(computeVerdict(verdictView))).toBe('');
});
