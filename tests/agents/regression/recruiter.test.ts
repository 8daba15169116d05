import { expect, it } from 'vitest';
import { Model, Portfolio } from '../../../src/index.js';
import { dailyBars } from '../../support/bars.js';
import { times } from '../../support/engine.js';

const settings = { seed: 1, warmUpBars: 20, evolution: { minAge: 10, randomShare: 1 } };
const series = times(4, (seed) => dailyBars(300, { seed, momentum: 0.5 }));

it.each([
  ['trader', () => new Model({ ...settings, preset: 'trader' }), (day) => series[0][day]],
  [
    'a portfolio',
    () => new Portfolio(['0', '1', '2', '3'], settings),
    (day) => ({ ...series.map((bars) => bars[day]) }),
  ],
])('grows no limit under %s, since the vote reads only positions', (_, create, stepOf) => {
  const model = create();
  const limits = new Set();
  let births = 0;
  for (let day = 0; day < 300; day++) {
    model.step(stepOf(day));
    if (day < 20) continue;
    const { graph, population, regression } = model.cycle.engine.started.evolution;
    births += regression.recruiter.births;
    for (const genome of population.columns.genome)
      limits.add(graph.geneSet.names[graph.gene(graph.argument(genome, 1))]);
  }
  expect(births).toBeGreaterThan(200);
  expect([...limits]).toEqual(['MktOrder']);
});
