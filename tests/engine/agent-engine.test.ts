import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { defineGene } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { ALL_GENES, agentsOf, onlyGenes, smallModel, sum } from '../support/engine.js';
import { reachableNodes } from '../support/genomes.js';
import { stepAll } from '../support/snapshots.js';

const bars = dailyBars(100);
const NO_BREEDING = { parentShare: 0 };
const barsOf = (closes) => closes.map((close, index) => ({ time: bars[index].time, close }));
const valuesOf = (model, name) => model.history(name).map(({ value }) => value);

/** Agents that each follow (advice side price) for one of the given positions and one of the given limits. */
function scripted(positions, limits, settings) {
  const genes = [
    ...positions.map((evaluate, index) => defineGene({ name: `side${index}`, returns: 'Position', evaluate })),
    ...limits.map((evaluate, index) => defineGene({ name: `price${index}`, returns: 'Limit', evaluate })),
  ];
  const genome = { genes: onlyGenes('advice'), unique: false };
  return smallModel({ warmUpBars: 1, genome, evolution: NO_BREEDING, ...settings }, { genes });
}

describe('the economy', () => {
  it('keeps its shares, and its cash less fees, while no agent is replaced', () => {
    fc.assert(
      fc.property(fc.nat(), fc.boolean(), (seed, fractionalShares) => {
        const population = { fractionalShares, fixedFee: 3, variableFee: 0.001, priceBand: 2 };
        const model = smallModel({ seed, population, evolution: NO_BREEDING, genome: { genes: ALL_GENES } });
        let turnover = 0;
        for (const bar of bars.slice(0, 60))
          if (model.step(bar).forecast) turnover += model.value('market.volume') * model.value('market.price');
        const agents = agentsOf(model);
        const total = (field) => sum(agents.map((agent) => agent[field]));
        expect(turnover).toBeGreaterThan(0);
        expect(total('shares')).toBeCloseTo(0, 6);
        expect(total('cash') + 3 * total('transactions') + 0.001 * turnover).toBeCloseTo(60 * 100_000, 4);
        expect(agents.every(({ shares }) => Number.isInteger(shares))).toBe(!fractionalShares);
      }),
      { numRuns: 8 },
    );
  });

  it('gives new agents the wealth and position of the settings, in whole shares if need be', () => {
    const population = { wealth: { amount: 1000 }, position: { mean: -0.5 }, fractionalShares: false };
    const model = scripted([() => -0.5], [() => 30], { population });
    stepAll(model, barsOf([30]));
    expect(model.agent(0)).toMatchObject({ shares: -16, cash: 1480, initialWealth: 1000, age: 0, generation: 0 });
  });

  it('calls the margin of shorts when the price jumps, and replaces them when it jumps further', () => {
    const model = scripted([() => -1], [() => 100], { population: { position: { mean: -1 } } });
    const events = () => ['marginCalls', 'defaults', 'creations'].map((name) => model.value(`population.${name}`));
    const [start, mild, sharp, ruinous] = barsOf([100, 130, 140, 200]);
    stepAll(model, [start, mild]);
    expect(events()).toEqual([0, 0, 0]);
    model.step(sharp);
    expect([events(), model.depth().before.buys]).toEqual([[60, 0, 0], { limit: 0, market: 60 }]);
    model.step(ruinous);
    expect(events()).toEqual([0, 60, 60]);
    expect(model.agent(59)).toMatchObject({ age: 0, wealth: 100_000, shares: -500 });
  });
});

