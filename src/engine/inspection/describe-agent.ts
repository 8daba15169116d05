import { FULL } from '../../agents/regression/track-record.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { showValue } from '../../core/validate.js';
import { printRule, type Rule, ruleOf } from '../../genome/rule.js';
import type { AgentEngine } from '../agent-engine.js';
import type { Evolution } from '../evolution.js';
import type { PortfolioEngine } from '../portfolio/portfolio-engine.js';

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

/** One of a portfolio's agents, which have no accounts of their own. A copy. */
export interface PortfolioAgent
  extends Pick<Agent, 'slot' | 'age' | 'generation' | 'offspring' | 'genomeSize' | 'genomeDepth' | 'rule' | 'tree'> {
  /** The log odds that its rule has an effect. The adult with the lowest makes way for a newborn. Undefined if its position never varies. */
  skill: number | undefined;
  /** By symbol: the position that its rule asked for at that security's last bar, from −1 to 1; undefined during its warm-up. */
  positions: Record<string, number | undefined>;
}

const orUndefined = (value: number) => (Number.isFinite(value) ? value : undefined);

function checkStarted<Started>(started: Started | undefined): Started {
  if (started) return started;
  const message = 'There are no agents until the warm-up is over. Give the model more bars.';
  throw new AdaptiveMarketError('MODEL_WARMING_UP', message);
}

/** What agents of both kinds have. */
function describeRule({ population, graph }: Evolution, slot: number, inputNames: readonly string[] | undefined) {
  if (!(Number.isInteger(slot) && slot >= 0 && slot < population.size)) {
    throw new AdaptiveMarketError(
      'MODEL_NO_SUCH_AGENT',
      `There is no agent in slot ${showValue(slot)}. Slots run from 0 to ${population.size - 1}.`,
    );
  }
  const { genome, generation, offspring } = population.columns;
  const tree = ruleOf(graph, genome[slot], inputNames);
  return {
    life: { slot, age: population.age(slot), generation: generation[slot], offspring: offspring[slot] },
    rule: { genomeSize: graph.size(genome[slot]), genomeDepth: graph.depth(genome[slot]), rule: printRule(tree), tree },
  };
}

export function describeAgent({ started, view }: AgentEngine, slot: number): Agent {
  const { evolution, at } = checkStarted(started);
  const population = checkStarted(view.population);
  const { life, rule } = describeRule(evolution, slot, view.customNames);
  const hasAsked = life.age > 0 || at.bar === view.lastBar;
  return {
    ...life,
    cash: population.cash(slot),
    shares: population.shares(slot),
    wealth: population.wealth(slot),
    initialWealth: population.initialWealth(slot),
    position: orUndefined(population.position(slot)),
    desiredPosition: hasAsked ? evolution.population.columns.desiredPosition[slot] : undefined,
    transactions: population.transactions(slot),
    breedingFitness: orUndefined(population.breedingFitness(slot)),
    replacementFitness: orUndefined(population.replacementFitness(slot)),
    skill: orUndefined(population.skill(slot)),
    ...rule,
  };
}

export function describePortfolioAgent(
  { started, securities, inputNames }: PortfolioEngine,
  slot: number,
): PortfolioAgent {
  const { evolution, votes } = checkStarted(started);
  const { life, rule } = describeRule(evolution, slot, inputNames);
  const positions = securities.map(({ symbol, score }, index) => [
    symbol,
    Number.isNaN(score) ? undefined : votes.sheets[index].positions[slot] / FULL,
  ]);
  return {
    ...life,
    skill: orUndefined(votes.regression.logOdds[slot]),
    positions: Object.fromEntries(positions),
    ...rule,
  };
}
