/** @jest-environment jsdom */
const { Model } = require('adaptive-market');
const { readQuotes } = require('adaptive-market/node');

test('a model runs, tells of its past, and is restored', async () => {
  const { bars } = await readQuotes('spy.csv');
  const model = new Model(require('./settings.json'));
  await model.run(bars.slice(0, -1));
  model.configure({ signals: { allowShort: false } });
  const restored = Model.restore(model.snapshot());
  expect(restored.step(bars.at(-1))).toEqual(model.step(bars.at(-1)));
  expect(restored.trades().length).toBeGreaterThan(0);
  expect(restored.settingChanges()).toHaveLength(1);
  expect(restored.notices()).toEqual(model.notices());
  expect(restored.verdict()).toEqual(model.verdict());
});
