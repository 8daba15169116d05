import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { eventually } from '../support/command.js';
import { hourly } from '../support/mock-exchange.mjs';
import { stepAll } from '../support/snapshots.js';
import { ROOT, userProject } from '../support/user-project.js';

const bars = hourly(dailyBars(260, { momentum: 0.3 }));

test('the exchange example pages through history, outlasts an outage, and goes on after a kill', async () => {
  const folder = userProject([]);
  const ccxt = join(folder, 'node_modules/ccxt');
  mkdirSync(ccxt);
  copyFileSync(join(ROOT, 'examples/exchange.mjs'), join(folder, 'exchange.mjs'));
  copyFileSync(join(ROOT, 'tests/support/mock-exchange.mjs'), join(ccxt, 'mock.js'));
  writeFileSync(join(ccxt, 'package.json'), '{ "type": "module", "main": "index.js" }');
  const steps = stepAll(new Model({ preset: 'trader', seed: 1 }), bars);

  for (const finished of [240, 259]) {
    const exchange = `mockExchange(${JSON.stringify(bars.slice(0, finished + 1))}, { now: ${finished - 4}, step: 0.5, failsAt: [1, 3] })`;
    writeFileSync(
      join(ccxt, 'index.js'),
      `import { mockExchange, NetworkError } from './mock.js'; export default { NetworkError, binance: function () { return ${exchange}; } };`,
    );
    const child = spawn(process.execPath, ['exchange.mjs', 'binance', 'BTC/USDT', '0.005'], { cwd: folder });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    child.stdout.on('data', (text) => {
      output += text;
    });
    const { forecast, exposure } = steps[finished - 1];
    await eventually(() =>
      expect(output).toContain(
        `Bar ${finished}: close ${bars[finished - 1].close}, forecast ${forecast}, exposure ${exposure}`,
      ),
    );
    expect(forecast).toBeGreaterThan(0);
    child.kill('SIGKILL');
    await once(child, 'close');
  }
});
