import { expect, it } from 'vitest';
import { Ballot } from '../../../src/agents/consensus/ballot.js';
import { Kernel } from '../../../src/core/kernel/kernel.js';
import { RandomStream } from '../../../src/core/random-stream.js';
import { sum, times } from '../../support/engine.js';

it('follows its formulas, for a population that does not fill the last vector', () => {
  const [size, memory] = [7, 50];
  const kernel = new Kernel();
  const [calls, priors] = times(2, () => kernel.allocate(Float32Array, size));
  const sums = kernel.allocate(Float64Array, 2);
  const ballot = new Ballot(kernel, calls, 0.5);
  const agents = times(size, (slot) => ({ slot, prior: 1 + slot, weight: 0.5 * (1 + slot), product: 0, square: 0 }));
  for (const { slot, prior } of agents) {
    priors[slot] = prior;
    ballot.admit(slot, prior);
  }
  const random = new RandomStream(1, 'ballot');
  const estimateOf = ({ slot, product, square }) => (calls[slot] * product) / (square + 30);

  for (let bar = 0; bar < 120; bar++) {
    calls.set(times(size, () => 2 * random.uniform() - 1));
    const outcome = -0.8 * calls[2] + 0.5 * random.normal();
    const vote = sum(agents.map((agent) => agent.weight * estimateOf(agent))) / sum(agents.map(({ weight }) => weight));
    sums.fill(0);
    ballot.count(sums);
    expect(sums[0] / sums[1]).toBeCloseTo(vote, 2);

    ballot.learn(outcome, vote, memory, priors);
    for (const agent of agents) {
      const likelihoodRatio = Math.exp(((outcome - vote) ** 2 - (outcome - estimateOf(agent)) ** 2) / 2);
      agent.weight = 0.9998 * agent.weight * likelihoodRatio + 0.00005 * 0.5 * agent.prior;
      agent.product = agent.product * (1 - 1 / memory) + calls[agent.slot] * outcome;
      agent.square = agent.square * (1 - 1 / memory) + calls[agent.slot] ** 2;
    }
  }
  for (const { slot, weight } of agents) expect(ballot.weights[slot] / weight).toBeCloseTo(1, 1);
  expect(ballot.weights[2]).toBeGreaterThan(0.75 * sum([...ballot.weights]));
  expect(ballot.products[2]).toBeLessThan(0);
});
