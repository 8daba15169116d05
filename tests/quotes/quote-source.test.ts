import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { iterateQuotes, quoteSource } from '../../src/quotes/quote-source.js';
import { drain, refusalOf } from '../node/files/quotes/support.js';

const bars = [1, 2, 3].map((close) => ({ time: close, close }));

describe('iterateQuotes', () => {
  it('leaves an array as it is', () => {
    expect(iterateQuotes(bars, AbortSignal.abort())).toBe(bars);
  });

  it('ends a wait on a silent async iterable, and resumes with the bar that came late', async () => {
    const feed = new PassThrough({ objectMode: true });
    feed.write(bars[0]);
    expect(await drain(iterateQuotes(feed, AbortSignal.timeout(20)))).toEqual([bars[0]]);
    feed.write(bars[1]);
    feed.end(bars[2]);
    expect(await drain(iterateQuotes(feed))).toEqual(bars.slice(1));
  });

  it('ends a generator that its reader leaves, but not a source', async () => {
    async function* generate() {
      yield* bars;
    }
    const [generator, source] = [generate(), quoteSource(generate())];
    for (const input of [generator, source]) for await (const _ of iterateQuotes(input)) break;
    expect([await drain(generator), await drain(source)]).toEqual([[], bars.slice(1)]);
  });

  it.each([['spy.csv'], [undefined], [{ bars }], [Promise.resolve(bars)]])('refuses %j', (input) => {
    expect(() => iterateQuotes(input)).toThrow(expect.objectContaining({ code: 'QUOTE_SOURCE_INVALID' }));
  });

  it('takes no hole for the end', async () => {
    expect((await refusalOf(drain(quoteSource([bars[0], undefined])))).code).toBe('QUOTE_BAR_INVALID');
  });
});
