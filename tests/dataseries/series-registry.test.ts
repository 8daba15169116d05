import { describe, expect, test } from 'vitest';
import { seriesRegistryState } from '../../src/dataseries/series-registry.js';
import { coded, fakePopulation, fakeView, randomColumns, values, weekday } from '../support/fake-view.js';

const catalogue = fakeView().registry.list();
const recomputable = catalogue.filter((info) => info.recomputable);

/** Each recomputable series with no parameters, and with every kind of period and transform that it takes. */
const requests = recomputable.flatMap(({ name, kind, parameters: { properties } }) => {
  const interval = properties.interval ? { interval: 'week' } : {};
  const periods = properties.period ? [{ bars: 40 }, { last: 6, interval: 'week' }, { since: '2020-03-02' }] : [];
  const transformed = kind === 'number' ? [{ movingAverage: 7 }, { autocorrelation: { lag: 2, bars: 9 } }] : [];
  const nearlyAll = properties.period ? [{ period: { bars: 115 }, movingAverage: 10 }] : [];
  return [{}, ...periods.map((period) => ({ period })), ...transformed, ...nearlyAll].map((params) => [
    name,
    { ...interval, ...params },
  ]);
});
requests.push(
  ['simulator.beta', { changeInterval: 'week', period: { bars: 112 } }],
  ['simulator.sortinoRatio', { target: 0.001, interval: 'week', period: { bars: 30 } }],
  ['forecast.accuracy', { weighted: true }],
);

const barAt = (columns, index) =>
  Object.fromEntries(Object.entries(columns).map(([name, list]) => [name, list[index]]));

describe.each([100_000, 120])('with %i bars of history', (capacity) => {
  test('a subscription, a value worked out afresh after a restore, and history agree bit for bit', () => {
    const columns = randomColumns(300);
    columns.wealth.fill(undefined, 0, 19);
    const [subscribed, untouched] = [0, 1].map(() => fakeView({ capacity, startBar: 10, capital: 990 }));
    const heard = requests.map(([name, params]) => {
      const points = new Map();
      subscribed.registry.subscribe(name, params, ({ bar, value }) => points.set(bar, value));
      return points;
    });
    for (let bar = 1; bar <= 300; bar++) {
      subscribed.push(barAt(columns, bar - 1));
      untouched.push(barAt(columns, bar - 1));
      if (![10, 20, 21, 120, 121, 129, 130, 139, 140, 141, 160, 300].includes(bar)) continue;
      const fresh = untouched.restore();
      const labelled = (valueOfRequest) => requests.map((request, index) => [request, valueOfRequest(index)]);
      expect(labelled((index) => fresh.value(...requests[index]))).toEqual(labelled((index) => heard[index].get(bar)));
    }
    for (const [index, request] of requests.entries()) {
      const history = untouched.registry.history(...request).map(({ bar, value }) => [bar, value]);
      const expected = capacity > 300 ? [...heard[index]] : history.map(([bar]) => [bar, heard[index].get(bar)]);
      expect(history, JSON.stringify(request)).toEqual(expected);
    }
  });
});

describe('once history has overflowed', () => {
  const columns = randomColumns(700);
  columns.wealth.fill(undefined, 0, 19);
  const [bounded, whole] = [100, 1000].map((capacity) =>
    fakeView({ capacity, startBar: 10, capital: 990 }).feed(columns),
  );

  test.each([
    'security.return',
    'security.volatility',
    'market.return',
    'forecast.accuracy',
    'forecast.auc',
    'simulator.excessReturn',
    'simulator.maxDrawdown',
    'simulator.sharpeRatio',
    'simulator.sortinoRatio',
    'simulator.marRatio',
    'simulator.alpha',
    'simulator.profitFactor',
  ])('%s since the start is what it would be with all bars kept', (name) => {
    expect(bounded.value(name)).toBeTypeOf('number');
    expect(bounded.history(name, {}, { fromBar: 610 })).toEqual(whole.history(name, {}, { fromBar: 610 }));
  });

  test('what needs the bars themselves has no value, and history holds only the bars kept', () => {
    expect(bounded.value('simulator.valueAtRisk')).toBeUndefined();
    expect(bounded.value('forecast.accuracy', { period: { bars: 100 } })).toBeUndefined();
    expect(bounded.value('forecast.accuracy', { period: { bars: 99 } })).toBeTypeOf('number');
    expect(values(bounded.history('security.price'))).toEqual(columns.close.slice(-100));
  });
});

test('a huge value leaves no trace in a window that has slid past it', () => {
  const fake = fakeView();
  let average: unknown;
  fake.registry.subscribe('security.volume', { movingAverage: 2 }, ({ value }) => {
    average = value;
  });
  fake.feed({ volume: [0.1, 1e30, 0.3, 0.25, 0.5] });
  expect(average).toBe(0.375);
});

