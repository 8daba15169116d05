import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { Model } from '../../../src/index.js';
import { chart, renderChart } from '../../../src/node.js';
import { modelAt } from '../../support/dashboard.js';

test('a chart is an image in Jupyter and a sparkline in a log', () => {
  const model = new Model({ seed: 1 });
  for (const [day, close] of [10, 11, 17, 13].entries()) model.step({ time: Date.UTC(2024, 0, 2 + day), close });
  const asked = [model, ['security.price', 'forecast.price'], { title: 'Mine' }];
  const shown = chart(...asked);
  expect(shown).toEqual({ svg: renderChart(...asked) });
  expect(shown[Symbol.for('Jupyter.display')]()['image/svg+xml']).toBe(shown.svg);
  expect(inspect(shown).split('\n')).toEqual([
    'Mine',
    '2024-01-02 to 2024-01-05',
    'Security price: last 13.00, between 10.00 and 17.00',
    '▁▂█▄',
    'Forecast price: no values',
  ]);
});

test('a histogram is logged with its statistics', () => {
  expect(inspect(chart(modelAt(60), 'population.ageDistribution'))).toMatch(/: 60 values, mean .*\n[▁-█]+$/s);
});
