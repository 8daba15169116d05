import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { matchHoldings } from '../../../../src/node/files/holdings/match-holdings.js';
import { readHoldings } from '../../../../src/node/files/holdings/read-holdings.js';
import { scratchFolder } from '../../../support/scratch-folder.js';

async function read(content, symbols = ['SPY', 'BRK-B', 'GLD']) {
  const path = join(scratchFolder(), 'held.csv');
  writeFileSync(path, content);
  const matched = matchHoldings(await readHoldings(path), symbols);
  return { ...matched, holdings: Object.fromEntries(matched.holdings), notes: matched.notes.join('\n') };
}

describe('1,200 SPY, 7.5 BRK-B and 2,500.25 in cash', () => {
  it.each([
    ['typed', 'Symbol,Quantity\nSPY,"1,200"\nBRK-B,7.5\nCash,2500.25\n'],
    ['without a header', 'spy,1200\nbrk.b,7.5\nCASH,"$2,500.25"'],
    ['as a note', 'SPY 1200\nBRK/B 7.5\nUSD 2500.25\n'],
    ['quantity first', '1200\tSPY\n7.5\tBRK B\n2500.25\tcash\n'],
    ['with decimal commas', 'Depot am 3.1.2024\n\nWKN;Ticker;Stück\nA1;SPY;1.200\nA2;BRK-B;7,5\n;Bargeld;2.500,25 €\n'],
    ['in UTF-16', Buffer.from('\uFEFFTicker\tShares held\r\nSPY\t1200\r\nBRK-B\t7.5\r\nCash\t2500.25\r\n', 'utf16le')],
    ['with cash above the table', 'Cash balance,2500.25\n\nSymbol,Units\nNYSE:SPY,1200\nBRK-B,7.5\n'],
    [
      'with a title, the worth of cash and a total',
      '"Positions for account 12 as of 01/03/2024"\n\n"Symbol","Description","Qty (Quantity)","Mkt Val (Market Value)",\n' +
        '"SPY","INDEX FUND","1,200","$540,000.00",\n"BRK/B","HOLDING CO","7.5","$2,700.00",\n' +
        '"Cash & Cash Investments","--","--","$2,500.25",\n"Account Total","--","--","$545,200.25",\n',
    ],
    [
      'with a sweep fund, an account type of Cash and a disclaimer',
      'Account,Symbol,Description,Quantity,Current Value,Type\nX1,SWEEP1**,HELD IN MONEY MARKET,,$2500.25,Cash\n' +
        'X1,SPY,INDEX FUND,1200,$540000.00,Cash\nX1,BRKB,"BRK-B",7.5,$2700.00,Cash\n\n' +
        '"Prices are delayed, and are for information only."\n',
    ],
    [
      'above a table of trades',
      'Symbol,Shares,Total Value\nSPY,1200,540000\nBRK-B,7.5,2700\nCash,,2500.25\n\nTrade Date,Symbol,Shares\n2024-01-02,SPY,50\n',
    ],
  ])('%s', async (_, content) => {
    expect(await read(content)).toEqual({
      holdings: { SPY: 1200, 'BRK-B': 7.5 },
      cash: 2500.25,
      others: [],
      notes: '',
    });
  });
});

it('adds up lots and accounts, and says so', async () => {
  const { holdings, cash, notes } = await read('Symbol,Qty\nSPY,10\nCash,5\nSymbol,Qty\nSPY,4\nCash,-7\n');
  expect([holdings, cash]).toEqual([{ SPY: 14 }, -2]);
  expect(notes).toContain('Added up the rows of SPY, cash');
});

it.each(['Pending Activity,,-$400', 'Margin balance,,-400', 'Margin loan,,400'])(
  'takes %j off the cash',
  async (row) => {
    expect(await read(`Symbol,Quantity,Value\nSPY,1,400\nCash,,1000\n${row}\n`)).toMatchObject({
      cash: 600,
      others: [],
    });
  },
);

