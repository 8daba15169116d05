import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { eventually } from '../support/command.js';
import { stepAll } from '../support/snapshots.js';
import { ROOT, userProject } from '../support/user-project.js';

const HOUR = 3_600_000;
// The last is the candle after the present one, so that the example finds its advice fresh however long it takes.
const start = (Math.floor(Date.now() / HOUR) - 257) * HOUR;
const bars = dailyBars(260, { momentum: 0.3 }).map((bar, index) => ({ ...bar, time: start + index * HOUR }));
const candles = bars.map(({ time, open, high, low, close, volume }) => [time, open, high, low, close, volume]);

function lacksCcxt() {
  if (process.env.CCXT) return false;
  const notice = 'CCXT does not name the folder of an installed ccxt.';
  if (process.env.CI) throw new Error(notice);
  console.warn(`${notice} The tests that need it are skipped.`);
  return true;
}

function exampleFolder() {
  const folder = userProject([]);
  const ccxt = join(folder, 'node_modules/ccxt');
  mkdirSync(ccxt);
  copyFileSync(join(ROOT, 'examples/exchange.mjs'), join(folder, 'exchange.mjs'));
  copyFileSync(join(ROOT, 'tests/support/stubbed-ccxt.mjs'), join(ccxt, 'index.js'));
  writeFileSync(join(ccxt, 'package.json'), '{ "type": "module", "main": "index.js" }');
  return folder;
}

function run(folder, scene, pair = 'BTC/USDT') {
  writeFileSync(join(folder, 'scene.json'), JSON.stringify({ candles, faults: {}, ...scene }));
  const child = spawn(process.execPath, ['exchange.mjs', 'binance', pair, '0.005'], { cwd: folder });
  onTestFinished(() => void child.kill('SIGKILL'));
  const running = { child, ended: once(child, 'close'), stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'])
    child[stream].on('data', (text) => {
      running[stream] += text;
    });
  return running;
}

describe.skipIf(lacksCcxt())('the exchange example, on ccxt with a stubbed fetch', () => {
  test('outlasts an outage at its start and "try again", pages through history, and goes on after a kill', async () => {
    const folder = exampleFolder();
    const steps = stepAll(new Model({ preset: 'trader', seed: 1 }), bars);
    const tryAgain = [400, { code: -1001, msg: 'Internal error; unable to process your request. Please try again.' }];
    const faults = { markets: [null, null, null, [503, {}]], candles: [tryAgain, [429, {}], null] };
    for (const finished of [258, 259]) {
      const running = run(folder, { candles: candles.slice(0, finished + 1), faults });
      const { forecast, exposure } = steps[finished - 1];
      const line = `Bar ${finished}: close ${bars[finished - 1].close}, forecast ${forecast}, exposure ${exposure}`;
      await eventually(() => expect(running.stdout).toContain(line));
      expect(forecast).toBeGreaterThan(0);
      // All of 10,000, less the fee of 0.1% and half the spread of 0.01%.
      const [, bought, close] = running.stdout.match(/^Buy (\S+) BTC\/USDT\nBar \d+: close (\S+),/m);
      expect(bought * close * 1.001 * 1.00005).toBeCloseTo(10_000, 1);
      expect(running.stderr.match(/Going on after/g)).toHaveLength(5);
      running.child.kill('SIGKILL');
      await running.ended;
    }
  });

  const blocked = { code: 0, msg: 'Service unavailable from a restricted location.' };
  test.each([
    ['a regional block', { markets: Array(9).fill([451, blocked]) }, 'BTC/USDT', 'restricted location'],
    ['a block that begins later', { candles: [[403, {}]] }, 'BTC/USDT', ' 403 '],
    ['a wrong pair', {}, 'BTX/USDT', 'BadSymbol'],
  ])('ends on %s', async (_, faults, pair, cause) => {
    const running = run(exampleFolder(), { faults }, pair);
    expect((await running.ended)[0]).toBe(1);
    expect(running.stderr).toContain(cause);
    expect(running.stderr).not.toContain('Going on after');
  });
});
