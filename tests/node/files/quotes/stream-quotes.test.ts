import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { streamQuotes } from '../../../../src/node.js';
import { drain, refusalOf } from './support.js';

describe('streamQuotes', () => {
  it('reads only as far as its reader has got', async () => {
    let sent = 0;
    async function* endless() {
      for (;;) yield Array.from({ length: 500 }, () => `${1_700_000_000 + 60 * sent++},5\n`).join('');
    }
    const source = streamQuotes(endless());
    for (let count = 0; count < 3000; count++) await source.read();
    await source.close();
    expect(sent).toBeLessThanOrEqual(3500);
  });

  it('hands out the bars before a faulty row, and then keeps refusing', async () => {
    const source = streamQuotes({ text: 'Date,Close\n2024-03-13,1\n2024-03-14,1\n2024-03-15,x1\n2024-03-18,1\n' });
    expect([(await source.read()).close, (await source.read()).close]).toEqual([1, 1]);
    for (const _ of [1, 2]) expect((await refusalOf(source.read())).message).toContain('line 4');
  });

  it('holds rows back until one settles their dates', async () => {
    const stream = new PassThrough();
    const source = streamQuotes(stream);
    stream.write('Date,Close,Custom1\n12/03/2024,1,7\n');
    expect(await source.read(AbortSignal.timeout(150))).toBeUndefined();
    stream.end('13/03/2024,1,');
    expect((await drain(source)).map(({ custom }) => custom)).toEqual([[7], [7]]);
    expect(source.layout).toMatchObject({ dateOrder: 'dmy', customNames: ['Custom1'] });
  });

  it.each([
    ['', 'QUOTE_FILE_EMPTY'],
    ['Date,Close\n2024-03-15,null\n', 'QUOTE_NO_BARS'],
    ['2024-03-15,1\n2024-03-14,1\n', 'QUOTE_TIME_BACKWARDS'],
  ])('refuses %j', async (text, code) => {
    expect((await refusalOf(drain(streamQuotes({ text })))).code).toBe(code);
  });

  it('releases its stream when closed', async () => {
    const stream = new PassThrough();
    await streamQuotes(stream).close();
    expect(stream.destroyed).toBe(true);
  });
});
