import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { eventually, needSignals, quoteRows } from '../support/command.js';
import { readPage } from '../support/manual.js';
import { stepAll } from '../support/snapshots.js';
import { ROOT, runNode, userProject } from '../support/user-project.js';

const bars = dailyBars(440, { momentum: 0.3 });
const INVESTOR = { preset: 'investor', seed: 1, simulator: { spread: 0.0004 } };
/** The bars swing by about 16% a year, so this advises a fraction. */
const TARGETED = { ...INVESTOR, sizing: { volatilityTarget: 0.1 } };

const pathOf = (name) => join(ROOT, 'examples', name);
const runExample = (name, quotes = bars) => runNode(userProject(quotes), [pathOf(name), 'spy.csv']);
const figure = (output, label) => Number(output.match(new RegExp(`^${label}: (.+)$`, 'm'))[1]);

test('the first forecast is that of a model stepped through the same bars', async () => {
  const output = await runExample('first-forecast.mjs');
  const model = new Model(INVESTOR);
  const { forecast, exposure } = stepAll(model, bars).at(-1);
  expect([figure(output, 'Forecast'), figure(output, 'Exposure')]).toEqual([forecast, exposure]);
  const shares = (exposure * 10_000) / bars.at(-1).close;
  expect(Math.abs(figure(output, 'Shares to buy with 10,000') - shares)).toBeLessThanOrEqual(1);
  expect(output).toContain(model.verdict().sentence);
});

test('the trading app trades only when due, and makes a trade that fell due while it was down, once', async () => {
  const steps = stepAll(new Model(TARGETED), bars);
  const due = steps.flatMap(({ isTradeDue }, index) => (isTradeDue && index >= 150 ? [index + 1] : []));
  const [live] = due;
  const late = due.find((bar) => bar > live + 1 && !due.includes(bar + 1)) + 1;
  const folder = userProject(bars.slice(0, 150));
  const add = (from, to) => appendFileSync(join(folder, 'spy.csv'), quoteRows(bars.slice(from, to)));
  const account = () => JSON.parse(readFileSync(join(folder, 'app.model.account.json'), 'utf8'));
  const expectAdviceOf = (bar) => {
    const { holdings, cash } = account();
    const value = holdings * bars[bar - 1].close;
    expect(steps[bar - 1].exposure).toBeLessThan(0.9);
    expect(value / (value + cash)).toBeCloseTo(steps[bar - 1].exposure, 2);
  };
  const start = () => {
    const child = spawn(process.execPath, [pathOf('trading-app.mjs'), 'spy.csv'], { cwd: folder });
    onTestFinished(() => void child.kill('SIGKILL'));
    let output = '';
    child.stdout.on('data', (text) => {
      output += text;
    });
    const closed = once(child, 'close');
    return {
      reaches: (bar) => eventually(() => expect(output).toContain(`Bar ${bar}:`)),
      tradedAt: () => [...output.matchAll(/^Bar (\d+): traded [^0]/gm)].map(([, bar]) => Number(bar)),
      stop: (signal) => child.kill(signal) && closed,
    };
  };

  const first = start();
  await first.reaches(150);
  expectAdviceOf(150);
  add(150, live);
  await first.reaches(live);
  expect(first.tradedAt()).toEqual([150, live]);
  expectAdviceOf(live);
  await first.stop('SIGKILL');
  needSignals();

  add(live, late);
  const second = start();
  await second.reaches(late);
  expect(second.tradedAt()).toEqual([late]);
  expectAdviceOf(late);
  expect(await second.stop('SIGINT')).toEqual([0, null]);

  const third = start();
  await third.reaches(late);
  expect(third.tradedAt()).toEqual([]);
});

/** Whole shares, sized at the close before, leave an account a little off the simulator's fractions. */
const expectSameWealth = (wealth, model) => expect(wealth / model.value('simulator.wealth')).toBeCloseTo(1, 2);
// Opens that differ from the closes before them tell the fills apart.
const gapped = dailyBars(1500, { momentum: 0.3 }).map((bar) => ({ ...bar, open: bar.low }));

function simulated(fill) {
  const model = new Model({ ...TARGETED, simulator: { ...TARGETED.simulator, fill } });
  stepAll(model, gapped);
  return model;
}

test("grademark's backtest of a fraction ends where the simulator does", async () => {
  const output = await runExample('grademark.mjs', gapped);
  expect(figure(output, 'Trades')).toBeGreaterThan(10);
  expectSameWealth(figure(output, 'Final capital'), simulated('nextOpen'));
  expect(figure(output, 'Final capital') / figure(output, 'Buy and hold')).not.toBeCloseTo(1, 1);
});

test('so does the backtest in docs/embedding.md', async () => {
  const { code } = readPage('docs/embedding.md').blocks.find((block) => block.code.includes('isTradeDue'));
  const folder = userProject(gapped);
  writeFileSync(join(folder, 'backtest.mjs'), code);
  const output = await runNode(folder, ['backtest.mjs']);
  expectSameWealth(Number.parseFloat(output), simulated('nextOpen'));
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
  const quotes = dailyBars(800, { momentum: 0.3 });
  const output = await runExample('settings-sweep.mjs', quotes);
  const judgedFrom = figure(output, 'Judged from bar');
  const otherFuture = dailyBars(800, { seed: 2 }).slice(judgedFrom);
  const other = await runExample('settings-sweep.mjs', [...quotes.slice(0, judgedFrom), ...otherFuture]);

  const [sweep, verdict] = output.split('Judged');
  expect(sweep.match(/±/g)).toHaveLength(4);
  expect(other.split('Judged')[0]).toBe(sweep);
  expect(other.split('Judged')[1]).not.toBe(verdict);
});
