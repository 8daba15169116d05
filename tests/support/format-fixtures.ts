import { Ensemble } from '../../src/index.js';
import { dailyBars } from './bars.js';

export const FIXTURE_SETTINGS = {
  classic: { preset: 'classic' },
  consensus: { preset: 'consensus' },
  trader: { preset: 'trader' },
  ensemble: { preset: 'classic', runs: 2, memberFilter: { enabled: true, bars: 30 } },
};

/** The fixtures have taken all but the last 40. */
export const fixtureBars = dailyBars(370, { momentum: 0.2 }).map((bar, index) => ({ ...bar, custom: [index % 7] }));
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
