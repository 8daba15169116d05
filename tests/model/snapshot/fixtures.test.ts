import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { FORMAT_VERSION } from '../../../src/model/snapshot/migrate.js';
import { loadModel } from '../../../src/node.js';
import { BARS_TAKEN, contentsOf, fixtureBars, fixtureFolder } from '../../support/format-fixtures.js';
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
