import { AdaptiveMarketError } from '../../core/errors.js';
import { showValue } from '../../core/validate.js';
import { printRule, type Rule, ruleOf } from '../../genome/rule.js';
import type { AgentEngine } from '../agent-engine.js';

/** One agent as it stands. A copy: changing it changes nothing in the model. */
export interface Agent {
  /** Its place in the population, from 0. A newborn takes the slot of the agent that it replaces. */
  slot: number;
  /** Bars since its birth. */
  age: number;
  /** 0 for a random rule; otherwise one more than the later of its parents. */
  generation: number;
  /** The children that it has had. */
  offspring: number;
  /** In the security's currency. */
  cash: number;
  /** Below 0 when short. */
  shares: number;
  /** Cash plus shares at the last real close. */
  wealth: number;
  /** Its wealth at birth. */
  initialWealth: number;
  /** The value of its shares as a fraction of wealth; undefined when it has no wealth left. */
  position: number | undefined;
  /** The position that its rule asked for at the last bar; undefined for a newborn. */
  desiredPosition: number | undefined;
  /** Its fills so far. A switch between long and short counts as two. */
  transactions: number;
  /** The return of its smoothed wealth over the breeding age; undefined while it is younger. */
  breedingFitness: number | undefined;
  /** The return per bar of its smoothed wealth since birth; undefined for a newborn. */
  replacementFitness: number | undefined;
  /** The natural logarithm of its weight in the consensus, where a newborn has about 0. Only while the consensus is worked out. */
  skill: number | undefined;
  /** The nodes in its rule. */
  genomeSize: number;
  /** The levels in its rule. */
  genomeDepth: number;
  /** Its rule as an s-expression. */
  rule: string;
  /** Its rule as a tree. */
  tree: Rule;
}

const orUndefined = (value: number) => (Number.isFinite(value) ? value : undefined);

export function describeAgent({ started, view }: AgentEngine, slot: number): Agent {
  const { population } = view;
  if (!started || !population) {
    throw new AdaptiveMarketError(
      'MODEL_WARMING_UP',
      'There are no agents until the warm-up is over. Give the model more bars.',
    );
  }
  if (!(Number.isInteger(slot) && slot >= 0 && slot < population.size)) {
    throw new AdaptiveMarketError(
      'MODEL_NO_SUCH_AGENT',
      `There is no agent in slot ${showValue(slot)}. Slots run from 0 to ${population.size - 1}.`,
    );
  }
  const { genome, desiredPosition } = started.evolution.population.columns;
  const tree = ruleOf(started.evolution.graph, genome[slot], view.customNames);
  const age = population.age(slot);
  return {
    slot,
    age,
    generation: population.generation(slot),
    offspring: population.offspring(slot),
    cash: population.cash(slot),
    shares: population.shares(slot),
    wealth: population.wealth(slot),
    initialWealth: population.initialWealth(slot),
    position: orUndefined(population.position(slot)),
    desiredPosition: age > 0 || started.at.bar === view.lastBar ? desiredPosition[slot] : undefined,
    transactions: population.transactions(slot),
    breedingFitness: orUndefined(population.breedingFitness(slot)),
    replacementFitness: orUndefined(population.replacementFitness(slot)),
    skill: orUndefined(population.skill(slot)),
    genomeSize: population.genomeSize(slot),
    genomeDepth: population.genomeDepth(slot),
    rule: printRule(tree),
    tree,
  };
}
