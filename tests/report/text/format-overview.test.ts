import { expect, test } from 'vitest';
import { computeOverview } from '../../../src/dataseries/overview/compute-overview.js';
import { formatOverview } from '../../../src/report/text/format-overview.js';
import { fakeView, randomColumns } from '../../support/fake-view.js';

test('figures stand beside buy-and-hold, and a missing one is n/a', () => {
  const { view } = fakeView().feed({ wealth: [1000, 900, 750], close: [10, 12, 11], position: [1, 1, -1] });
  const text = formatOverview(computeOverview(view, { interval: 'year' }));
  expect(text).toContain('from 2020-01-06 to 2020-01-08 (2 bars)');
  expect(text).toMatch(/^Cumulative return +-25\.00% +10\.00%$/m);
  expect(text).toMatch(/^Maximum drawdown +25\.00% +8\.33%$/m);
  expect(text).toContain('The Sharpe ratio here is of the compound return.');
  expect(text).toMatch(/^Sharpe ratio per year +n\/a +n\/a$/m);
  expect(text).toMatch(/^2020 \* +-25\.00% +10\.00%$/m);
  expect(text).not.toMatch(/NaN|undefined/);
});

test('a long table shows the latest sub-periods and says how many are left out', () => {
  const { view } = fakeView().feed(randomColumns(131));
  expect(formatOverview(computeOverview(view, { interval: 'day' }))).toContain('(30 earlier not shown)');
});

test('with no overview it says why', () => {
  expect(formatOverview(undefined)).toContain('simulator has not traded');
});
