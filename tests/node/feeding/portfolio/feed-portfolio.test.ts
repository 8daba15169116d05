import { appendFileSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Portfolio } from '../../../../src/index.js';
import { feedPortfolio } from '../../../../src/node/feeding/portfolio/feed-portfolio.js';
import { planFeed } from '../../../../src/node/feeding/portfolio/plan-feed.js';
import { lockModel } from '../../../../src/node/files/model-lock.js';
import { readPanel } from '../../../../src/node/files/quotes/read-panel.js';
import { loadModel } from '../../../../src/node.js';
import { dailyBars } from '../../../support/bars.js';
import { quoteText } from '../../../support/command.js';
import { SMALL_PORTFOLIO } from '../../../support/panels.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { areSameBytes } from '../../../support/snapshots.js';

const SETTINGS = { ...SMALL_PORTFOLIO, simulator: { startBar: 20 } };
const BARS = Object.fromEntries(['A', 'B', 'C', 'D'].map((symbol, at) => [symbol, dailyBars(70, { seed: at + 1 })]));
const upTo = (counts, bars = BARS) =>
  Object.fromEntries(Object.entries(counts).map(([symbol, count]) => [symbol, bars[symbol].slice(0, count)]));

function scaled(bars, factor) {
  const price = (value) => Number((value * factor).toFixed(6));
  return bars.map(({ time, open, high, low, close, volume }) => ({
    time,
    ...{ open: price(open), high: price(high), low: price(low), close: price(close) },
    volume: factor < 0.9 ? volume / factor : volume,
  }));
}

async function inOneRun(panel) {
  const portfolio = new Portfolio(Object.keys(panel), SETTINGS);
  await portfolio.run(panel);
  return portfolio;
}

/** A folder of quote files, with a portfolio that was saved from them. Its export lies among the quotes. */
async function evenings(panel) {
  let root = join(scratchFolder(), 'desk');
  const path = (name) => join(root, name);
  mkdirSync(path('quotes'), { recursive: true });
  const download = (files) => {
    for (const [symbol, bars] of Object.entries(files)) writeFileSync(path(`quotes/${symbol}.csv`), quoteText(bars));
  };
  const saved = () => loadModel(path('p.model'));
  const feed = async (given, { policy, ...keeping } = {}) => {
    const said = [];
    const tell = { onWarning: (text) => said.push(text), onNote: (text) => said.push(text) };
    const sources = given.fileNotes.files?.portfolio.sources ?? [path('quotes')];
    const quoteOptions = { lastBar: policy?.lastBar && 'forming' };
    const files = await readPanel(sources, { quoteOptions, outputs: [], ...tell });
    const plan = planFeed(given, files, { acceptRevisions: false, ...policy, ...tell });
    const file = { path: path('p.model'), lock: await lockModel(path('p.model')) };
    const notes = { quoteOptions, portfolio: { sources, securities: plan.notes } };
    await feedPortfolio(plan, { file, notes, ...keeping, ...tell }).finally(file.lock.release);
    return { portfolio: plan.portfolio, said: said.join('\n') };
  };
  download(panel);
  const first = { export: { path: path('quotes/weights.csv'), columns: [], dateFormat: 'iso' } };
  await feed(new Portfolio(Object.keys(panel), SETTINGS), first);
  return {
    path,
    saved,
    files: () => ['p.model', 'quotes/weights.csv'].map((name) => readFileSync(path(name), 'latin1')),
    exported: () => readFileSync(path('quotes/weights.csv'), 'utf8'),
    move() {
      renameSync(root, `${root}2`);
      root += '2';
    },
    async update(files = {}, policy = {}) {
      download(files);
      return feed(await saved(), { policy });
    },
  };
}

const expectSame = (one, other) => expect(areSameBytes(one.snapshot(), other.snapshot())).toBe(true);
const wealthOf = (portfolio) => portfolio.history('simulator.wealth').at(-1).value;