describe('recording', () => {
  function stepWith(fake, ...wealths) {
    for (const wealth of wealths) {
      fake.engine.population = fakePopulation([{ wealth }, { wealth: 3 * wealth }]);
      fake.push();
    }
  }

  test('runs from the first subscription to the last stop, and what was recorded stays', () => {
    const fake = fakeView();
    stepWith(fake, 1, 2);
    expect(fake.registry.history('agent.wealth')).toEqual([]);
    const stops = [{}, { slot: 0 }].map((params) => fake.registry.subscribe('agent.wealth', params, () => {}));
    stops[0]();
    stops[0]();
    stepWith(fake, 3);
    stops[1]();
    stepWith(fake, 4, 5);
    fake.registry.subscribe('agent.wealth', () => {});
    expect(fake.registry.history('agent.wealth').map(({ bar, value }) => [bar, value])).toEqual([
      [2, 2],
      [3, 3],
      [5, 5],
    ]);
  });

  test('survives a save, goes on, and is bounded', () => {
    const fake = fakeView({ capacity: 3 });
    fake.registry.subscribe('population.wealthDistribution', () => {});
    stepWith(fake, 1, 2, 3);
    expect(seriesRegistryState.safeParse(fake.registry.saveState()).success).toBe(true);
    fake.restore();
    stepWith(fake, 4);
    const history = values(fake.registry.history('population.wealthDistribution'));
    expect(history.map(({ mean }) => mean)).toEqual([4, 6, 8]);
    expect(history[2]).toEqual({ count: 2, mean: 8, median: 8, standardDeviation: 4, min: 4, max: 12 });
    expect(fake.registry.saveState().recordings[0].firstBar).toBe(2);
  });
});

describe('listeners', () => {
  test('one that throws stops neither the others nor the recording, and its error comes last', () => {
    const fake = fakeView();
    const heard = [];
    fake.engine.population = fakePopulation([{ wealth: 7 }]);
    for (const message of ['first', 'second']) {
      fake.registry.subscribe('security.price', () => {
        throw new Error(message);
      });
    }
    fake.registry.subscribe('agent.wealth', (point) => heard.push(point));
    expect(() => fake.push()).toThrow('first');
    expect(heard).toEqual([{ bar: 1, time: weekday(0), value: 7 }]);
    expect(fake.registry.history('agent.wealth')).toEqual(heard);
  });

  test('one may stop another, or subscribe, while it is called', () => {
    const fake = fakeView();
    const heard = [];
    const stopFirst = fake.registry.subscribe('security.price', () => {
      stopFirst();
      stopSecond();
      fake.registry.subscribe('security.price', ({ bar }) => heard.push(`third at ${bar}`));
    });
    const stopSecond = fake.registry.subscribe('security.price', () => heard.push('second'));
    fake.feed({ close: [1, 2] });
    expect(heard).toEqual(['third at 2']);
  });
});

test('a table has a row for each bar, and a column for each series or statistic', () => {
  const series = fakeView().feed({ close: [1, 2, 4], signal: [1, Number.NaN, -1] });
  const columns = [
    'forecast.signal',
    { name: 'security.return', params: { period: { bars: 2 } } },
    { name: 'security.price', label: 'close' },
  ];
  expect(series.table(columns, { fromBar: 2 })).toStrictEqual([
    { bar: 2, time: weekday(1), 'forecast.signal': undefined, 'security.return:period.bars=2': undefined, close: 2 },
    { bar: 3, time: weekday(2), 'forecast.signal': 'short', 'security.return:period.bars=2': 3, close: 4 },
  ]);
  expect(series.table(['population.ageDistribution'])[0]).toHaveProperty(['population.ageDistribution median']);
  expect(() => series.table([{ name: 'security.price', label: 'time' }])).toThrow(
    coded('SERIES_INVALID_COLUMN', '"time"'),
  );
});

test('mistakes get a coded error with the nearest match', () => {
  const { registry } = fakeView();
  expect(() => registry.value('forecast.acuracy')).toThrow(coded('SERIES_UNKNOWN', '"forecast.accuracy"'));
  expect(() => registry.value('constructor')).toThrow(coded('SERIES_UNKNOWN'));
  expect(() => registry.value(undefined)).toThrow(coded('SERIES_UNKNOWN'));
  expect(() => registry.history('forecast.accuracy', { wieghted: true })).toThrow(
    coded('SERIES_UNKNOWN_PARAMETER', '"weighted"'),
  );
  expect(() => registry.value('forecast.accuracy', { period: { bar: 5 } })).toThrow(
    coded('SERIES_INVALID_PARAMETER', 'Did you mean "bars"'),
  );
  expect(() => registry.value('simulator.valueAtRisk', { confidence: 95 })).toThrow(
    coded('SERIES_INVALID_PARAMETER', 'confidence'),
  );
  expect(() => registry.value('forecast.accuracy', { source: 'bestAgent' })).toThrow(
    coded('SERIES_INVALID_PARAMETER', '"bestAgents"'),
  );
  expect(() => registry.subscribe('security.price', {})).toThrow(coded('SERIES_INVALID_LISTENER'));
  expect(() => registry.history('security.price', {}, { from: 1 })).toThrow(coded('SERIES_INVALID_RANGE', '"fromBar"'));
});

test('the list describes every series and parameter in plain data, and none has a value before the first bar', () => {
  const { registry } = fakeView();
  expect(JSON.parse(JSON.stringify(catalogue))).toEqual(catalogue);
  for (const { name, description, parameters } of catalogue) {
    expect(name).toMatch(/^(security|market|forecast|population|genes|agent|simulator|simulation)\.[a-z][A-Za-z]+$/);
    for (const text of [description, ...Object.values(parameters.properties).map((schema) => schema.description)])
      expect(text).toMatch(/\.$/);
    expect(registry.value(name)).toBeUndefined();
  }
});
