import { SMOOTHING_BARS } from '../../agents/agent-columns.js';
import type { BarRecord } from '../../forecast/bar-record.js';
import type { EngineView, OrderBookView, PopulationView } from '../../forecast/engine-view.js';
import { countOrders, filled, placed, remaining } from '../../virtual-market/market-depth.js';
import type { Evolution } from '../evolution.js';
import type { MarketRound } from '../market-round.js';
import type { GeneCounter } from './gene-counter.js';

interface InspectedEngine {
  readonly record: BarRecord;
  readonly geneCounter: GeneCounter;
  readonly start: EngineView['start'];
  readonly started: { evolution: Evolution; market: MarketRound } | undefined;
}

function populationView(evolution: Evolution): PopulationView {
  const { population, graph } = evolution;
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
    skill: (slot) => evolution.vote?.skill(slot) ?? Number.NaN,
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
      return evolution.averageNodesCrossed;
    },
    get averageNodesMutated() {
      return evolution.averageNodesMutated;
    },
  };
}

function orderBookView({ orders }: MarketRound): OrderBookView {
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

/** The engine's read-only face. */
export function inspectEngine(engine: InspectedEngine, seed: number): EngineView {
  const { history, columns, custom, customNames } = engine.record;
  // Agents that come back from another thread are made anew.
  const views = new WeakMap<object, Pick<EngineView, 'population' | 'orderBook' | 'genes'>>();
  const started = () => {
    const agents = engine.started;
    if (agents && !views.has(agents)) {
      views.set(agents, {
        population: populationView(agents.evolution),
        orderBook: orderBookView(agents.market),
        genes: engine.geneCounter.viewOf(agents.evolution),
      });
    }
    return agents && views.get(agents);
  };
  return {
    seed,
    capacity: history.capacity,
    columns,
    custom,
    customNames,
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
