import { deepStrictEqual } from 'node:assert';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { Ensemble, Model, Portfolio } from '../../src/index.js';
import { BARS, modelAt } from '../support/dashboard.js';
import { smallSettings } from '../support/snapshots.js';

const inJupyter = (value) => value[Symbol.for('Jupyter.display')]();
const model = modelAt(400, { preset: 'consensus' });
const lastDate = new Date(BARS[399].time).toISOString().slice(0, 10);

test('a model shows its advice, and says when it has none yet', () => {
  const lines = inspect(Model.restore(model.snapshot())).split('\n');
  expect(lines[0]).toBe(`Model (consensus, seed 7): bar 400, ${lastDate}`);
  expect(lines[1]).toMatch(new RegExp(`^Advised exposure +-?100% \\(${model.latest.position}\\)$`));
  expect(Number(lines[2].split(/ +/)[1])).toBeCloseTo(BARS[399].close, 3);
  expect(inspect(new Ensemble({ ...smallSettings(), runs: 2 }))).toBe(
    'Ensemble of 2 (classic, seed 7): no bars yet. It is still warming up.',
  );
});

test('a verdict and an overview show their figures within 80 columns', () => {
  const [verdict, overview] = [model.verdict(), model.performance()];
  expect(inspect(verdict).replaceAll('\n', ' ')).toContain(verdict.sentence);
  expect(inJupyter(verdict)['text/html']).toMatch(/<table>.*Return a year.*alwaysLong/);
  expect(inspect(modelAt(0).verdict())).toMatch(/^Too little data/);
  const held = (100 * (BARS[399].close / BARS[39].close - 1)).toFixed(1);
  expect(inspect(overview)).toMatch(new RegExp(`^Cumulative return +\\S+ +${held}%$`, 'm'));
  for (const line of [verdict, overview].flatMap((value) => inspect(value).split('\n'))) {
    expect(line.length).toBeLessThanOrEqual(80);
  }
});

test('they stay plain data', () => {
  for (const value of [model.verdict(), model.performance()]) {
    expect(value).toStrictEqual(structuredClone(value));
    deepStrictEqual(value, structuredClone(value));
    expect(JSON.stringify(value)).toBe(JSON.stringify({ ...value }));
    expect(inspect({ ...value })).toMatch(/^\{\n/);
  }
});

test('a portfolio shows its weights, with symbols as text', async () => {
  const portfolio = new Portfolio(['<b>', 'B\u001b'], { seed: 1 });
  expect(inspect(portfolio)).toContain('no bars yet');
  await portfolio.run({ '<b>': BARS.slice(0, 110), 'B\u001b': BARS.slice(0, 110) });
  expect(inspect(portfolio)).toMatch(/^Portfolio of 2 .*\n<b> +50\.0% .*\nB\\u001b +50\.0% /s);
  expect(inJupyter(portfolio)['text/html']).not.toContain('<b>');
  expect(inspect(portfolio.verdict())).toMatch(/^Too little data/);
});
