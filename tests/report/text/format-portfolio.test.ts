import { expect, test } from 'vitest';
import { formatPortfolio } from '../../../src/report/text/format-portfolio.js';

const security = (close, weight, more = {}) => ({
  ...{ date: '2024-03-05', close, score: 0, expectedReturn: 0.0012, weight, weightChange: 0 },
  interval: { low: 0.99 * close, high: 1.01 * close },
  ...more,
});
const textOf = (securities, cash = 0) =>
  formatPortfolio({
    ...{ date: '2024-03-05', bars: 500, newBars: 1, seed: 7, securities, cash, isTradeDue: true },
    verdict: { sentence: `No evidence${' of skill'.repeat(9)}. Caution: Costs.`, notes: [], evidence: null },
  });

test('the table comes first, by weight, and marks a security that had no bar', () => {
  const securities = {
    NEW: security(null, 0, { date: null, expectedReturn: null, interval: null }),
    EUR: security(1.1, -0.1, { date: '2024-03-04' }),
    SPY: security(500, 0.6, { weightChange: 0.025 }),
  };
  expect(textOf(securities, 0.5).split('\n')).toEqual([
    '2024-03-05: 3 securities, 500 bars (1 new), seed 7',
    '',
    'Symbol   Weight   Close  Expected   Range (9 in 10)',
    'SPY      60.00%  500.00    +0.12%  495.00 to 505.00',
    'NEW       0.00%       -         -                 -',
    'EUR*    -10.00%  1.1000    +0.12%  1.0890 to 1.1110',
    '(cash)   50.00%',
    'A trade is due: bring each holding to its weight, whether or not that has',
    'changed.',
    '* No bar on 2024-03-05, so as of its last: EUR 2024-03-04.',
    '',
    'Verdict: No evidence of skill of skill of skill of skill of skill of skill of',
    'skill of skill of skill.',
    '',
    'Caution: Costs.',
  ]);
});

test('long names and odd prices stay within 80 columns', () => {
  const text = textOf({ [`${'long '.repeat(30)}\nend`]: security(9_999_999, 0.5), tiny: security(1.2e-9, 0.5) });
  expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(80);
  expect(text).toMatch(/^long.*~.*end .* 9999999.00/m);
});
