// The size of a large model's file, and the time to save and open it beside plain I/O and SHA-256 of as many bytes.
// Usage: npx tsx bench/snapshot.ts [agents] [bars]

import { createHash } from 'node:crypto';
import { mkdtemp, open, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from 'simple-statistics';
import { Model } from '../src/index.js';
import { loadModel, saveModel } from '../src/node.js';
import { dailyBars } from '../tests/support/bars.js';
import { report, reportRatio } from './support/report.js';
import { secondsOf } from './support/stopwatch.js';

const MOST_MEGABYTES = 400;
const MOST_RATIO = 3;
const ROUNDS = 3;
// An agent's past is kept for about 250 bars, so a shorter run would flatter the size.
const [agents = 250_000, barCount = 400] = process.argv.slice(2).map(Number);

const hash = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest();

async function writePlainly(path: string, bytes: Uint8Array): Promise<void> {
  hash(bytes);
  const file = await open(path, 'w');
  await file.writeFile(bytes);
  await file.sync();
  await file.close();
}

async function compare(name: string, ours: () => Promise<unknown>, plain: () => Promise<unknown>): Promise<void> {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push([await secondsOf(ours), await secondsOf(plain)]);
  const [own, baseline] = [0, 1].map((side) => median(rounds.map((round) => round[side].clock)));
  reportRatio(`${name}, ${own.toFixed(2)} s beside ${baseline.toFixed(2)} s`, own / baseline, MOST_RATIO);
}

const model = new Model({ seed: 1, population: { size: agents } });
const bars = dailyBars(model.settings.warmUpBars + barCount);
const evolving = await secondsOf(() => model.run(bars));
console.log(`${agents} agents, evolved for ${barCount} bars in ${evolving.clock.toFixed(0)} s`);

const folder = await mkdtemp(join(tmpdir(), 'adaptive-market-'));
const [path, plainPath] = [join(folder, 'large.model'), join(folder, 'plain')];
try {
  const bytes = model.snapshot();
  const megabytes = bytes.length / 1e6;
  report(`size: ${megabytes.toFixed(0)} MB`, `under ${MOST_MEGABYTES} MB`, megabytes < MOST_MEGABYTES);
  await compare(
    'save',
    () => saveModel(model, path),
    () => writePlainly(plainPath, bytes),
  );
  await compare(
    'open',
    () => loadModel(path),
    async () => hash(await readFile(plainPath)),
  );
} finally {
  await rm(folder, { recursive: true });
}
