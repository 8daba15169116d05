// What people wait for: the command's start, a whole run, and an update by one bar of a short and of a long file.
// Usage: npm run build:quick && npx tsx bench/start.ts
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from 'simple-statistics';
import { type Bar, Model } from '../dist/index.js';
import { dailyBars } from '../tests/support/bars.js';
import { realBars } from './support/real-bars.js';
import { reportRatio } from './support/report.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const START = Date.UTC(2005, 0, 3);
const HOUR = 3_600_000;
const ROUNDS = 5;
const RUN_BARS = 5000;
const PRESETS = ['classic', 'consensus', 'trader'] as const;
const FILE_BARS = [10_000, 100_000];

const folder = mkdtempSync(join(tmpdir(), 'adaptive-market-'));
const node = (...words: string[]) => execFileSync(process.execPath, words, { cwd: folder, stdio: 'pipe' });

/** The median seconds of each. They take turns, so that noise on the machine falls on all alike. */
function secondsOfEach(...works: (() => unknown)[]): number[] {
  const rounds = Array.from({ length: ROUNDS }, () =>
    works.map((work) => {
      const start = performance.now();
      work();
      return (performance.now() - start) / 1000;
    }),
  );
  return works.map((_, index) => median(rounds.map((round) => round[index])));
}

const HEAD = 'Date,Open,High,Low,Close,Volume\n';
const rowOf = ({ time, open, high, low, close, volume }: Bar) =>
  `${new Date(time).toISOString().slice(0, 19)},${open},${high},${low},${close},${volume}\n`;
const seconds = (value: number) => `${value.toFixed(2)} s`;

/** Saves a model of so many bars, and gives what adds a bar to its file and updates it. */
function updaterOf(count: number): () => void {
  const rows = dailyBars(count + ROUNDS, { first: 1e6 }).map((bar, hour) =>
    rowOf({ ...bar, time: START + hour * HOUR }),
  );
  const file = join(folder, `${count}.csv`);
  writeFileSync(file, HEAD + rows.slice(0, count).join(''));
  node(CLI, 'run', file, '--seed', '1', '--save', `${count}.model`);
  let next = count;
  return () => {
    appendFileSync(file, rows[next++]);
    node(CLI, 'update', `${count}.model`);
  };
}

try {
  const bars = await realBars(RUN_BARS);
  writeFileSync(join(folder, 'quotes.csv'), HEAD + bars.map(rowOf).join(''));
  const start = () => node(CLI, '--version');
  const [bare, version] = secondsOfEach(() => node('-e', '0'), start);
  reportRatio(`--version, ${seconds(version)} beside ${seconds(bare)} for a bare Node`, version / bare, 2);
  for (const preset of PRESETS) {
    const step = () => {
      const model = new Model({ preset, seed: 1 });
      for (const bar of bars) model.step(bar);
    };
    step();
    const [run, stepping, starting] = secondsOfEach(
      () => node(CLI, 'run', 'quotes.csv', '--preset', preset, '--seed', '1'),
      step,
      start,
    );
    reportRatio(
      `A ${preset} run of ${RUN_BARS} bars, ${seconds(run)} beside ${seconds(stepping)} of warm stepping and that start`,
      run / (stepping + starting),
      1.5,
    );
  }
  const [short, long] = secondsOfEach(...FILE_BARS.map(updaterOf));
  reportRatio(
    `An update by one bar, ${seconds(long)} at ${FILE_BARS[1]} bars beside ${seconds(short)} at ${FILE_BARS[0]}`,
    long / short,
    2,
  );
} finally {
  rmSync(folder, { recursive: true });
}
