import { afterEach, expect, test, vi } from 'vitest';
import { formatStanding, printSummary, standingOf } from '../../src/cli/summary.js';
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
  expect(printed(model, {})).toContain(`Advice                ${advice}`);
  expect(formatStanding(standingOf(model))).toContain(advice);
  expect(JSON.parse(printed(model, { json: true }))).toMatchObject({
    expectedReturn,
    volatility,
    interval,
    exposure: 1,
    advice,
  });
  expect(renderReport(model)).toContain(`<strong>Hold 100%</strong><p class="muted">No edge after costs. ${range}`);
});

test.each([
  [{ neutral: 0 }, /^Stay out: no edge after costs\./],
  [{ volatilityTarget: 0.05 }, /^Hold [23]\d%: below neutral \(100%\), within the volatility target\./],
])('with sizing %o it says why', (sizing, words) => {
  expect(standingOf(trader({ sizing, simulator: { startBar: 40 } })).advice).toMatch(words);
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
  expect(formatStanding(standingOf(model))).toContain('unreliable: the virtual market has stalled or strayed');
  expect(renderReport(model)).toContain('⚠ The virtual market has stalled or strayed');
});
