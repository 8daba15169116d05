import { Ensemble } from '../../src/index.js';
import { dailyBars } from './bars.js';
import { panelOf, stepsOf } from './panels.js';

export const FIXTURE_SETTINGS = {
  classic: { preset: 'classic' },
  consensus: { preset: 'consensus' },
  trader: { preset: 'trader' },
  ensemble: { preset: 'classic', runs: 2, memberFilter: { enabled: true, bars: 30 } },
};

/** The fixtures have taken all but the last 40. */
export const fixtureBars = dailyBars(370, { momentum: 0.2 }).map((bar, index) => ({ ...bar, custom: [index % 7] }));
export const fixtureSteps = stepsOf(panelOf(3, 370, { reversal: 0.3 })).map(({ S0, S1, S2 }, index) => ({
  A: S0,
  B: S1,
  C: index % 9 ? S2 : undefined,
}));
export const BARS_TAKEN = 330;

export const fixtureFolder = (version) => new URL(`../fixtures/format-${version}/`, import.meta.url);

/** What a model holds, as its users can read it and JSON can keep it. It leaves out what is yet to be worked out. */
export function contentsOf(model) {
  const agentsOf = (member) => [0, 17, member.settings.population.size - 1].map((slot) => member.agent(slot));
  const columns = ['security.price', 'market.price', 'forecast.price', 'simulator.wealth', 'population.wealth'];
  const contents = {
    barCount: model.barCount,
    lastTime: model.lastTime,
    settings: model.settings,
    settingChanges: model.settingChanges(),
    latest: model.latest,
    notices: model.notices(),
    lastTrades: model.trades().slice(-2),
    rows: [100, BARS_TAKEN].flatMap((bar) => model.table(columns, { fromBar: bar, toBar: bar })),
    agents: (model instanceof Ensemble ? model.members : [model]).flatMap(agentsOf),
  };
  return JSON.parse(JSON.stringify(contents));
}

export function portfolioContentsOf(portfolio) {
  const { symbols, barCount, settings, latest } = portfolio;
  const wealth = portfolio.history('simulator.wealth').slice(-2);
  return JSON.parse(JSON.stringify({ symbols, barCount, settings, latest, wealth }));
}
