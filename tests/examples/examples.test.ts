import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { eventually, needSignals, quoteRows } from '../support/command.js';
import { stepAll } from '../support/snapshots.js';
import { ROOT, runNode, userProject } from '../support/user-project.js';

const bars = dailyBars(440, { momentum: 0.3 });
const model = new Model({ seed: 1, simulator: { startBar: 220 } });
const steps = stepAll(model, bars);

const pathOf = (name) => join(ROOT, 'examples', name);
const runExample = (name, quotes = bars) => runNode(userProject(quotes), [pathOf(name), 'spy.csv']);
const figure = (output, label) => Number(output.match(new RegExp(`^${label}: (.+)$`, 'm'))[1]);

test('the first forecast is that of a model stepped through the same bars', async () => {
  const output = await runExample('first-forecast.mjs');
  const trader = new Model({ preset: 'trader', seed: 1, simulator: { spread: 0.0004 } });
  const { forecast, exposure } = stepAll(trader, bars).at(-1);
  expect([figure(output, 'Forecast'), figure(output, 'Exposure')]).toEqual([forecast, exposure]);
  expect(output).toContain(trader.verdict().sentence);
});

test('the trading app trades no stale signal, and goes on after a kill as if it had never stopped', async () => {
  const folder = userProject(bars.slice(0, 150));
  const add = (from, to) => appendFileSync(join(folder, 'spy.csv'), quoteRows(bars.slice(from, to)));
  const order = (bar) => `Bar ${bar}: hold ${steps[bar - 1].position}, forecast ${steps[bar - 1].forecast}`;
  const start = () => {
    const child = spawn(process.execPath, [pathOf('trading-app.mjs'), 'spy.csv'], { cwd: folder });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    child.stdout.on('data', (text) => {
      output += text;
    });
    const closed = once(child, 'close');
    return {
      prints: (lines) => eventually(() => expect(output.trim().split('\n')).toEqual(lines)),
      stop: (signal) => child.kill(signal) && closed,
    };
  };

  const first = start();
  await first.prints(['Starting after bar 0', order(150)]);
  add(150, 152);
  await first.prints(['Starting after bar 0', order(150), order(151), order(152)]);
  await first.stop('SIGKILL');
  needSignals();

  add(152, 200);
  const second = start();
  await second.prints(['Starting after bar 152', order(200)]);
  add(200, 201);
  await second.prints(['Starting after bar 152', order(200), order(201)]);
  expect(await second.stop('SIGINT')).toEqual([0, null]);
});

test('grademark fills every signal at the next open, and no sooner', async () => {
  // Opens that differ from the closes before them tell the two fills apart.
  const gapped = bars.map((bar) => ({ ...bar, open: bar.low }));
  const fills = stepAll(new Model({ seed: 1 }), gapped)
    .slice(0, -1)
    .flatMap(({ signal }, index) => (signal ? [{ side: signal, price: gapped[index + 1].open }] : []));
  const capital = fills.reduce((wealth, { side, price }, index) => {
    const change = (fills[index + 1]?.price ?? gapped.at(-1).close) / price - 1;
    return wealth * (1 + (side === 'long' ? change : -change) - 0.0001);
  }, 100_000);

  const output = await runExample('grademark.mjs', gapped);
  expect(fills.length).toBeGreaterThan(20);
  expect(figure(output, 'Trades')).toBe(fills.length);
  expect(figure(output, 'Final capital')).toBeCloseTo(capital, 1);
});

test('the gene, series and source of your own are all in use', async () => {
  const output = await runExample('extending.mjs', bars.slice(0, 301));
  const ranges = Array.from({ length: 20 }, (_, index) => {
    const [one, other] = bars.slice(260 + 2 * index);
    return (Math.max(one.high, other.high) - Math.min(one.low, other.low)) / other.close;
  });
  expect(figure(output, 'Bars')).toBe(150);
  expect(figure(output, 'Rules with closedHigh')).toBeGreaterThan(0);
  expect(figure(output, 'Mean range of 20 bars')).toBeCloseTo(ranges.reduce((sum, range) => sum + range) / 20, 12);
});

test('the plug-in also serves the command', async () => {
  const line = [join(ROOT, 'dist/cli.js'), 'series', 'user.range', '--plugin', pathOf('plugin.mjs')];
  expect(await runNode(userProject([]), line)).toContain('high less its low');
});

test('the sweep chooses without the bars that it judges on', async () => {
  const output = await runExample('settings-sweep.mjs');
  const judgedFrom = figure(output, 'Judged from bar');
  const otherFuture = dailyBars(440, { seed: 2 }).slice(judgedFrom);
  const other = await runExample('settings-sweep.mjs', [...bars.slice(0, judgedFrom), ...otherFuture]);

  const [sweep, verdict] = output.split('Judged');
  expect(sweep.match(/±/g)).toHaveLength(4);
  expect(other.split('Judged')[0]).toBe(sweep);
  expect(other.split('Judged')[1]).not.toBe(verdict);
});