it('counts a position once where its tax lots are listed too', async () => {
  const [header, lots] = ['DataDiscriminator,Symbol,Quantity\n', 'Lot,SPY,4\nLot,SPY,6\n'];
  for (const rows of [`Summary,SPY,10\n${lots}`, lots])
    expect((await read(header + rows)).holdings).toEqual({ SPY: 10 });
});

it('does not take an option for shares of its stock', async () => {
  expect(await read('Symbol,Instrument Type,Quantity\nSPY,Equity,100\nSPY,Equity Option,-1\n')).toMatchObject({
    holdings: { SPY: 100 },
    others: [{ symbol: 'SPY option', quantity: -1 }],
  });
});

it('tells of a quantity that has no symbol', async () => {
  expect((await read('Symbol,Quantity\nSPY,10\n,5\nGLD,3\n')).notes).toContain('no symbol, on line 3');
});

it('reads a short by its sign, its brackets or its side', async () => {
  const { holdings } = await read('Symbol,Side,Quantity\nSPY,Short,3\nGLD,,(4)\nBRK-B,Short,-5\n');
  expect(holdings).toEqual({ SPY: -3, GLD: -4, 'BRK-B': -5 });
});

it('names what it leaves alone, and the symbol that may be meant', async () => {
  const { holdings, others, notes } = await read(
    'Symbol,Quantity\nSPY.US,3\nSPY 250117C00500000,1\nCash Converters,9\n',
  );
  expect([holdings, others.map(({ quantity }) => quantity)]).toEqual([{}, [3, 1, 9]]);
  expect(notes).toMatch(/Left alone.*SPY\.US, SPY 250117C00500000, Cash Converters\..*Did you mean "SPY"/);
});

it('takes a security that is called CASH, or by a number, for one', async () => {
  const { holdings, cash } = await read('CASH,3\n7203,100\nCash,50\n', ['CASH', '7203']);
  expect([holdings, cash]).toEqual([{ CASH: 3, 7203: 100 }, 50]);
});

it('does not add up currencies', async () => {
  const { cash, notes } = await read('Symbol,Quantity\nUSD,100\nCash (EUR),50\n');
  expect([cash, notes]).toEqual([undefined, expect.stringContaining('USD and EUR')]);
});

it.each([
  ['Symbol,Quantity\nSPY,ten\n', /line 2: "SPY" has "ten" for a quantity/],
  ['Symbol,Quantity\nGLD,1\nSPY,\n', /line 3: "SPY" has no quantity/],
  ['Symbol,Quantity\nSPY,1,200\n', /line 2: "SPY" has more cells than the header/],
  ['Symbol;Quantity\nSPY;1.200\n', /line 2: "SPY" has "1.200", which may be 1.2 or 1200/],
  ['Symbol,Position\nSPY,60%\n', /"60%", which is not a number of shares/],
  ['Symbol,Amount\nSPY,$5000\n', /"\$5000", which is not a number of shares/],
  ['Symbol,Quantity\nCash,plenty\n', /line 2: "Cash" has "plenty"/],
  ['Symbol,Weight\nSPY,0.6\nGLD,0.4\n', /needs the columns Symbol and Quantity/],
  ['Symbol,Value\nSPY,6000\n', /needs the columns Symbol and Quantity/],
  ['SPY,12,450.5\nGLD,3,180.2\n', /needs the columns Symbol and Quantity/],
  ['Date,Close\n2024-01-02,5\n2024-01-03,6\n', /needs the columns Symbol and Quantity/],
  ['Date,Action,Symbol,Quantity\n2024-01-02,Buy,SPY,5\n', /lists trades/],
  ['Symbol,Quantity\n,5\n,7\n', /line 2: this quantity has no symbol/],
  ['', /no table of holdings/],
])('refuses %j', async (content, message) => {
  await expect(read(content)).rejects.toMatchObject({
    code: 'FILE_HOLDINGS_INVALID',
    message: expect.stringMatching(message),
  });
});
