import { describe, expect, test } from 'vitest';
import { Ensemble, Model } from '../../../src/index.js';
import { renderChart, renderReport } from '../../../src/node.js';
import { BARS, modelAt } from '../../support/dashboard.js';
import { smallSettings, thrownCode } from '../../support/snapshots.js';

const textOf = (html) =>
  html
    .replace(/<style>.*?<\/style>/s, '')
    .replace(/(<[^>]+>\s*)+/g, '|')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));

describe("a model's report", () => {
  test('has every part, loads nothing, and leaves the model as it was', () => {
    const model = modelAt(400);
    model.configure({ evolution: { mutationProbability: 0.3 } });
    const before = Buffer.from(model.snapshot());
    const html = renderReport(model, { trials: 12 });
    const text = textOf(html);
    const headings = [
      'Equity beside the rivals',
      'Price, forecasts and trades',
      'Drawdown',
      'The worst drawdowns',
      'Return by month',
      'Rolling Sharpe',
      'Advised exposure',
      'Return against cost',
      'Rolling accuracy',
      'Return by year',
      'Population',
      'Top rules',
    ];
    for (const heading of headings) expect(text).toContain(`|${heading}|`);
    expect(text).toContain(model.verdict({ trials: 12 }).sentence);
    expect(text).toContain(`|${model.explain().rules[0].text}|`);
    expect(text).toContain('Seed |7|');
    expect(text).toContain('|evolution.mutationProbability|400|0.1|0.3|');
    const held = (100 * (BARS[399].close / BARS[39].close - 1)).toFixed(1).replace('-', '−');
    expect(text).toMatch(new RegExp(`\\|Cumulative return\\|[^|]+\\|\\+?${held}%\\|`));
    expect(html).not.toMatch(/<script|src=|href="(?!data:)|url\(|NaN|undefined/);
    expect(before.equals(model.snapshot())).toBe(true);
  });

  test.each([0, 1, 25])('after %i bars says that it is too early', (bars) => {
    const html = renderReport(modelAt(bars));
    expect(html).toContain('Too early to tell');
    expect(html).not.toMatch(/NaN|undefined/);
  });

  test("of an ensemble has the ensemble's verdict", async () => {
    const ensemble = new Ensemble({ ...smallSettings(), runs: 2 });
    await ensemble.run(BARS);
    const text = textOf(renderReport(ensemble));
    expect(text).toContain(ensemble.verdict().sentence);
    expect(text).toContain('|runs|2|');
  });

  test('with no auction shows nothing of it', () => {
    const text = textOf(renderReport(modelAt(400, { preset: 'trader' })));
    expect(text).toContain('|Skill: mean');
    expect(text).not.toMatch(/No values|Wealth: mean|Position: mean/);
  });

  test('keeps its logarithmic scale through ruin', () => {
    const html = renderReport(modelAt(400, { preset: 'consensus', simulator: { startBar: 40, fixedFee: 60_000 } }));
    expect(textOf(html)).toMatch(/A line on the floor.*\|0\.001\|.*\|0\.1\|.*\|−100\.0%\|[\d-]+\|Ruined\|/s);
    expect(html).not.toMatch(/NaN|Infinity|undefined/);
  });

  test('refuses what is no model, and an unknown option', () => {
    expect(thrownCode(() => renderReport(Promise.resolve()))).toBe('DASHBOARD_INVALID_MODEL');
    expect(thrownCode(() => renderReport(modelAt(0), { titel: 'x' }))).toBe('DASHBOARD_INVALID_OPTION');
  });
});

test("a batch's report has the spread across seeds, and keeps names as text", () => {
  const group = { file: 'quotes/<b>.csv', grid: { preset: 'classic' } };
  const rows = [0.48, 0.52, 0.56].map((accuracy, run) => ({
    ...group,
    seed: 10 + run,
    values: { 'forecast.accuracy': accuracy },
  }));
  const figures = { runs: 3, mean: 0.52, standardDeviation: 0.04, min: 0.48, median: 0.52, max: 0.56 };
  const summary = [{ ...group, series: 'forecast.accuracy', ...figures }];
  const failures = [{ model: '<b>_3', message: 'It broke.' }];
  const html = renderReport({ seed: 10, rows, summary, failures, warnings: [], resumed: 0 });
  const text = textOf(html);
  expect(text).toContain('|2 of 3 runs|Accuracy from 48.0% to 56.0%|');
  expect(text).toContain('|<b>.csv, preset = classic|');
  expect(text).toContain('|Forecast accuracy|3|52.0%|4.0%|48.0%|52.0%|56.0%|');
  expect(text).toContain('|<b>_3: It broke.|');
  expect(html).not.toContain('<b>');
  const [low, middle, high] = [...html.matchAll(/M([\d.]+) [\d.]+h0/g)].map(([, x]) => Number(x));
  expect(middle - low).toBeCloseTo(high - middle, 0);
  expect(high).toBeGreaterThan(low + 100);
  expect(renderReport({ seed: 1, rows: [], summary: [], failures, warnings: [] })).toContain('0 models');
});

test("a batch's report names its groups, and does not pool them", () => {
  const accuracies = { classic: [0.47, 0.48, 0.51], trader: [0.55, 0.56, 0.57] };
  const groups = Object.entries(accuracies).map(([preset, values]) => ({ file: 'spy.csv', grid: { preset }, values }));
  const rows = groups.flatMap((group) =>
    group.values.map((value, seed) => ({ ...group, seed, values: { 'forecast.accuracy': value } })),
  );
  const summary = groups.map((group) => ({ ...group, series: 'forecast.accuracy', runs: 3, median: group.values[1] }));
  const text = textOf(renderReport({ seed: 0, rows, summary, failures: [], warnings: [] }));
  expect(text).toContain('|1 of 2 groups|Median 56.0% for preset = trader; 48.0% for preset = classic|');
  expect(text).toContain('|spy.csv, preset = classic|preset = classic|');
  expect(text).not.toMatch(/Group \d|of 6 runs/);
});

describe('a static chart', () => {
  test.each([false, true])('places each value in proportion (log: %s)', (log) => {
    const svg = renderChart(modelAt(100), 'security.price', { fromBar: 11, toBar: 60, log });
    const [, path] = /<path d="([^"]+)" fill="none"/.exec(svg);
    const heights = [...path.matchAll(/[ML][\d.]+ ([\d.]+)/g)].map(([, y]) => -Number(y));
    const shares = (values) =>
      values.map((value) => (value - Math.min(...values)) / (Math.max(...values) - Math.min(...values)));
    const closes = BARS.slice(10, 60).map(({ close }) => (log ? Math.log(close) : close));
    expect(shares(heights)).toEqual(shares(closes).map((share) => expect.closeTo(share, 2.7)));
  });

  test('can be drawn of every series', () => {
    const model = modelAt(120);
    for (const { name } of model.series.list()) {
      const svg = renderChart(model, name);
      expect(svg).toMatch(/^<svg xmlns=.*<\/svg>$/s);
      expect(svg, name).not.toMatch(/NaN|Infinity|undefined/);
    }
  });

  test('makes room for long labels', () => {
    const model = new Model(smallSettings());
    for (const { time, close } of BARS.slice(0, 10)) model.step({ time, close: close / 1e8 });
    const labels = [...renderChart(model, 'security.price').matchAll(/<text x="([\d.]+)"[^>]*"end">([^<]+)/g)];
    expect(labels[0][2].length).toBeGreaterThan(9);
    for (const [, x, label] of labels) expect(Number(x)).toBeGreaterThan(6.6 * label.length);
  });

  test('refuses an unknown series, and a histogram among lines', () => {
    const model = modelAt(50);
    expect(thrownCode(() => renderChart(model, 'security.prise'))).toBe('SERIES_UNKNOWN');
    expect(thrownCode(() => renderChart(model, ['security.price', 'population.ageDistribution']))).toBe(
      'DASHBOARD_INVALID_CHART',
    );
  });
});
