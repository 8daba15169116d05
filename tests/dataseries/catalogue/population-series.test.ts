import { sum } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { coded, fakePopulation, fakeView, logReturns, randomWalk, values } from '../../support/fake-view.js';

function withAgents(agents, close = [10]) {
  const fake = fakeView();
  fake.feed({ close });
  fake.engine.population = fakePopulation(agents);
  return fake;
}

const agents = [
  {
    age: 10,
    wealth: 100,
    cash: 0,
    shares: 10,
    position: 1,
    offspring: 2,
    transactions: 5,
    genomeSize: 3,
    initialWealth: 80,
    birthPrice: 5,
  },
  {
    age: 30,
    wealth: 300,
    cash: 450,
    shares: -15,
    position: -0.5,
    offspring: 0,
    transactions: 0,
    genomeSize: 9,
    skill: 1.5,
  },
];

test.each([
  ['size', 2],
  ['averageAge', 20],
  ['wealth', 400],
  ['averageWealth', 200],
  ['relativeStdevWealth', 0.5],
  ['cash', 450],
  ['shares', -5],
  ['position', -0.125],
  ['stdevPosition', 0.75],
  ['parents', 1],
  ['averageTradeDuration', 2],
  ['minGenomeSize', 3],
  ['maxGenomeSize', 9],
  ['averageVolatility', 'none'],
])('population.%s is %s', (name, value) => {
  const young = agents.map((agent) => ({ ...agent, past: [] }));
  expect(withAgents(young).registry.value(`population.${name}`) ?? 'none').toBe(value);
});

test("one agent's series", () => {
  const { registry } = withAgents(agents);
  expect(registry.value('agent.cumulativeReturn')).toBe(0.25);
  expect(registry.value('agent.cumulativeExcessReturn')).toBe(-0.75);
  expect(registry.value('agent.skill', { slot: 1 })).toBe(1.5);
  expect(registry.value('agent.tradeDuration', { slot: 1 })).toBeUndefined();
  expect(() => registry.value('agent.wealth', { slot: 2 })).toThrow(coded('SERIES_INVALID_PARAMETER', '0 to 1'));
});

describe('an agent that only holds the security', () => {
  const close = randomWalk(700, 1);

  function holder(age) {
    const lived = close.slice(-age - 1);
    const smoothed = [lived[0]];
    for (const price of lived.slice(1)) smoothed.push(smoothed.at(-1) + (2 / 21) * (price - smoothed.at(-1)));
    const breedingFitness = smoothed[age] / smoothed[age - 80] - 1;
    const replacementFitness = (smoothed[age] / lived[0]) ** (1 / age) - 1;
    return { age, birthPrice: lived[0], past: lived.toReversed(), breedingFitness, replacementFitness };
  }

  test.each([80, 100, 600])('has no excess fitness and a beta of 1 at age %i', (age) => {
    const { registry } = withAgents([holder(age)], close);
    expect(registry.value('agent.breedingFitnessExcess')).toBeCloseTo(0, 13);
    expect(registry.value('agent.replacementFitnessExcess')).toBeCloseTo(0, 13);
    expect(registry.value('agent.beta')).toBeCloseTo(1, 12);
  });

  test("has the security's volatility about 0 over 250 bars, from age 20", () => {
    const { registry, trading } = withAgents([holder(600), holder(19), holder(20)], close);
    const variance =
      sum(
        logReturns(close)
          .slice(-250)
          .map((value) => value ** 2),
      ) / 249;
    expect(registry.value('agent.volatility')).toBeCloseTo(Math.sqrt(variance * trading.calendar.barsPer('year')), 12);
    expect(registry.value('population.volatilityDistribution').count).toBe(2);
    expect(registry.value('agent.beta', { slot: 1 })).toBeUndefined();
  });
});

test('orders are counted by kind, or as a share of the population', () => {
  const { registry, engine } = withAgents(agents);
  engine.orderBook = { buys: { limit: 1, market: 0 }, trades: { limit: 1, market: 1 } };
  expect(registry.value('market.trades')).toBe(2);
  expect(registry.value('market.buyOrders', { orders: 'market' })).toBe(0);
  expect(registry.value('market.buyOrders', { relative: true })).toBe(0.5);
});

describe('genes', () => {
  function withGenes() {
    const fake = withAgents(agents);
    const counts = { total: Float64Array.of(6, 2), genomes: Float64Array.of(2, 1) };
    fake.trackers = 0;
    fake.engine.genes = {
      names: ['close', 'average'],
      occurrences: () => counts,
      evaluations: () => (fake.trackers > 0 && fake.engine.lastBar > 1 ? counts : undefined),
      trackEvaluations() {
        fake.trackers++;
        return () => fake.trackers--;
      },
    };
    return fake;
  }

  test('are counted in all, or once a genome', () => {
    const { registry } = withGenes();
    expect(registry.value('genes.occurrences')).toBe(8);
    expect(registry.value('genes.occurrences', { gene: 'average', relative: true })).toBe(0.25);
    expect(registry.value('genes.occurringInGenomes', { gene: 'average', relative: true })).toBe(0.5);
  });

  test('evaluations are tracked only while subscribed', () => {
    const fake = withGenes();
    const stop = fake.registry.subscribe('genes.evaluations', { gene: 'close' }, () => {});
    fake.push();
    stop();
    fake.push();
    expect(fake.trackers).toBe(0);
    expect(values(fake.registry.history('genes.evaluations', { gene: 'close' }))).toEqual([6]);
  });

  test('a mistyped gene gets the nearest name, during warm-up too', () => {
    const typo = (registry) => () => registry.subscribe('genes.occurrences', { gene: 'avarage' }, () => {});
    expect(typo(withGenes().registry)).toThrow(coded('SERIES_INVALID_PARAMETER', '"average"'));
    expect(typo(fakeView({ geneNames: ['average'] }).registry)).toThrow(coded('SERIES_INVALID_PARAMETER', '"average"'));
  });
});
