import { expect, test } from 'vitest';
import { carriedOver, resolveLayout } from '../../../src/dashboard/server/resolve-layout.js';
import { Ensemble } from '../../../src/index.js';
import { BARS, modelAt } from '../../support/dashboard.js';
import { smallSettings, stepAll } from '../../support/snapshots.js';

const trader = { preset: 'trader' };

test.each([
  ['trader', () => modelAt(0, trader)],
  ['an ensemble', () => new Ensemble({ ...smallSettings(), runs: 2 })],
])('for %s, every series of a built-in layout has a value', (_, create) => {
  const model = create();
  stepAll(model, BARS);
  for (const name of ['overview', 'tutorial']) {
    const panels = Object.values(resolveLayout(name, model).panels);
    const shown = panels.flatMap((panel) => panel.series ?? panel.charts?.flatMap(({ series }) => series) ?? []);
    const isEmpty = ({ name, params }) => model.value(name, params) === undefined && !model.history(name, params)[0];
    expect(shown.filter(isEmpty)).toEqual([]);
    expect(panels.map(({ type }) => type)).not.toContain('depth');
  }
});

test('a new kind of model gets its own form of a built-in layout, unless the user has changed the panels', () => {
  const [former, model] = [modelAt(0), modelAt(0, trader)];
  const layout = { ...resolveLayout('tutorial', former), dateFormat: 'us' };
  expect(carriedOver(layout, former, model)).toMatchObject({
    dateFormat: 'us',
    panels: { market: { title: 'Advice' } },
  });
  expect(carriedOver(layout, former, modelAt(0, { seed: 2 }))).toBe(layout);
  layout.panels.market.bars = 500;
  expect(carriedOver(layout, former, model)).toBe(layout);
});
