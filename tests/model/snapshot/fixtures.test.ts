import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMAT_VERSION } from '../../../src/model/snapshot/migrate.js';
import { loadModel } from '../../../src/node.js';
import {
  BARS_TAKEN,
  contentsOf,
  fixtureBars,
  fixtureFolder,
  fixtureSteps,
  portfolioContentsOf,
} from '../../support/format-fixtures.js';
import { stepAll } from '../../support/snapshots.js';

const fixtures = Array.from({ length: FORMAT_VERSION }, (_, index) =>
  readdirSync(fixtureFolder(index + 1)).flatMap((file) =>
    file.endsWith('.model') ? [[index + 1, file.slice(0, -6)]] : [],
  ),
).flat();

test.each(fixtures)('the format %i fixture "%s" opens whole and steps on', async (version, name) => {
  const folder = fixtureFolder(version);
  const model = await loadModel(new URL(`${name}.model`, folder));
  // A later release may show more than the fixture's did, but nothing less or other.
  expect(contentsOf(model)).toMatchObject(JSON.parse(readFileSync(new URL(`${name}.json`, folder), 'utf8')));

  const rest = fixtureBars.slice(BARS_TAKEN);
  const copy = model.constructor.restore(model.snapshot());
  const results = stepAll(model, rest);
  expect(stepAll(copy, rest)).toEqual(results);
  for (const { forecast } of results) expect(forecast).toBeGreaterThan(0);
  expect(model.barCount).toBe(fixtureBars.length);
});

test('the format 2 portfolio opens whole and steps on', async () => {
  const portfolio = await loadModel(new URL('watchlist.portfolio', fixtureFolder(2)));
  const saved = JSON.parse(readFileSync(new URL('watchlist.json', fixtureFolder(2)), 'utf8'));
  expect(portfolioContentsOf(portfolio)).toMatchObject(saved);
  const { securities } = await portfolio.run(fixtureSteps.slice(BARS_TAKEN));
  expect(Object.values(securities).map(({ score }) => Number.isFinite(score))).toEqual([true, true, true]);
});

test.each(['classic', 'consensus', 'ensemble'])(
  'the format 1 fixture "%s" keeps its old behaviour, and gains a risk forecast',
  async (name) => {
    const model = await loadModel(new URL(`${name}.model`, fixtureFolder(1)));
    expect(model.settings).toMatchObject({ market: { enabled: true }, sizing: { enabled: false } });
    const { position, exposure, volatility } = model.step(fixtureBars[BARS_TAKEN]);
    expect(exposure).toBe({ long: 1, cash: 0, short: -1 }[position]);
    // The bars have a volatility of 1%.
    expect(volatility).toBeCloseTo(0.01, 2);
  },
);
