import { afterEach, expect, test, vi } from 'vitest';
import { formatStanding } from '../../src/cli/format-summary.js';
import { standingOf } from '../../src/cli/summarize.js';
import { printSummary } from '../../src/cli/summary.js';
import { print } from '../../src/cli/terminal.js';
import { Model } from '../../src/model/model.js';
import { describeInterval } from '../../src/report/figures/advice.js';
import { renderReport } from '../../src/report/html/render-report.js';
import { dailyBars } from '../support/bars.js';
import { smallSettings, stepAll } from '../support/snapshots.js';

vi.mock('../../src/cli/terminal.js');
afterEach(() => vi.clearAllMocks());

const bars = dailyBars(200, { first: 500 });
const printed = (...args) => {
  printSummary(...args);
  return print.mock.lastCall[0];
};
function trader(settings = {}) {
  const model = new Model(smallSettings({ preset: 'trader', simulator: { startBar: 40, spread: 0.05 }, ...settings }));
  stepAll(model, bars);
  return model;
}

test.each([
  [504.62, 514.3, '505 to 514'],
  [1.08311, 1.08493, '1.0831 to 1.0849'],
  [2.931, 3.072, '2.93 to 3.07'],
  [61_234.5, 63_001.2, '61,235 to 63,001'],
])('%d to %d reads %s', (low, high, text) => {
  expect(describeInterval({ low, high })).toBe(`${text}, nine times in ten`);
});

test("a trader's advice is in the summary, a bar's line, the JSON and the report", () => {
  const model = trader();
  const { expectedReturn, volatility, interval } = model.latest;
  const range = `Next close ${Math.round(interval.low)} to ${Math.round(interval.high)}, nine times in ten.`;
  const advice = `Hold 100%: no edge after costs. ${range}`;
  expect(printed(model, {})).toMatch(/^Advice +Hold 100%: no edge after costs\n/);
  expect(printed(model, {}).replace(/ +/g, ' ')).toContain(range.slice(0, -1));
  expect(formatStanding(standingOf(model))).toMatch(new RegExp(`^\\S+ {2}Hold 100% .*\\(${range.slice(11, 21)}\\)$`));
  expect(JSON.parse(printed(model, { json: true }))).toMatchObject({
    expectedReturn,
    volatility,
    interval,
    exposure: 1,
    advice,
  });
  expect(renderReport(model)).toContain(
    `<strong>Hold 100%</strong><p class="muted">No edge after costs. No trade is due. ${range}`,
  );
});

test.each([
  [{ neutral: 0 }, /^Stay out: no edge after costs\./],
  [{ volatilityTarget: 0.05 }, /^Hold [23]\d%: below neutral \(100%\), within the volatility target\./],
])('with sizing %o it says why', (sizing, words) => {
  expect(standingOf(trader({ sizing, simulator: { startBar: 40 } })).advice).toMatch(words);
});

test('the answer comes before the statistics, which an update leaves out unless it is asked', () => {
  const model = trader({ name: 'Evening', security: 'S&P\n500' });
  const answer = printed(model, {}, { newBars: 1 });
  expect(answer).toMatch(/^Advice .*^Next forecast .*^Next close .*^Model +Evening \(S&P 500\)$.*^Verdict: /ms);
  expect(answer).not.toMatch(/Directional accuracy|Pesaran/);
  expect(printed(model, {})).toMatch(/^Verdict: .*^Directional accuracy .*Pesaran/ms);
  expect(printed(model, { overview: true }, { newBars: 1 })).toMatch(/^Verdict: .*Pesaran.*^Performance from/ms);
});

test.each([
  ['classic', 0.000_012_345, 86_400_000, {}],
  ['consensus', 500, 86_400_000, { simulator: { startBar: 40, spread: 1.5 } }],
  ['trader', 61_234_567, 61_001, { sizing: { neutral: 0.5, volatilityTarget: 0.05 }, name: 'a long name '.repeat(16) }],
])('all that is printed of %s at a price of %d fits 80 columns', (preset, first, step, settings) => {
  const model = new Model(smallSettings({ preset, ...settings }));
  const quotes = dailyBars(300, { first: 500, momentum: 0.5 });
  stepAll(
    model,
    quotes.map(({ close }, index) => ({ time: 1e12 + index * step, close: (close * first) / 500 })),
  );
  const text = `${printed(model, { overview: true, explain: true, trials: 1000 })}\n${formatStanding(standingOf(model))}`;
  expect(text).toContain('Pesaran');
  expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
});

test('an update without new bars does not give the old signal again', () => {
  const model = new Model(smallSettings());
  bars.some((bar) => model.step(bar).signal);
  expect(JSON.parse(printed(model, { json: true }, { newBars: 1 })).signal).toBe(model.latest.position);
  expect(JSON.parse(printed(model, { json: true }, { newBars: 0 })).signal).toBeNull();
  expect(printed(model, {}, { newBars: 0 })).not.toContain('(new)');
});

test('a forecast that the price has left behind is not printed without a word', () => {
  const model = new Model(smallSettings());
  stepAll(model, bars);
  model.step({ time: bars[199].time + 3 * 86_400_000, close: bars[199].close / 6 });
  expect(model.latest.forecast / model.value('security.price')).toBeGreaterThan(2);
  expect(formatStanding(standingOf(model)).replace(/\s+/g, ' ')).toContain(
    'unreliable: the virtual market has stalled or strayed',
  );
  expect(renderReport(model)).toContain('⚠ The virtual market has stalled or strayed');
});
