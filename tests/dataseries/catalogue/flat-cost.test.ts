import { expect, onTestFinished, test } from 'vitest';
import * as z from 'zod/mini';
import { CATALOGUE } from '../../../src/dataseries/catalogue/index.js';
import { Model } from '../../../src/model/model.js';
import { dailyBars } from '../../support/bars.js';
import { smallSettings, stepAll } from '../../support/snapshots.js';

const COUNTED_BARS = 10;

test('no series reads more of history at a late bar than at an early one', () => {
  const model = new Model(
    smallSettings({ population: { size: 20 }, simulator: { startBar: 40 }, signals: { allowShort: false } }),
  );
  const columns = Object.getPrototypeOf(model.record.columns.close);
  const { at } = columns;
  let reads = 0;
  columns.at = function (bar) {
    reads++;
    return at.call(this, bar);
  };
  onTestFinished(() => {
    columns.at = at;
  });

  const readers = Object.entries(CATALOGUE).flatMap(([name, { parameters, open }]) =>
    ('period' in parameters ? [undefined, { bars: 1000 }, { since: '2000-06-01' }] : [undefined]).map((period) => ({
      label: `${name} ${JSON.stringify(period)}`,
      read: open(model.cycle.series.view, z.object(parameters).parse({ period, evaluations: 2, horizon: 5 })),
    })),
  );
  const bars = dailyBars(3300);
  /** Each reader first catches up, as one that was subscribed all along would have. */
  const readsPerBarFrom = (firstBar) => {
    stepAll(model, bars.slice(model.barCount, firstBar - 2));
    const counts = readers.map(() => []);
    for (const bar of bars.slice(firstBar - 2, firstBar + COUNTED_BARS)) {
      model.step(bar);
      for (const [index, { read }] of readers.entries()) {
        reads = 0;
        read(model.barCount);
        if (model.barCount > firstBar) counts[index].push(reads);
      }
    }
    // The median, since a sliding drawdown goes over its window once in as many bars as that holds.
    return counts.map((list) => list.sort((one, other) => one - other)[COUNTED_BARS / 2]);
  };

  const [early, late] = [1200, 3200].map(readsPerBarFrom);
  expect(Math.max(...late)).toBeGreaterThan(0);
  const costly = readers.filter((_, index) => late[index] > early[index] + 10 || late[index] >= 1000);
  expect(costly.map((one) => `${one.label}: ${[early, late].map((counts) => counts[readers.indexOf(one)])}`)).toEqual(
    [],
  );
});