describe('the forecast', () => {
  const bullsAndBears = (limit, settings = {}) => scripted([() => 1, () => -1], [limit], settings);
  const forecasts = (model, closes) => stepAll(model, barsOf(closes)).map(({ forecast }) => forecast);

  it('is the clearing price on the tick, which can change during a run', () => {
    // The sides change places at the second bar, so that orders cross again.
    const side = ({ real }) => (real.close(1) > 10 ? -1 : 1);
    const model = scripted([side, (context) => -side(context)], [() => 10.37], { market: { tickSize: 0.25 } });
    expect([forecasts(model, [10]), model.depth().price]).toEqual([[10.25], 10.25]);
    model.configure({ market: { tickSize: 0.1 } });
    expect(model.step({ time: bars[1].time, close: 10.1 }).forecast).toBe(10.4);
    expect(model.depth().before.levels.map(({ price }) => price)).toEqual([10.4]);
  });

  it('takes its tick from the warm-up bars', () => {
    const model = bullsAndBears(() => 10.123456, { warmUpBars: 3 });
    expect(forecasts(model, [10.001, 10.002, 10.004]).at(-1)).toBe(10.123);
  });

  it('is the close itself when it lies on the same tick, and so gives no signal', () => {
    const model = bullsAndBears(() => 16.66, { market: { tickSize: 0.01 } });
    expect(stepAll(model, barsOf([Math.fround(16.66)]))[0]).toMatchObject({
      forecast: Math.fround(16.66),
      signal: undefined,
    });
  });

  it('stays where it was when no orders cross', () => {
    const model = scripted([() => 1], [() => 12], {});
    expect(forecasts(model, [10, 11, 9])).toEqual([10, 10, 10]);
    expect([model.value('market.volume'), model.value('market.bid'), model.depth().price]).toEqual([0, 12, undefined]);
  });

  it("can be the best agents' price, which does not disturb the market", () => {
    const byMarket = smallModel();
    const byBest = smallModel({ forecast: { source: 'bestAgents', bestAgentsShare: 0.2 } });
    const everyone = smallModel({ forecast: { bestAgentsShare: 1 }, evolution: NO_BREEDING });
    for (const model of [byMarket, byBest, everyone]) stepAll(model, bars);
    expect(valuesOf(byBest, 'market.price')).toEqual(valuesOf(byMarket, 'forecast.price'));
    expect(valuesOf(byBest, 'forecast.price')).toEqual(valuesOf(byBest, 'market.bestAgentsPrice'));
    expect(valuesOf(byBest, 'forecast.price')).not.toEqual(valuesOf(byMarket, 'forecast.price'));
    const traded = (name) => everyone.table(['market.volume', name]).filter((row) => row['market.volume'] > 0);
    const prices = (name) => traded(name).map((row) => row[name]);
    expect(prices('market.bestAgentsPrice')).toEqual(prices('market.price'));
  });
});

describe('breeding', () => {
  function birthBars(evolution) {
    const model = smallModel({ evolution: { parentShare: 0.2, ...evolution } });
    return bars.slice(0, 50).flatMap((bar) => {
      model.step(bar);
      return model.value('population.creations') > (model.value('population.defaults') ?? 0) ? [model.barCount] : [];
    });
  }

  it('begins at the breeding age, and comes once a cycle', () => {
    expect(birthBars({}).slice(0, 3)).toEqual([35, 36, 37]);
    expect(birthBars({ cycleLength: 6 })).toEqual([38, 44, 50]);
    expect(birthBars({ eligibleShare: 0 })).toEqual([]);
  });

  it('has the fittest adults breed, and their children replace the least fit', () => {
    const population = { position: { distribution: 'uniform' } };
    const [bred, unbred] = [{ parentShare: 0.2 }, NO_BREEDING].map((evolution) => {
      const model = smallModel({ population, evolution });
      stepAll(model, bars.slice(0, 35));
      return agentsOf(model);
    });
    const lowestFirst = (field) => unbred.toSorted((a, b) => a[field] - b[field]).map(({ slot }) => slot);
    const slotsWhere = (holds) => new Set(bred.filter(holds).map(({ slot }) => slot));
    const newborns = slotsWhere(({ age }) => age === 0);
    expect(newborns).toEqual(new Set(lowestFirst('replacementFitness').slice(0, 12)));
    expect(slotsWhere(({ offspring }) => offspring === 2)).toEqual(new Set(lowestFirst('breedingFitness').slice(-12)));
    for (const slot of newborns) expect(bred[slot]).toMatchObject({ generation: 1, wealth: 100_000, transactions: 0 });
  });

  it.each(['classic', 'consensus'])('in the %s preset keeps rules within limits, and no node unused', (preset) => {
    const genome = { genes: ALL_GENES, maxSize: 40, maxDepth: 6 };
    const model = smallModel({ preset, genome, evolution: { minAge: 3, parentShare: 0.5, mutationProbability: 0.5 } });
    for (const [index, bar] of bars.entries()) {
      model.step({ time: bar.time, close: index < 60 ? bar.close : 10 * bar.close });
      const { graph, population } = model.cycle.engine.started?.evolution ?? {};
      if (graph) expect(graph.count).toBe(reachableNodes(graph, population.columns.genome));
    }
    expect(agentsOf(model).filter(({ genomeSize, genomeDepth }) => genomeSize > 40 || genomeDepth > 6)).toEqual([]);
    expect(Math.max(...agentsOf(model).map(({ generation }) => generation))).toBeGreaterThan(1);
  });
});

it("scores the agents' calls as usual at the bar at which custom inputs first come", () => {
  const skills = [undefined, [1]].map((custom) => {
    const model = smallModel({ evolution: { fitness: 'skill', ...NO_BREEDING } });
    stepAll(model, [...bars.slice(0, 30), { ...bars[30], custom }]);
    return agentsOf(model).map(({ skill }) => skill);
  });
  expect(skills[0].some((skill) => skill > 0)).toBe(true);
  expect(skills[1]).toEqual(skills[0]);
});
