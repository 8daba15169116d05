import { setImmediate as nextTurn } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { Portfolio, pollQuotes, quoteSource } from '../../../src/index.js';
import { panelOf, SMALL_PORTFOLIO } from '../../support/panels.js';
import { areSameBytes } from '../../support/snapshots.js';

const { S0, S1, S2 } = panelOf(3, 60);
const LISTS = { A: S0, B: S1.filter((_, index) => index % 7 !== 3), C: S2.slice(20, 50) };
const fresh = (symbols = ['A', 'B', 'C']) => new Portfolio(symbols, SMALL_PORTFOLIO);

async function isAsFromLists(portfolio) {
  const twin = fresh();
  await twin.run(LISTS);
  return areSameBytes(portfolio.snapshot(), twin.snapshot());
}

async function* feedOf(bars, turns = [0]) {
  for (const [index, bar] of bars.entries()) {
    for (let turn = 0; turn < turns[index % turns.length]; turn++) await nextTurn();
    yield bar;
  }
}

/** A feed that has only the bars that it has been sent. */
function liveFeed() {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  return { stream: readable, send: (bars) => bars.map((bar) => writer.write(bar)) };
}

/** Two live feeds under a clock that the test moves. */
function liveRun() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const [portfolio, a, b, stop] = [fresh(['A', 'B']), liveFeed(), liveFeed(), new AbortController()];
  const running = portfolio.run({ A: a.stream, B: b.stream }, { signal: stop.signal }).catch(() => {});
  const pass = async (milliseconds = 0) => {
    for (const delay of [0, milliseconds]) {
      vi.advanceTimersByTime(delay);
      for (let turn = 0; turn < 100; turn++) await nextTurn();
    }
    return portfolio.barCount;
  };
  const end = async () => {
    stop.abort();
    await running;
    expect(vi.getTimerCount()).toBe(0);
  };
  return { portfolio, a, b, pass, end };
}

afterEach(() => vi.useRealTimers());

it('gives the same bits as lists do, whenever the bars arrive', async () => {
  const turns = fc.array(fc.nat(3), { minLength: 1 });
  const property = fc.asyncProperty(turns, turns, async (one, other) => {
    const portfolio = fresh();
    await portfolio.run({ A: feedOf(LISTS.A, one), B: quoteSource(feedOf(LISTS.B, other)), C: LISTS.C });
    return isAsFromLists(portfolio);
  });
  await fc.assert(property, { numRuns: 10 });
});

