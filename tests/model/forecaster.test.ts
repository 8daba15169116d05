import { expect, test } from 'vitest';
import { Ensemble, Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { smallSettings, stepAll } from '../support/snapshots.js';

const bars = dailyBars(700);

test('a run that takes no bar gives no signal, though the last bar did', async () => {
  const model = new Model(smallSettings({ skipNonPositive: true }));
  const next = bars.findIndex((bar) => model.step(bar).signal) + 1;
  expect(model.latest.signal).toBeDefined();
  expect(await model.run([])).toEqual({ ...model.latest, signal: undefined, isTradeDue: false });
  expect((await model.run([{ time: bars[next].time, close: 0 }])).signal).toBeUndefined();
});

test('trades reach as far back as history, and no further', () => {
  const [short, long] = [300, 1000].map(
    (historyBars) => new Model(smallSettings({ preset: 'consensus', historyBars })),
  );
  for (const model of [short, long]) stepAll(model, bars);
  expect(long.trades()[0].exitBar).toBeLessThan(400);
  expect(short.trades()).toEqual(long.trades().filter(({ exitBar }) => exitBar > 400));
});

test('a filter source that goes missing in mid-run is noticed once, and can be unset', () => {
  let model = new Model(smallSettings());
  const noticed = () => model.notices().flatMap(({ code, bar }) => (code === 'FILTER_SOURCE_MISSING' ? [bar] : []));
  const signalsIn = (from, to) => stepAll(model, bars.slice(from, to)).filter(({ signal }) => signal).length;
  stepAll(model, bars.slice(0, 100));
  model.configure({ signals: { accuracyFilter: { enabled: true, source: 'consensus', threshold: 0, bars: 5 } } });
  expect(signalsIn(100, 150)).toBe(0);
  model = Model.restore(model.snapshot());
  expect(signalsIn(150, 160)).toBe(0);
  model.configure({ signals: { accuracyFilter: { source: 'forecast' } } });
  expect(signalsIn(160, 400)).toBeGreaterThan(0);
  expect(noticed()).toEqual([101]);
});

test("an ensemble's market has stalled as much as its members' have on average", () => {
  const ensemble = new Ensemble(smallSettings({ runs: 3, population: { size: 30 }, simulator: { startBar: 1 } }));
  stepAll(ensemble, bars.slice(0, 300));
  const volumes = ensemble.members.flatMap((member) => member.history('market.volume'));
  const share = Math.round((100 * volumes.filter(({ value }) => value > 0).length) / volumes.length);
  expect(ensemble.verdict().sentence).toContain(`traded in only ${share}% of the bars`);
});
