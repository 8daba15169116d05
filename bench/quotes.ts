// Reading quote files: time against bare fast-csv, growth with the number of rows, a wide table against a long
// one, and the memory of a stream.

import { appendFileSync, createReadStream, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseStream } from 'fast-csv';
import { readQuotes, readSecurities, streamQuotes } from '../src/node.js';
import { collectGarbage, liveBytes } from './support/memory.js';
import { reportRatio } from './support/report.js';
import { stopwatch } from './support/stopwatch.js';

const SMALL = 100_000;
const LARGE = 1_000_000;
const SECURITIES = 500;
const ROWS_PER_WRITE = 10_000;

type Style = (time: string, prices: string[], volume: number) => string;
const plain: Style = (time, prices, volume) => [time, ...prices, volume].join();
/** The slowest kind of ordinary file: every cell is quoted, and every number has groups or a magnitude. */
const ornate: Style = (time, prices, volume) => {
  const date = time.replace(/^(\d+)-(\d+)-(\d+)/, '$3.$2.$1');
  const grouped = prices.map((price) => price.replace(/(\d{3})\./, '.$1,'));
  return `"${[date, ...grouped, `${volume},5K`].join('","')}"`;
};

function writeQuotes(path: string, rows: number, style: Style): string {
  writeFileSync(path, 'Date,Open,High,Low,Close,Volume\n');
  for (let start = 0; start < rows; start += ROWS_PER_WRITE) {
    const lines = Array.from({ length: ROWS_PER_WRITE }, (_, offset) => {
      const row = start + offset;
      const time = new Date(Date.UTC(2020, 0, 13, 0, row)).toISOString().slice(0, 19).replace('T', ' ');
      const prices = [0, 2, -2, 1].map((shift) => (4000 + 100 * Math.sin(row / 500) + shift).toFixed(2));
      return style(time, prices, 100 + (row % 900));
    });
    appendFileSync(path, `${lines.join('\n')}\n`);
  }
  return path;
}

/** The same closes with a column for each security, and with a row for each bar. */
function writeTables(folder: string, days: number): { wide: string; long: string } {
  const symbols = Array.from({ length: SECURITIES }, (_, place) => `S${place}`);
  const [wide, long] = [[`Date,${symbols}`], ['Date,Symbol,Close']];
  for (let day = 0; day < days; day++) {
    const date = new Date(Date.UTC(2000, 0, 1 + day)).toISOString().slice(0, 10);
    const closes = symbols.map((_, place) => (100 + place + 20 * Math.sin(place + day / 9)).toFixed(2));
    wide.push(`${date},${closes}`);
    long.push(closes.map((close, place) => `${date},${symbols[place]},${close}`).join('\n'));
  }
  const paths = { wide: join(folder, 'wide.csv'), long: join(folder, 'long.csv') };
  writeFileSync(paths.wide, `${wide.join('\n')}\n`);
  writeFileSync(paths.long, `${long.join('\n')}\n`);
  return paths;
}

/** Processor seconds, which other work on the machine disturbs less than it does the clock. */
async function cost(work: () => Promise<number>, rows: number): Promise<number> {
  collectGarbage();
  const elapsed = stopwatch();
  const count = await work();
  const { processor } = elapsed();
  if (count !== rows) throw new Error(`Read ${count} rows instead of ${rows}.`);
  return processor;
}

const ours = (path: string) => async () => (await readQuotes(path)).bars.length;
const all = (path: string) => async () =>
  Object.values((await readSecurities(path)).bars).reduce((sum, { length }) => sum + length, 0);
const bare = (path: string) => () =>
  new Promise<number>((resolve, reject) => {
    parseStream(createReadStream(path), { headers: false })
      .on('error', reject)
      .on('end', (count: number) => resolve(count - 1))
      .resume();
  });

/** The most that the live heap grows while a file is streamed, in MiB. */
async function streamedMemory(path: string, rows: number): Promise<number> {
  const start = liveBytes();
  let peak = start;
  let count = 0;
  for await (const _ of streamQuotes(path)) if (++count % (rows / 10) === 0) peak = Math.max(peak, liveBytes());
  return (peak - start) / 2 ** 20;
}

const folder = mkdtempSync(join(tmpdir(), 'quotes-bench-'));
try {
  const small = writeQuotes(join(folder, 'small.csv'), SMALL, plain);
  const large = writeQuotes(join(folder, 'large.csv'), LARGE, plain);
  const quoted = writeQuotes(join(folder, 'quoted.csv'), SMALL, ornate);
  for (const warmUp of [ours(small), ours(quoted), bare(small)]) await warmUp();

  for (const days of [250, 2500]) {
    const { wide, long } = writeTables(folder, days);
    // One short run may take in the compiler's or the collector's work, so the least of several counts.
    const least = [Infinity, Infinity];
    for (let round = 0; round < (days === 250 ? 5 : 1); round++)
      for (const [at, path] of [wide, long].entries())
        least[at] = Math.min(least[at], await cost(all(path), SECURITIES * days));
    const ratio = least[0] / least[1];
    reportRatio(`Time of ${SECURITIES} columns over long form, ${days} days`, ratio, 1.5);
  }

  const smallCost = await cost(ours(small), SMALL);
  const largeCost = await cost(ours(large), LARGE);
  console.log(`readQuotes: ${Math.round(LARGE / largeCost)} rows per processor second`);
  reportRatio('Time per row, 1,000,000 rows over 100,000', largeCost / LARGE / (smallCost / SMALL), 1.5);
  reportRatio('Time over bare fast-csv, 100,000 rows', smallCost / (await cost(bare(small), SMALL)), 2);
  reportRatio('Time over bare fast-csv, 1,000,000 rows', largeCost / (await cost(bare(large), LARGE)), 2);
  const quotedCost = await cost(ours(quoted), SMALL);
  reportRatio(
    'Time over bare fast-csv, quoted and with decimal commas',
    quotedCost / (await cost(bare(quoted), SMALL)),
    2,
  );

  const smallMemory = await streamedMemory(small, SMALL);
  const largeMemory = await streamedMemory(large, LARGE);
  console.log(`Streamed: ${smallMemory.toFixed(1)} MiB for 100,000 rows, ${largeMemory.toFixed(1)} MiB for 1,000,000`);
  // Below 1 MiB the measure is mostly noise.
  reportRatio('Streamed memory, 1,000,000 rows over 100,000', Math.max(largeMemory, 1) / Math.max(smallMemory, 1), 2);
} finally {
  rmSync(folder, { recursive: true });
}