it.each([
  ['an iterator', LISTS.C.values()],
  ['a list', LISTS.C],
])('loses no bar when it is aborted and run again, with %s among the feeds', async (_, C) => {
  const portfolio = fresh();
  const feeds = { A: feedOf(LISTS.A, [1]), B: quoteSource(feedOf(LISTS.B, [0, 2])), C };
  for (const last of [5, 22, 23]) {
    const stop = new AbortController();
    const off = portfolio.subscribe('simulator.wealth', ({ bar }) => bar >= last && setImmediate(() => stop.abort()));
    await expect(portfolio.run(feeds, { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
    off();
  }
  await portfolio.run(feeds);
  expect(await isAsFromLists(portfolio)).toBe(true);
});

it('takes pollQuotes', async () => {
  const [portfolio, stop] = [fresh(['A', 'B']), new AbortController()];
  portfolio.subscribe('simulator.wealth', ({ bar }) => bar === 59 && stop.abort());
  const feeds = { A: pollQuotes(() => S0), B: pollQuotes(() => S1) };
  await expect(portfolio.run(feeds, { signal: stop.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect(portfolio.latest.securities.B.close).toBe(S1[58].close);
});

it('waits a minute for a stalled feed, once, and lets its late bars be read but not traded', async () => {
  const { portfolio, a, b, pass, end } = liveRun();
  a.send(S0.slice(0, 30));
  b.send(S1.slice(0, 20));
  expect(await pass(59_000)).toBe(20);
  expect(await pass(1000)).toBe(30);

  b.send(S1.slice(20, 31));
  expect(await pass()).toBe(30);
  expect(portfolio.latest.securities.B.close).toBe(S1[29].close);
  expect(portfolio.history('security.price', { symbol: 'B' })).toHaveLength(20);
  expect(portfolio.notices().filter(({ code }) => code === 'BAR_LATE')).toHaveLength(1);

  a.send([S0[30]]);
  expect(await pass()).toBe(31);
  expect(portfolio.value('security.price', { symbol: 'B' })).toBe(S1[30].close);
  expect(portfolio.latest.securities.B.score).toBeDefined();
  await end();
});

it('waits for a feed again after its holiday', async () => {
  const { portfolio, a, b, pass, end } = liveRun();
  a.send([S0[0]]);
  expect(await pass(60_000)).toBe(1);
  await pass(86_400_000);
  a.send([S0[1]]);
  expect(await pass(10_000)).toBe(1);
  b.send([S1[1]]);
  expect(await pass()).toBe(2);
  expect(portfolio.value('security.price', { symbol: 'B' })).toBe(S1[1].close);
  await end();
});

it("passes on a feed's error, and keeps the others' places", async () => {
  async function* failing() {
    yield* LISTS.B.slice(0, 10);
    throw new Error('no route');
  }
  const [portfolio, A, C] = [fresh(), feedOf(LISTS.A), feedOf(LISTS.C)];
  await expect(portfolio.run({ A, B: failing(), C })).rejects.toThrow('no route');
  await portfolio.run({ A, B: feedOf(LISTS.B.slice(10)), C });
  expect(await isAsFromLists(portfolio)).toBe(true);
});

it("keeps the others' bars of a step that one bad bar refuses", async () => {
  const withBad = LISTS.B.flatMap((bar, index) => (index === 25 ? [{ ...bar, close: Number.NaN }, bar] : [bar]));
  const [portfolio, feeds] = [fresh(), { A: feedOf(LISTS.A), B: feedOf(withBad), C: LISTS.C }];
  await expect(portfolio.run(feeds)).rejects.toMatchObject({ code: 'QUOTE_BAR_INVALID' });
  await portfolio.run(feeds);
  expect(await isAsFromLists(portfolio)).toBe(true);
});

it('repeats no step that was taken before a listener threw', async () => {
  const [portfolio, feeds] = [fresh(), { A: feedOf(LISTS.A), B: feedOf(LISTS.B), C: feedOf(LISTS.C) }];
  const off = portfolio.subscribe('security.price', { symbol: 'C' }, () => {
    throw new Error('full disk');
  });
  await expect(portfolio.run(feeds)).rejects.toThrow('full disk');
  off();
  await portfolio.run(feeds);
  expect(await isAsFromLists(portfolio)).toBe(true);
});

it('names the symbol of a feed that is refused, or that fails', async () => {
  await expect(fresh().run({ A: feedOf(S0), B: Promise.resolve(S1) })).rejects.toThrow(/^B: Expected an array/);
  await expect(fresh().run({ A: feedOf(S0), B: feedOf([undefined]) })).rejects.toThrow(/^B: The source gave/);
});

it.each([
  [{ A: feedOf(S0), Z: feedOf(S1) }, {}, 'MODEL_NO_SUCH_SECURITY'],
  [{ A: feedOf(S0), B: 5 }, {}, 'QUOTE_SOURCE_INVALID'],
  [{ A: feedOf([{ close: 1 }]) }, {}, 'QUOTE_BAR_INVALID'],
  [{ A: feedOf([S0[1], S0[0]]) }, {}, 'QUOTE_TIME_BACKWARDS'],
  [{ A: feedOf(S0) }, { waitMilliseconds: 0 }, 'USAGE_INVALID_OPTION'],
])('refuses bad input %#', async (feeds, options, code) => {
  await expect(fresh().run(feeds, options)).rejects.toMatchObject({ code });
});
