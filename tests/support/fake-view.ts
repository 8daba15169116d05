import { expect } from 'vitest';
import { DAY } from '../../src/core/bar.js';
import { tradingHoursSettings } from '../../src/core/calendar/settings.js';
import { TradingCalendar } from '../../src/core/calendar/trading-calendar.js';
import { History } from '../../src/core/history.js';
import { NoticeLog } from '../../src/core/notice-log.js';
import { RandomStream } from '../../src/core/random-stream.js';
import { SeriesRegistry } from '../../src/dataseries/series-registry.js';
import { ENGINE_COLUMNS } from '../../src/forecast/engine-view.js';
import { signalSettings } from '../../src/signals/settings.js';
import { sizingSettings } from '../../src/signals/sizing/settings.js';
import { simulatorSettings } from '../../src/simulation/settings.js';

const TRADING_COLUMNS = ['signal', 'standingSignal', 'wealth', 'position', 'transactions', 'cashIndex'];

/** The time of the nth weekday, counting from 0 on Monday 6 January 2020. */
export const weekday = (index) => Date.UTC(2020, 0, 6) + (7 * Math.floor(index / 5) + (index % 5)) * DAY;

export function randomWalk(length, seed, start = 100) {
  const random = new RandomStream(seed, 'walk');
  let level = start;
  return Array.from({ length }, (_, index) => {
    if (index > 0) level *= Math.exp(0.01 * random.normal());
    return level;
  });
}

/** A population of plain records, whose `past` lists wealth from now backwards. */
export function fakePopulation(agents, extra = {}) {
  const fields = [...new Set(agents.flatMap(Object.keys)), 'skill', 'breedingFitness', 'replacementFitness'];
  return {
    ...Object.fromEntries(fields.map((field) => [field, (slot) => agents[slot][field] ?? Number.NaN])),
    size: agents.length,
    totalWealth: () => agents.reduce((sum, { wealth }) => sum + wealth, 0),
    pastWealth: (slot, barsAgo) => agents[slot].past[barsAgo] ?? Number.NaN,
    fitnessSpan: 80,
    fitnessSmoothing: 20,
    ...extra,
  };
}

/**
 * A registry over columns that the test writes itself, with the real history and calendar. The model starts at
 * `startBar`, and the simulator at the first bar that has a wealth.
 */
export function fakeView({
  capacity = 100_000,
  startBar = 1,
  capital = undefined,
  series = [],
  geneNames = undefined,
} = {}) {
  const history = new History(capacity);
  const columnsOf = (names) => Object.fromEntries(names.map((name) => [name, history.column(name)]));
  const log = new NoticeLog();
  const calendar = new TradingCalendar(history, log, tradingHoursSettings.parse(undefined));
  const engine = {
    seed: 1,
    capacity,
    get lastBar() {
      return history.lastBar;
    },
    get firstBar() {
      return history.firstBar;
    },
    columns: columnsOf(ENGINE_COLUMNS),
    custom: [history.column('custom0')],
  };
  const trading = {
    columns: columnsOf(TRADING_COLUMNS),
    simulator: { isOn: true, trades: [] },
    settings: {
      signals: signalSettings.parse(undefined),
      sizing: sizingSettings.parse(undefined),
      simulator: simulatorSettings.parse(undefined),
      securities: {},
    },
    calendar,
    log,
  };
  const view = { engine, trading, geneNames };
  const fake = {
    ...view,
    registry: new SeriesRegistry(view, series),

    /** Adds one bar. `trade` is one that closes at it. */
    push({ time = weekday(history.lastBar), close = 100, trade = undefined, ...values } = {}) {
      history.advance();
      const bar = history.lastBar;
      for (const [name, value] of Object.entries({ time, close, ...values })) history.column(name).set(value);
      calendar.observe();
      const here = { ...calendar.pointAt(bar), utcOffset: values.utcOffset ?? 0, close };
      if (bar === startBar) [engine.start, trading.modelStart] = [here, here];
      if (values.wealth !== undefined) trading.simulator.start ??= { ...here, capital: capital ?? values.wealth };
      if (trade) trading.simulator.trades.push({ size: 1, barsHeld: bar - trade.entryBar, ...trade, exitBar: bar });
      fake.registry.afterBar();
    },

    /** Adds bars from lists of equal length, by column. */
    feed(lists) {
      const entries = Object.entries(lists);
      for (const index of entries[0][1].keys())
        fake.push(Object.fromEntries(entries.map(([name, list]) => [name, list[index]])));
      return fake.registry;
    },

    /** Replaces the registry by one restored from its saved state. */
    restore(userSeries = series) {
      const state = structuredClone(fake.registry.saveState());
      fake.registry = new SeriesRegistry(view, userSeries);
      fake.registry.loadState(state);
      return fake.registry;
    },
  };
  return fake;
}

/** Columns of unrelated random walks, with a trade closing every seventh bar. */
export function randomColumns(length, seed = 1) {
  const close = randomWalk(length, seed);
  const wealth = randomWalk(length, seed + 1, 1000);
  const forecast = randomWalk(length + 1, seed + 2).flatMap((level, index, all) =>
    index ? (close[index - 1] * level) / all[index - 1] : [],
  );
  const trade = wealth.map((level, index) => {
    if (index % 7 !== 6) return undefined;
    const profit = level - wealth[index - 6];
    return { side: index % 2 ? 'long' : 'short', entryBar: index - 5, profit, return: profit / wealth[index - 6] };
  });
  return { close, wealth, forecast, marketPrice: forecast, trade };
}

export const values = (points) => points.map(({ value }) => value);
export const logReturns = (levels) => levels.slice(1).map((level, index) => Math.log(level / levels[index]));
export const barReturns = (levels) => levels.slice(1).map((level, index) => level / levels[index] - 1);
export const coded = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });
