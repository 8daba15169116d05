import { AgentColumns } from '../../src/agents/agent-columns.js';
import { Population } from '../../src/agents/population.js';
import { AdaptiveMarketError } from '../../src/core/errors.js';
import { Kernel } from '../../src/core/kernel/kernel.js';
import { BUILT_IN_GENES } from '../../src/genome/gene-set.js';
import { Model } from '../../src/model/model.js';
import { mergeSettings } from '../../src/model/settings.js';
import { smallSettings } from './snapshots.js';

export const ALL_GENES = Object.fromEntries(BUILT_IN_GENES.map(({ name }) => [name, true]));

/** A gene selection with these genes on and all others off. */
export const onlyGenes = (...names) =>
  Object.fromEntries(BUILT_IN_GENES.map(({ name }) => [name, names.includes(name)]));

/** A model of 60 agents that starts at bar 20 and breeds from bar 35, with `changes` laid over that group by group. */
export const smallModel = (changes = {}, extensions = {}) =>
  new Model(mergeSettings(smallSettings(), changes), extensions);

export const agentsOf = (model) =>
  Array.from({ length: model.settings.population.size }, (_, slot) => model.agent(slot));

/** "CODE: message" of the library's error that `action` throws. Any other error passes through. */
export function refusal(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof AdaptiveMarketError) return `${error.code}: ${error.message}`;
    throw error;
  }
  return 'nothing was thrown';
}

/** Agents born at bar 1, each given as { cash, shares }. */
export function populationOf(holdings, { price = 100, minAge = 5 } = {}) {
  const kernel = new Kernel();
  const population = new Population(kernel, new AgentColumns(kernel, holdings.length));
  population.moveTo(1, price, minAge);
  for (const [slot, { cash, shares }] of holdings.entries())
    population.settle(slot, 0, 0, cash + shares * price, shares);
  return population;
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;

export function deviation(values) {
  const centre = mean(values);
  return Math.sqrt(sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1));
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const shareOf = (values, holds) => values.filter(holds).length / values.length;