describe('an evening', () => {
  it('ends as one run would, and so does its export, also after the folder has moved', async () => {
    const desk = await evenings(upTo({ A: 40, B: 40, C: 40 }));
    const before = desk.files();
    await desk.update();
    expect(desk.files()).toEqual(before);
    desk.move();
    const all = upTo({ A: 50, B: 50, C: 50 });
    expect((await desk.update(all)).said).toBe('');
    const whole = await inOneRun(all);
    expectSame(await desk.saved(), whole);
    expect(desk.exported()).toBe((await evenings(all)).exported());
    const { score, weight } = whole.latest.securities.C;
    expect(desk.exported().split('\n').at(-2)).toBe(
      `50,2000-03-10,00:00:00,C,${BARS.C[49].close},${score},${weight},${wealthOf(whole)}`,
    );
  });

  it('goes on with an export whose old rows were taken out', async () => {
    const desk = await evenings(upTo({ A: 40, B: 40 }));
    const all = upTo({ A: 42, B: 42 });
    await desk.update(all);
    const whole = desk.exported();
    writeFileSync(desk.path('quotes/weights.csv'), `${whole.split('\n')[0]}\n`);
    await desk.update(upTo({ A: 43, B: 43 }));
    expect(
      desk
        .exported()
        .trim()
        .split('\n')
        .map((row) => row.split(',')[0]),
    ).toEqual(['Bar', '43', '43']);
  });

  it('advises without a file that lags, and takes its bar into that day once it comes', async () => {
    const desk = await evenings(upTo({ A: 40, B: 40, C: 40 }));
    for (const day of [41, 42, 43]) {
      const known = upTo({ A: day, B: day - 1, C: day });
      const { portfolio, said } = await desk.update(known);
      expect(said).toMatch(/^The quotes of B lack the last bar/);
      expectSame(portfolio, await inOneRun(known));
    }
    const all = upTo({ A: 44, B: 44, C: 44 });
    await desk.update(all);
    expectSame(await desk.saved(), await inOneRun(all));
    expect(desk.exported()).toBe((await evenings(all)).exported());
  });

  it('takes a holiday for what it is', async () => {
    const desk = await evenings(upTo({ A: 41, B: 40 }));
    const all = { A: BARS.A.slice(0, 43), B: BARS.B.slice(0, 43).toSpliced(40, 1) };
    await desk.update(all);
    expectSame(await desk.saved(), await inOneRun(all));
  });

  it('stops waiting after a week, and lets the rules read what comes later still', async () => {
    const desk = await evenings(upTo({ A: 40, B: 40, C: 40 }));
    await desk.update(upTo({ A: 50, B: 40, C: 50 }));
    expect((await desk.saved()).barCount).toBe(50);
    const { portfolio, said } = await desk.update(upTo({ A: 51, B: 51, C: 51 }));
    expect(said).toMatch(/B\.csv: Its bars from 2000-02-28 to 2000-03-10 came after/);
    // Risk depends on a security's own bars alone.
    const { volatility } = (await inOneRun(upTo({ A: 51, B: 51 }))).latest.securities.B;
    expect(portfolio.latest.securities.B.volatility).toBe(volatility);
    expect((await desk.update(upTo({ A: 52, B: 52, C: 52 }))).said).toBe('');
  });

  it('is not run away with by one file that is far ahead', async () => {
    const desk = await evenings(upTo({ A: 40, B: 40, C: 40 }));
    const mistyped = { ...BARS.A[41], time: Date.UTC(2009, 1, 27) };
    await desk.update({ ...upTo({ B: 41, C: 41 }), A: [...BARS.A.slice(0, 41), mistyped] });
    await desk.update(upTo({ A: 60 }));
    const all = upTo({ A: 60, B: 60, C: 60 });
    await desk.update(all);
    expectSame(await desk.saved(), await inOneRun(all));
  });

  it("names the file in the reader's warnings", async () => {
    const desk = await evenings(upTo({ A: 40, B: 40 }));
    const { said } = await desk.update({ B: [...BARS.B.slice(0, 40), { ...BARS.B[40], ...{ high: 1, low: 999 } }] });
    expect(said).toMatch(/^\S+B\.csv: .*line 42/);
  });

  it('warns of a download that does not overlap', async () => {
    const desk = await evenings(upTo({ A: 40, B: 40 }));
    const { said } = await desk.update({ A: BARS.A.slice(38, 45), B: BARS.B.slice(42, 45) });
    expect(said).toMatch(/^\S+B\.csv: It starts after the portfolio's last bar of it, 2000-02-25[^\n]*$/);
  });
});

describe('restated prices', () => {
  it.each([
    ['dividend', 0.99],
    ['split', 0.25],
  ])('leave returns and wealth as they were: a %s', async (cause, factor) => {
    const desk = await evenings(upTo({ A: 40, B: 40, C: 40 }));
    const restated = { ...BARS, B: scaled(BARS.B, factor) };
    const { said } = await desk.update(upTo({ A: 45, B: 45, C: 45 }, restated));
    expect(said).toContain(`B: The quotes restate the past by a factor of ${factor}, as an adjustment for a ${cause}`);
    const { portfolio, said: later } = await desk.update(upTo({ A: 50, B: 50, C: 50 }, restated));
    expect(later).toBe('');
    const plain = await inOneRun(upTo({ A: 50, B: 50, C: 50 }));
    expect(wealthOf(portfolio)).toBeCloseTo(wealthOf(plain), 2);
    expect(portfolio.latest.securities.B.volatility).toBeCloseTo(plain.latest.securities.B.volatility, 7);
    expect(portfolio.history('security.price', { symbol: 'B' })[0].value).toBeCloseTo(factor * BARS.B[0].close, 5);
    expect(portfolio.notices().map(({ code }) => code)).toEqual(['PRICES_RESTATED']);
  });

  it('are refused for a forming last bar, until such bars are left to wait', async () => {
    const forming = BARS.B.slice(0, 40).with(39, { ...BARS.B[39], close: BARS.B[39].open });
    const desk = await evenings({ A: BARS.A.slice(0, 40), B: forming });
    await expect(desk.update(upTo({ A: 42, B: 42 }))).rejects.toThrow(/B\.csv: Bar 40 .* Pass --last-bar forming/);
    expect((await desk.update({}, { lastBar: 'now forming' })).portfolio.barCount).toBe(41);
    expect((await desk.update(upTo({ A: 43, B: 43 }), { lastBar: 'forming' })).said).toBe('');
  });

  it('are accepted once, and for that file alone', async () => {
    const corrected = (symbol) =>
      BARS[symbol].slice(0, 45).with(10, { ...BARS[symbol][10], high: BARS[symbol][10].high + 0.1 });
    const desk = await evenings(upTo({ A: 40, B: 40 }));
    await desk.update({ A: BARS.A.slice(0, 45), B: corrected('B') }, { acceptRevisions: true });
    expect((await desk.update()).said).toBe('');
    await expect(desk.update({ A: corrected('A') })).rejects.toThrow(/A\.csv: Bar 11 .* was revised/);
  });
});

describe('files that come and go', () => {
  it('join with their past, and leave', async () => {
    const desk = await evenings(upTo({ A: 40, B: 40, C: 40 }));
    rmSync(desk.path('quotes/C.csv'));
    const { said } = await desk.update(upTo({ A: 41, B: 41, D: 41 }));
    expect(said).toMatch(/C is no longer in the quotes.*Close its position.*\nD joins/);

    const byHand = await inOneRun(upTo({ A: 40, B: 40, C: 40 }));
    byHand.remove('C');
    byHand.add('D', BARS.D.slice(0, 40));
    byHand.step({ A: BARS.A[40], B: BARS.B[40], D: BARS.D[40] });
    expectSame(await desk.saved(), byHand);
    expect(byHand.latest.securities.D.score).toBeTypeOf('number');
    expect(desk.exported()).toContain('\n41,2000-02-28,00:00:00,C,,,0,');
  });

  it('may be restated before their first step, or while they are away', async () => {
    const desk = await evenings(upTo({ A: 40, B: 40, C: 40 }));
    rmSync(desk.path('quotes/C.csv'));
    await desk.update(upTo({ A: 42, B: 42 }));
    await desk.update(upTo({ D: 42 }));
    const split = { ...BARS, C: scaled(BARS.C, 0.25), D: scaled(BARS.D, 0.25) };
    for (const day of [43, 44]) {
      const { portfolio } = await desk.update(upTo({ A: day, B: day, C: day, D: day }, split));
      for (const { volatility } of Object.values(portfolio.latest.securities)) expect(volatility).toBeLessThan(0.03);
      expect(wealthOf(portfolio)).toBeGreaterThan(90_000);
    }
  });
});

describe('one bad file is named, and changes nothing', () => {
  const bars = BARS.C.slice(0, 45);
  const weekly = dailyBars(200).filter((_, at) => at % 5 === 0);
  it.each([
    ['QUOTE_', (file) => writeFileSync(file, '<html>Too many requests</html>')],
    ['QUOTE_', (file) => writeFileSync(file, '')],
    ['QUOTE_PRICE_NOT_POSITIVE', (file) => appendFileSync(file, '2000-03-06,95,96,-3,-2,1500\n')],
    ['QUOTE_INTERVALS_DIFFER', (file) => writeFileSync(file, quoteText(weekly))],
    ['UPDATE_PRICES_REVISED', (file) => writeFileSync(file, quoteText(BARS.D))],
    ['UPDATE_PRICES_REVISED', (file) => writeFileSync(file, quoteText(scaled(bars, 0.25).slice(40)))],
    ['QUOTE_SYMBOL_REPEATED', (file) => writeFileSync(file.replace('.csv', '.txt'), quoteText(bars))],
  ])('%s (%#)', async (code, spoil) => {
    const desk = await evenings(upTo({ A: 40, B: 40, C: 40 }));
    const before = desk.files();
    writeFileSync(desk.path('quotes/C.csv'), quoteText(bars));
    spoil(desk.path('quotes/C.csv'));
    const error = await desk.update({ A: scaled(BARS.A, 0.99), B: BARS.B }).catch((thrown) => thrown);
    expect(error.code).toMatch(code);
    expect(error.message).toContain('C.csv');
    expect(error.message).not.toContain('adaptive-market run');
    expect(desk.files()).toEqual(before);
  });

  it('nor does a folder that has lost most of its files', async () => {
    const desk = await evenings(upTo({ A: 30, B: 30, C: 30 }));
    for (const name of ['B', 'C']) rmSync(desk.path(`quotes/${name}.csv`));
    await expect(desk.update()).rejects.toMatchObject({ code: 'UPDATE_SECURITIES_MISSING' });
    expect((await desk.update({}, { acceptRevisions: true })).portfolio.symbols).toEqual(['A']);
  });
});
