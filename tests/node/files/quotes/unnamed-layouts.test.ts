import { describe, expect, it } from 'vitest';
import { at, read } from './support.js';

const prices = { open: 1210.5, high: 1232.25, low: 1205.75, close: 1221.5 };
const time = at('2024-03-15');
const daily = { time, ...prices, volume: 3_400_000 };
const intraday = { ...daily, time: at('2024-03-15T09:35') };
const tick = { time: at('2024-03-15T09:35:01.250'), bid: 1.0871, ask: 1.0873, close: 1.0872 };
const ohlc = '1210.5,1232.25,1205.75,1221.5';
const ohlcv = `${ohlc},3400000`;

describe('layouts without names, which take several rows to tell', () => {
  const trade = { time: tick.time, close: 5120.25, volume: 3 };
  const rows = (row) => [0, 1, 2].map(row).join('\n');
  it.each([
    ['Binance trades', rows((i) => `${3470000000 + i},5120.25,3,15360.75,${tick.time},True`), trade],
    [
      'Binance aggregate trades',
      rows((i) => `${2920000000 + i},5120.25,3,${3470000000 + 5 * i},${3470000004 + 5 * i},${tick.time + i * i},True`),
      trade,
    ],
    [
      'NinjaTrader ticks',
      rows((i) => `20240315 09350${1 + i} 2500000;${i === 1 ? 5120 : 5120.25};5120;5120.25;3`),
      { ...trade, bid: 5120, ask: 5120.25 },
    ],
    ['a number for a ticker', rows((i) => `000101,202403${15 + i},${ohlcv}`), daily],
    ['months with short years', 'Dec-23,5\nJan-24,6\nFeb-24,7', { time: at('2023-12-01'), close: 5 }],
    ['packed times without a leading zero', rows((i) => `03/15/2024,${[935, 955, 1015][i]},${ohlcv}`), intraday],
  ])('%s', async (_, text, first) => {
    const { bars } = await read(text);
    expect([bars.length, bars[0]]).toEqual([3, first]);
  });

  it('open, close, high and low, in a thin market', async () => {
    const moves = { 10: '80,81,82,79', 30: '81,80,82,79', 50: '80,81,82,79', 70: '81,80,82,79' };
    const flat = (row) => Array(4).fill(Math.floor((row + 10) / 20) % 2 ? 81 : 80);
    const lines = Array.from({ length: 90 }, (_, row) => `${time + row * 60_000},${moves[row] ?? flat(row)},5`);
    expect((await read(lines.join('\n'))).bars[10]).toMatchObject({ open: 80, close: 81, high: 82, low: 79 });
  });

  it("a contract's month before the prices", async () => {
    const lines = Array.from({ length: 20 }, (_, row) => `2024-03-${10 + row},202406,${ohlcv}`);
    expect((await read(lines.join('\n'))).bars[5]).toEqual(daily);
  });

  it('the bars of one day, newest first', async () => {
    const lines = Array.from({ length: 25 }, (_, row) => `2024-03-15,10:${10 + row},${50 + row},99,40,${51 + row}`);
    expect((await read(lines.reverse().join('\n'))).bars[0]).toMatchObject({ open: 50, close: 51 });
  });
});
