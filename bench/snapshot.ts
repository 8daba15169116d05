// A large model running, and the time to save and open it beside plain I/O and SHA-256 of as many bytes.
// Usage: npm run build:quick && npx tsx bench/snapshot.ts [agents]

import { createHash } from 'node:crypto';
import { mkdtemp, open, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Model } from '../dist/index.js';
import { loadModel, saveModel } from '../dist/node.js';
import { realBars } from './support/real-bars.js';
import { secondsOf } from './support/stopwatch.js';

const agents = Number(process.argv[2] ?? 1_000_000);
/** An agent's past is kept for about 250 bars, so a shorter run would flatter the size. */
const BARS = 300;

const hash = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest();

async function writePlainly(path: string, bytes: Uint8Array): Promise<void> {
  hash(bytes);
  const file = await open(path, 'w');
  await file.writeFile(bytes);
  await file.sync();
  await file.close();
}

const model = new Model({ seed: 1, population: { size: agents } });
const bars = await realBars(model.settings.warmUpBars + BARS + 1);
const running = await secondsOf(() => model.run(bars.slice(0, -1)));
const peak = process.resourceUsage().maxRSS / 1e6;
console.log(`${agents} agents: ${BARS} bars in ${running.clock.toFixed(0)} s, with a peak of ${peak.toFixed(1)} GB`);

const folder = await mkdtemp(join(tmpdir(), 'adaptive-market-'));
const [path, plainPath] = [join(folder, 'large.model'), join(folder, 'plain')];
const print = (name: string, own: { clock: number }, plain: { clock: number }) =>
  console.log(`${name}: ${own.clock.toFixed(1)} s, ${(own.clock / plain.clock).toFixed(1)}× plain I/O and hashing`);
try {
  const saving = await secondsOf(() => saveModel(model, path));
  const bytes = await readFile(path);
  console.log(`Its file: ${(bytes.length / 1e6).toFixed(0)} MB`);
  print('Saving', saving, await secondsOf(() => writePlainly(plainPath, bytes)));

  let opened: unknown;
  const opening = await secondsOf(async () => {
    opened = await loadModel(path);
  });
  print('Opening', opening, await secondsOf(async () => hash(await readFile(plainPath))));
  const [kept, resumed] = [model, opened as Model].map((one) => JSON.stringify(one.step(bars[bars.length - 1])));
  if (kept !== resumed) throw new Error('The opened model went on differently.');
} finally {
  await rm(folder, { recursive: true });
}
