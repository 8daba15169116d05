import { expect, it } from 'vitest';
import { readQuotesBySymbol } from '../../../../src/node/files/quotes/read-by-symbol.js';

const closesBySymbol = async (text) =>
  Object.fromEntries(
    [...(await readQuotesBySymbol({ text }))].map(([symbol, { bars }]) => [symbol, bars.map(({ close }) => close)]),
  );

it.each([
  ['rows', 'date,ticker,close\n2024-03-11,AA,1\n2024-03-11,BB,30\n2024-03-12,AA,2\n2024-03-12,BB,40\n'],
  ['a column each', 'date,AA,BB\n2024-03-11,1,30\n2024-03-12,2,40\n'],
  ['named columns', 'date,AA.Open,AA.Close,BB.Open,BB.Close\n2024-03-11,1,1,29,30\n2024-03-12,1,2,39,40\n'],
  [
    'stacked headers',
    'Price,Close,Close,Open,Open\nTicker,AA,BB,AA,BB\nDate,,,,\n2024-03-11,1,30,1,29\n2024-03-12,2,40,1,39\n',
  ],
  [
    'JSON',
    '{"AA":[{"t":"2024-03-11","c":1},{"t":"2024-03-12","c":2}],"BB":[{"t":"2024-03-11","c":30},{"t":"2024-03-12","c":40}]}',
  ],
])('reads securities from %s', async (_, text) => {
  expect(await closesBySymbol(text)).toEqual({ AA: [1, 2], BB: [30, 40] });
});

it('gives a lone security no name', async () => {
  expect(await closesBySymbol('date,close,rsi,atr\n2024-03-11,1,50,3\n')).toEqual({ '': [1] });
});
