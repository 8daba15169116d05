import { SMOOTHING_BARS } from '../agents/agent-columns.js';
import type { EngineView, GeneCounts, GeneView, OrderBookView, PopulationView } from '../dataseries/engine-view.js';
import { countOrders, filled, placed, remaining } from '../virtual-market/market-depth.js';
import type { AgentMarket } from './agent-market.js';
import type { Engine } from './engine.js';
import { countOccurrences } from './gene-census.js';

function populationView(market: AgentMarket): PopulationView {
  const { population, graph } = market;
  const { columns } = population;
  return {
    size: population.size,
    age: (slot) => population.age(slot),
    cash: (slot) => columns.cash[slot],
    shares: (slot) => columns.shares[slot],
    wealth: (slot) => population.wealth(slot),
    totalWealth() {
      const { cash, shares } = columns;
      const { price, size } = population;
      let sum = 0;
      for (let slot = 0; slot < size; slot++) sum += cash[slot] + shares[slot] * price;
      return sum;
    },
    initialWealth: (slot) => columns.initialWealth[slot],
    position: (slot) => (population.wealth(slot) > 0 ? population.positionOf(slot) : Number.NaN),
    pastWealth: (slot, barsAgo) => population.pastWealth(slot, barsAgo),
    birthPrice: (slot) => columns.birthPrice[slot],
    breedingFitness: (slot) =>
      population.age(slot) >= population.fitnessSpan ? population.breedingFitness(slot) : Number.NaN,
    replacementFitness: (slot) => population.replacementFitness(slot),
    skill: (slot) => market.consensus?.skill(slot) ?? Number.NaN,
    transactions: (slot) => columns.transactions[slot],
    generation: (slot) => columns.generation[slot],
    offspring: (slot) => columns.offspring[slot],
    genomeSize: (slot) => graph.size(columns.genome[slot]),
    genomeDepth: (slot) => graph.depth(columns.genome[slot]),
    fitnessSmoothing: SMOOTHING_BARS,
    get fitnessSpan() {
      return population.fitnessSpan;
    },
    get averageNodesCrossed() {
      return market.averageNodesCrossed;
    },
    get averageNodesMutated() {
      return market.averageNodesMutated;
    },
  };
}

function orderBookView({ orders }: AgentMarket): OrderBookView {
  return {
    get buys() {
      return countOrders(orders, placed, 1);
    },
    get sells() {
      return countOrders(orders, placed, -1);
    },
    get buysRemaining() {
      return countOrders(orders, remaining, 1);
    },
    get sellsRemaining() {
      return countOrders(orders, remaining, -1);
    },
    get trades() {
      return countOrders(orders, filled, 0);
    },
  };
}

function geneView(engine: Engine, market: AgentMarket): GeneView {
  let counted: { bar: number; counts: GeneCounts } | undefined;
  return {
    names: engine.geneSet.names,
    occurrences() {
      if (counted?.bar !== engine.inputs.bar) counted = { bar: engine.inputs.bar, counts: countOccurrences(market) };
      return counted.counts;
    },
    trackEvaluations() {
      let isTracking = true;
      engine.evaluationTrackers++;
      return () => {
        if (isTracking) engine.evaluationTrackers--;
        isTracking = false;
      };
    },
    evaluations: () => engine.evaluations,
  };
}

export function viewOfEngine(engine: Engine, seed: number): EngineView {
  const { history, columns, custom } = engine.record;
  let views: Pick<EngineView, 'population' | 'orderBook' | 'genes'> | undefined;
  const started = () => {
    const { market } = engine;
    views ??= market && {
      population: populationView(market),
      orderBook: orderBookView(market),
      genes: geneView(engine, market),
    };
    return views;
  };
  return {
    seed,
    capacity: history.capacity,
    columns,
    custom,
    get lastBar() {
      return history.lastBar;
    },
    get firstBar() {
      return history.firstBar;
    },
    get start() {
      return engine.start;
    },
    get population() {
      return started()?.population;
    },
    get orderBook() {
      return started()?.orderBook;
    },
    get genes() {
      return started()?.genes;
    },
  };
}
