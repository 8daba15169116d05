// Writes the fixtures of the present format version. Once a version is released, its fixtures must never be rewritten.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Ensemble, Model, Portfolio } from '../src/index.js';
import { FORMAT_VERSION } from '../src/model/snapshot/migrate.js';
import { saveModel } from '../src/node.js';
import {
  BARS_TAKEN,
  contentsOf,
  FIXTURE_SETTINGS,
  fixtureBars,
  fixtureFolder,
  fixtureSteps,
  portfolioContentsOf,
} from '../tests/support/format-fixtures.js';

const folder = fixtureFolder(FORMAT_VERSION);
const pathOf = (name: string) => fileURLToPath(new URL(name, folder));
const SMALL = {
  seed: 1,
  warmUpBars: 20,
  historyBars: 300,
  skipNonPositive: true,
  population: { size: 30 },
  evolution: { minAge: 15 },
  simulator: { startBar: 25 },
};

mkdirSync(folder, { recursive: true });
for (const [name, own] of Object.entries(FIXTURE_SETTINGS)) {
  const model = 'runs' in own ? new Ensemble({ ...SMALL, ...own }) : new Model({ ...SMALL, ...own });
  // So that no part of the format is empty: a recorded series, a changed setting, a notice and history that has wrapped.
  model.subscribe('population.wealth', () => {});
  await model.run(fixtureBars.slice(0, 200));
  model.configure({ evolution: { mutationProbability: 0.25 } });
  model.step({ ...fixtureBars[200], close: 0 });
  await model.run(fixtureBars.slice(200, BARS_TAKEN));
  model.fileNotes.files = {
    quotes: pathOf('quotes.csv'),
    quoteOptions: { dateOrder: 'ymd' },
    revisionsAcceptedTo: 0,
    export: { path: pathOf('export.csv'), columns: ['forecast.price'], dateFormat: 'iso', lastBar: 0, lastRow: '' },
  };
  await saveModel(model, pathOf(`${name}.model`));
  writeFileSync(pathOf(`${name}.json`), `${JSON.stringify(contentsOf(model))}\n`);
}

const portfolio = new Portfolio(['A', 'B', 'C', 'D'], SMALL);
await portfolio.run(fixtureSteps.slice(0, 200).map((step) => ({ ...step, D: step.A })));
portfolio.remove('D');
portfolio.configure({ weights: 'inverseVolatility' });
await portfolio.run(fixtureSteps.slice(200, BARS_TAKEN));
await saveModel(portfolio, pathOf('watchlist.portfolio'));
writeFileSync(pathOf('watchlist.json'), `${JSON.stringify(portfolioContentsOf(portfolio))}\n`);
