import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { ReferenceEvaluator } from '../../../src/genome/evaluation/reference-evaluator.js';
import { Portfolio } from '../../../src/index.js';
import { dailyBars } from '../../support/bars.js';
import { ALL_GENES, mean, sum, times } from '../../support/engine.js';
import { USER_GENES } from '../../support/user-genes.js';

const WARM_UP = 10;

/** Every third security misses a bar now and then, and the first two move alike, so that their ranks tie. */
function panel(securities, count, seed = 1) {
  const series = times(securities, (index) => dailyBars(count, { seed: seed + Math.max(1, index), momentum: 0.4 }));
  return times(count, (day) => {
    const present = [...series.entries()].filter(([index]) => index % 3 !== 2 || (day + index) % 7 !== 0);
    return Object.fromEntries(
      present.map(([index, bars]) => [`S${index}`, { ...bars[day], custom: [day % (index + 2)] }]),
    );
  });
}

const portfolioOf = (securities, settings = {}, genes = []) =>
  new Portfolio(
    times(securities, (index) => `S${index}`),
    { seed: 1, warmUpBars: WARM_UP, population: { size: 57 }, evolution: { minAge: 4, parentShare: 0.1 }, ...settings },
    { genes },
  );

/** The genes that compare securities, straight from their descriptions. */
function peersOf(own, group) {
  const sumOf = (tape, bars) => sum(times(bars, (index) => tape.at(index + 1)));
  const rankBy = (figureOf) => {
    const others = group.filter((other) => other !== own).map(figureOf);
    return sum(others.map((other) => Math.sign(figureOf(own) - other))) / (others.length || 1);
  };
  const trend = ({ real }, bars) => sumOf(real.logReturns, bars) / (3 * real.recentVolatility() * Math.sqrt(bars));
  const moveOf = (inputs, days) => inputs.days.at(1) - inputs.days.at(1 + days);
  return {
    meanTrend: (bars) => mean(group.map((inputs) => Math.max(-1, Math.min(1, trend(inputs, bars))))),
    returnRank: (bars) => rankBy(({ real }) => sumOf(real.logReturns, bars)),
    riskRank: (bars) => rankBy(({ real, bar }) => sumOf(real.squaredLogReturns, bars) / Math.min(bar, bars)),
    inputRank: (index) => {
      const holders = group.filter(({ custom }) => custom[index].oldestFirst().some((value) => value !== 0));
      return holders.includes(own) ? peersOf(own, holders).rankBy(({ custom }) => custom[index].at(1)) : 0;
    },
    leadOver: (days) => moveOf(own, days) - mean(group.map((inputs) => moveOf(inputs, days))),
    rankBy,
  };
}

const scenarios = fc.record({
  seed: fc.nat(1000),
  securities: fc.constantFrom(1, 2, 5, 9),
  preset: fc.constantFrom('classic', 'trader', 'investor'),
  genes: fc.constantFrom(ALL_GENES, {}),
  userGenes: fc.constantFrom([], USER_GENES),
});

it('gives each security the positions of the reference evaluator, while the population evolves', () => {
  fc.assert(
    fc.property(scenarios, ({ seed, securities, preset, genes, userGenes }) => {
      const portfolio = portfolioOf(securities, { seed, preset, genome: { genes } }, userGenes);
      const { engine } = portfolio.cycle;
      let compared = 0;
      for (const [day, step] of panel(securities, 40, seed).entries()) {
        if (day === 30) portfolio.configure({ population: { positionStep: 0.07 } });
        portfolio.step(step);
        const warm = engine.securities.filter(({ symbol, inputs }) => step[symbol] && inputs.bar >= WARM_UP);
        for (const security of warm) {
          const { evolution, votes } = engine.started;
          const { genome } = evolution.population.columns;
          const { inputs } = security;
          inputs.peers = peersOf(
            inputs,
            warm.map((one) => one.inputs),
          );
          const desiredPosition = new Float64Array(genome.length);
          new ReferenceEvaluator(evolution.graph, inputs).advise({ genome, desiredPosition, advisedLimit: [] });
          const { positions } = votes.sheets[engine.securities.indexOf(security)];
          const differing = desiredPosition.findIndex(
            (position, slot) => !(Math.abs(64 * position - positions[slot]) < 0.5001),
          );
          expect(differing, `${security.symbol} at bar ${day + 1}`).toBe(-1);
          compared++;
        }
      }
      expect(compared).toBeGreaterThan(20 * securities);
    }),
    { numRuns: 20, seed: 1 },
  );
});

it('never calls back for a built-in gene', () => {
  const portfolio = portfolioOf(5, {
    genome: { genes: { ...ALL_GENES, lead: 3, groupmove: 3, rank: 3, riskrank: 3 } },
  });
  const steps = panel(5, 60);
  for (const step of steps.slice(0, WARM_UP)) portfolio.step(step);
  const callGene = vi.spyOn(portfolio.cycle.engine.started.evolution.graph.kernel.host, 'callGene');
  for (const step of steps.slice(WARM_UP)) portfolio.step(step);
  expect(callGene).not.toHaveBeenCalled();
});

it("gives a removed security's room to the next, and leaves its tapes readable", () => {
  const portfolio = portfolioOf(2, { evolution: { parentShare: 0 } });
  const { engine } = portfolio.cycle;
  const steps = panel(2, 30);
  for (const step of steps.slice(0, 20)) portfolio.step(step);
  const allocated = [20, 21, 22].map((day) => {
    portfolio.add(
      'NEW',
      steps.slice(0, day).map(({ S1 }) => S1),
    );
    portfolio.step({ ...steps[day], NEW: steps[day].S1 });
    const security = portfolio.cycle.securityOf('NEW');
    portfolio.remove('NEW');
    return { security, bytes: engine.started.evolution.graph.kernel.allocatedBytes };
  });
  expect(allocated.map(({ security }) => security.close)).toEqual([20, 21, 22].map((day) => steps[day].S1.close));
  expect(allocated[2].bytes).toBe(allocated[0].bytes);
});
