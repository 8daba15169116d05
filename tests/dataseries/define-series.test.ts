import { expect, test } from 'vitest';
import { defineSeries } from '../../src/dataseries/define-series.js';
import { coded, fakePopulation, fakeView, values } from '../support/fake-view.js';

const momentum = defineSeries({
  name: 'user.momentum',
  unit: 'price',
  params: { bars: 1 },
  compute: ({ value, params }) => value('security.price') - value('security.price', {}, params.bars),
});
const feed = (...series) => fakeView({ series }).feed({ close: [1, 2, 4, 8] });

test('it has history, parameters, transforms and a place in the list', () => {
  const series = feed(momentum);
  expect(values(series.history('user.momentum'))).toEqual([1, 2, 4]);
  expect(series.value(momentum, { bars: 3 })).toBe(7);
  expect(series.value(momentum, { movingAverage: 2 })).toBe(3);
  expect(series.table([momentum]).at(-1)['user.momentum']).toBe(4);
  expect(series.list().at(-1)).toMatchObject({
    name: 'user.momentum',
    unit: 'price',
    parameters: { properties: { bars: { default: 1 } } },
  });
  expect(() => series.value(momentum, { bar: 3 })).toThrow(coded('SERIES_UNKNOWN_PARAMETER', '"bars"'));
});

test('it belongs to the models that it was passed to', () => {
  expect(() => feed().value(momentum)).toThrow(coded('SERIES_UNKNOWN', 'series: [...]'));
});

test('it may build on another, and an infinity is no value', () => {
  const inverse = defineSeries({ name: 'inverse', compute: ({ value }) => 1 / (value(momentum) - 2) });
  expect(values(feed(inverse, momentum).history(inverse))).toEqual([-1, 0.5]);
});

test.each([
  ['looks ahead', ({ value }) => value('security.price', {}, -1), '0 or more'],
  ['reads itself', ({ value }) => value('mine', {}, 1), 'reads itself'],
  ['reads the population', ({ value }) => value('population.size'), 'recomputable: false'],
  ['returns text', () => '1', 'Return a number'],
])('one that %s is refused', (_, compute, text) => {
  expect(() => feed({ name: 'mine', compute }).value('mine')).toThrow(coded('SERIES_INVALID_DEFINITION', text));
});

test.each([
  [{ name: 'security.price', compute: () => 1 }, 'already'],
  [{ name: 'a b', compute: () => 1 }, 'no space'],
  [{ name: 'mine' }, 'compute'],
  [{ name: 'mine', compute: () => 1, params: { movingAverage: 3 } }, 'taken'],
  [{ name: 'mine', compute: () => 1, units: 'price' }, '"unit"'],
])('the definition %j is refused', (series, text) => {
  expect(() => feed(series)).toThrow(coded('SERIES_INVALID_DEFINITION', text));
});

test('one that throws loses that bar only, and stops no other', () => {
  const compute = ({ bar }) => {
    if (bar === 2) throw new Error('mine');
    return bar;
  };
  const fake = fakeView({ series: [{ name: 'fragile', recomputable: false, compute }] });
  const heard = [];
  fake.registry.subscribe('fragile', () => {});
  fake.registry.subscribe('security.price', ({ bar }) => heard.push(bar));
  fake.push();
  expect(() => fake.push()).toThrow('mine');
  fake.push();
  expect(heard).toEqual([1, 2, 3]);
  expect(values(fake.registry.history('fragile'))).toEqual([1, 3]);
});

test('its recording outlasts a restore without it', () => {
  const size = defineSeries({ name: 'size', recomputable: false, compute: ({ value }) => value('population.size') });
  const fake = fakeView({ series: [size] });
  fake.engine.population = fakePopulation([{}, {}]);
  fake.registry.subscribe(size, () => {});
  fake.push();
  fake.restore([]);
  fake.push();
  fake.restore([size]);
  fake.push();
  expect(fake.registry.history(size).map(({ bar }) => bar)).toEqual([1, 3]);
});
