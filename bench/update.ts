/**
 * What a portfolio's `update` takes, beside learning the same bars from the start. Both are whole commands, with their
 * start, reading and saving. Usage: npm run build:quick && npx tsx bench/update.ts [securities] [bars] [preset]
 */

import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { noisePanel, type Step } from './support/noise-panel.js';
import { printTable } from './support/report.js';
import { stopwatch } from './support/stopwatch.js';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
const EVENINGS = 3;
const [securities = 60, bars = 5000] = process.argv.slice(2, 4).map(Number);
const preset = process.argv[4] ?? 'trader';

const folder = mkdtempSync(join(tmpdir(), 'update-'));
const fileOf = (symbol: string) => join(folder, 'quotes', `${symbol}.csv`);
const savedAt = () => statSync(join(folder, 'saved.model')).mtimeMs;

function download(steps: Step[]): void {
  for (const symbol of Object.keys(steps[0])) {
    const rows = steps.map(
      ({ [symbol]: { time, close } }) => `${new Date(time).toISOString().slice(0, 10)},${close.toPrecision(7)}\n`,
    );
    appendFileSync(fileOf(symbol), rows.join(''));
  }
}

function secondsFor(...args: string[]): number {
  const elapsed = stopwatch();
  execFileSync(process.execPath, [CLI, ...args], { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  return elapsed().clock;
}

/** An update must save if there is a new bar, and only then. */
function evening(steps: Step[]): number {
  if (steps.length > 0) download(steps);
  const before = savedAt();
  const seconds = secondsFor('update', 'saved.model');
  const isSaved = savedAt() !== before;
  if (isSaved !== steps.length > 0)
    throw new Error(`With ${steps.length} new bars, saving was wrongly ${isSaved ? 'done' : 'left out'}.`);
  return seconds;
}

try {
  const steps = noisePanel(securities, bars + EVENINGS, 1);
  mkdirSync(join(folder, 'quotes'));
  for (const symbol of Object.keys(steps[0])) writeFileSync(fileOf(symbol), 'Date,Close\n');
  download(steps.slice(0, bars));
  const learning = secondsFor('portfolio', 'quotes', '--preset', preset, '--seed', '1', '--save', 'saved.model');
  const evenings = steps.slice(bars);
  const times = [
    ['Learning', learning],
    ['Update with no new bar', Math.min(...evenings.map(() => evening([])))],
    ['Update with one new bar', Math.min(...evenings.map((step) => evening([step])))],
  ] as const;
  console.log(`${securities} securities, ${bars} bars, ${preset}. An update is the quickest of ${EVENINGS}.`);
  printTable([
    ['Command', 'Seconds', 'Ratio to learning'],
    ...times.map(([name, seconds]) => [name, seconds.toFixed(2), (seconds / learning).toFixed(3)]),
  ]);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
