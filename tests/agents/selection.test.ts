import { expect, it } from 'vitest';
import { Selection, WealthFitness } from '../../src/agents/selection.js';
import { evolutionSettings } from '../../src/agents/settings.js';
import { RandomStream } from '../../src/core/random-stream.js';
import { mean, populationOf, times } from '../support/engine.js';

/** 100 agents in a rising market, each fitter than the slot before it, and then 20 newborns. */
function rig() {
  const population = populationOf(times(120, (slot) => ({ cash: 20_000 - 100 * slot, shares: slot })));
  for (let bar = 2; bar <= 6; bar++) {
    population.moveTo(bar, 100 + bar, 5);
    population.mark(0, 120);
    for (let slot = 100; bar === 2 && slot < 120; slot++) population.settle(slot, 0, 0, 20_000, slot % 2 ? 190 : -190);
  }
  const selection = new Selection(population, new RandomStream(1, 'selection').serve(population.kernel));
  const slotsOf = ({ slots, count }) => Array.from(slots.subarray(0, count));
  return (chosen, bestAgents = 3) => {
    const fitness = new WealthFitness(population);
    selection.pickBest(fitness, 5, bestAgents);
    selection.pickParents(evolutionSettings.parse(chosen));
    selection.pickWorst(fitness, selection.parents.count);
    return { best: slotsOf(selection.best), parents: slotsOf(selection.parents), worst: slotsOf(selection.worst) };
  };
}
const rising = (slots) => slots.toSorted((a, b) => a - b);

it('by truncation breeds the fittest adults and replaces the least fit', () => {
  const { best, parents, worst } = rig()({ parentShare: 0.06 });
  expect([best, parents, worst].map(rising)).toEqual([
    [97, 98, 99],
    [94, 95, 96, 97, 98, 99],
    [0, 1, 2, 3, 4, 5],
  ]);
});

it('pairs parents at random, however many agents count as the best', () => {
  const pick = rig();
  expect(new Set(times(300, () => pick({ parentShare: 0.04 }).parents.join())).size).toBe(24);
  expect(rig()({ parentShare: 0.1 }, 50).parents).toEqual(rig()({ parentShare: 0.1 }, 3).parents);
});

it.each([
  [{ parentShare: 0.05 }, 4],
  [{ parentShare: 0.58 }, 58],
  [{ parentShare: 1 }, 100],
  [{ parentShare: 0.01 }, 0],
  [{ parentShare: 0.2, eligibleShare: 0.5 }, 10],
  [{ parentShare: 1, eligibleShare: 0, selection: 'tournament' }, 0],
])('with %j picks %i parents: whole pairs', (chosen, count) => {
  expect(rig()(chosen).parents).toHaveLength(count);
});

it('takes both the parents and the replaced from a random eligible group', () => {
  const pick = rig();
  const everyone = pick({ eligibleShare: 0.2, parentShare: 1 });
  expect(new Set(everyone.parents).size).toBe(20);
  expect(rising(everyone.worst)).toEqual(rising(everyone.parents));
  // The kth lowest of 20 draws from 0 … 99 without replacement averages 101 k / 21 − 1.
  const rounds = times(400, () => pick({ eligibleShare: 0.2, parentShare: 0.1 }));
  expect(Math.abs(mean(rounds.flatMap(({ parents }) => parents)) - ((101 * 19.5) / 21 - 1))).toBeLessThan(1);
  expect(Math.abs(mean(rounds.flatMap(({ worst }) => worst)) - ((101 * 1.5) / 21 - 1))).toBeLessThan(1);
});

it.each([1, 3, 10])('in tournaments of %i, picks the best of as many random adults', (tournamentSize) => {
  const pick = rig();
  const winners = times(50, () => pick({ selection: 'tournament', tournamentSize, parentShare: 1 }).parents).flat();
  const expected = (100 * tournamentSize) / (tournamentSize + 1) - 0.5;
  expect(Math.abs(mean(winners) - expected)).toBeLessThan(1.5);
  expect(Math.max(...winners)).toBe(99);
});

it('gives a population too small for a pair of parents one by chance, at the rate asked for', () => {
  const pick = rig();
  expect(mean(times(2000, () => pick({ parentShare: 0.01 }).parents.length))).toBeCloseTo(1, 1);
  expect(pick({ parentShare: 0 }).parents).toEqual([]);
});
