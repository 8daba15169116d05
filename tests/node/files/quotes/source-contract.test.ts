import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { barFromObject, barFromOhlcv, pollQuotes, quoteSource } from '../../../../src/index.js';
import { followQuotes, streamQuotes } from '../../../../src/node.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { at, DAY, drain } from './support.js';

const bars = Array.from({ length: 5 }, (_, day) => {
  return { time: at('2024-03-11') + day * DAY, open: 10, high: 12, low: 9, close: 10 + day / 4, volume: 500 };
});
const lineOf = ({ time, ...values }) => `${new Date(time).toISOString()},${Object.values(values)}\n`;
const header = 'Date,Open,High,Low,Close,Volume\n';
const text = header + bars.map(lineOf).join('');

function fileWith(content) {
  const path = join(scratchFolder(), 'q.csv');
  writeFileSync(path, content);
  return path;
}

/** Each gives a source that is silent until `send` is called. */
const live = {
  'an async iterable'() {
    const stream = new PassThrough({ objectMode: true });
    return { source: quoteSource(stream), send: (bar) => stream.write(bar) };
  },
  'a polled API'() {
    const sent = [];
    const page = () => [...sent, { ...bars[0], time: (sent.at(-1) ?? bars[0]).time + (sent.length > 0 ? DAY : 0) }];
    return { source: pollQuotes(page, { pollMilliseconds: 2 }), send: (bar) => sent.push(bar) };
  },
  'a stream'() {
    const stream = new PassThrough();
    stream.write(header);
    return { source: streamQuotes(stream), send: (bar) => stream.write(lineOf(bar)) };
  },
  'standard input'() {
    const stream = new PassThrough();
    const spy = vi.spyOn(process, 'stdin', 'get').mockReturnValue(stream);
    onTestFinished(() => spy.mockRestore());
    stream.write(header);
    return { source: followQuotes('-'), send: (bar) => stream.write(lineOf(bar)) };
  },
  'a followed file'() {
    const path = fileWith(header);
    return { source: followQuotes(path, { pollMilliseconds: 2 }), send: (bar) => appendFileSync(path, lineOf(bar)) };
  },
};

const finite = {
  'an array': () => quoteSource(bars),
  'an async generator': () =>
    quoteSource(
      (async function* () {
        yield* bars;
      })(),
    ),
  'OHLCV arrays': () => quoteSource(bars.map(Object.values), barFromOhlcv),
  'objects with a Date': () =>
    quoteSource(
      bars.map(({ time, ...values }) => ({ date: new Date(time), ...values })),
      barFromObject,
    ),
  text: () => streamQuotes({ text }),
  bytes: () => streamQuotes(Buffer.from(text, 'utf16le')),
  'a file': () => streamQuotes(fileWith(text)),
};

const filled = Object.entries(live).map(([name, make]) => [
  name,
  () => {
    const { source, send } = make();
    for (const bar of bars) send(bar);
    return source;
  },
]);

function opened(source) {
  onTestFinished(() => source.close());
  return source;
}

describe.each([...Object.entries(finite), ...filled])('%s', (_, make) => {
  it('hands out each bar once and in order, also to readers that overlap', async () => {
    const source = opened(make());
    expect(await Promise.all(bars.map(() => source.read()))).toEqual(bars);
  });

  it('keeps its place after a break and after an abort', async () => {
    const source = opened(make());
    for await (const bar of source) if (bar.time === bars[1].time) break;
    expect(await source.read(AbortSignal.abort())).toBeUndefined();
    expect(await source.read()).toEqual(bars[2]);
  });

  it('gives nothing once closed, and may be closed twice', async () => {
    const source = make();
    await source.read();
    await source.close();
    await source.close();
    expect(await drain(source)).toEqual([]);
  });
});

describe.each(Object.entries(finite))('%s', (_, make) => {
  it('ends, and stays ended', async () => {
    const source = make();
    expect(await drain(source)).toEqual(bars);
    expect(await source.read()).toBeUndefined();
  });
});

describe.each(Object.entries(live))('%s that is silent', (_, make) => {
  it('ends a wait on abort, and loses no bar by it', async () => {
    const { source, send } = make();
    opened(source);
    for (const bar of bars.slice(0, 2)) {
      expect(await source.read(AbortSignal.timeout(10))).toBeUndefined();
      send(bar);
      await sleep(5);
      expect(await source.read()).toEqual(bar);
    }
  });

  it('ends a wait on close', async () => {
    const { source } = make();
    const waiting = source.read();
    await sleep(5);
    await source.close();
    expect(await waiting).toBeUndefined();
  });
});
