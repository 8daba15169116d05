import * as z from 'zod/mini';
import { integer, withDefault } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import type { ForecastSource } from '../../forecast/forecast-sources.js';
import type { GeneInputs } from '../../genome/inputs/gene-inputs.js';
import { AT_MARKET } from '../../virtual-market/order-list.js';
import type { AgentEngine } from '../agent-engine.js';
import type { Evolution } from '../evolution.js';
import type { MarketRound } from '../market-round.js';
import type { PortfolioEngine } from '../portfolio/portfolio-engine.js';
import type { Security } from '../portfolio/security.js';
import { phrase } from './phrase.js';
import { Simplifier } from './simplifier.js';

/** How much of the explanation to give. */
export interface ExplainOptions {
  /** The most rules to list. Default: 5. */
  count?: number;
}

/** One rule's part in a forecast. Agents whose rules read the same once simplified count as one. */
export interface ExplainedRule {
  /** The rule, simplified and in words. In a long one, the deepest parts are shown as "…". */
  text: string;
  /** Its share of all that pushes the forecast up or down, as a fraction. */
  weight: number;
  /** Which way it pushes. In a consensus this can be against the rule's own words: a reliably wrong rule is voted against. */
  direction: 'up' | 'down';
  /** How many agents have it. */
  agents: number;
  /** The slot of the one that weighs most, for `model.agent(slot)`. */
  slot: number;
}

/** What the present forecast rests on. */
export interface Explanation {
  /** With `consensus`, a rule weighs by its part in the vote. Otherwise it weighs by the shares that its agents ordered. */
  source: ForecastSource;
  /** The rules that weigh most, heaviest first. */
  rules: ExplainedRule[];
  /** With `consensus`: the recent mean return per bar, as a fraction, to which the vote is added. */
  drift: number | undefined;
}

/** Lighter agents than these count in the total, but their rules are not read. */
const MOST_AGENTS_READ = 2000;

const explainOptions = z.strictObject({ count: withDefault(integer({ min: 1, max: 1000 }), 5) });

/**
 * By slot: the shares ordered, counted as up for a limit above the close and as down for one below, since a price is found
 * among the limits. Any other order counts by its side. One whose agent has since been replaced is left out.
 */
function orderedShares(
  { population, orders, scale }: MarketRound,
  isFirstBar: boolean,
  group: Set<number> | undefined,
): Float64Array {
  const shares = new Float64Array(population.size);
  const close = scale.toTicks(population.price);
  for (const [order, slot] of orders.owners.subarray(0, orders.count).entries()) {
    if ((!isFirstBar && population.age(slot) === 0) || (group && !group.has(slot))) continue;
    const [limit, quantity] = [orders.limits[order], orders.quantities[order]];
    shares[slot] = limit === AT_MARKET || limit === close ? quantity : Math.sign(limit - close) * Math.abs(quantity);
  }
  return shares;
}

function countOf(options: ExplainOptions = {}): number {
  return validate(explainOptions, options, { code: 'CONFIG_INVALID', unknownCode: 'CONFIG_UNKNOWN', noun: 'option' })
    .count;
}

export function explainForecast(
  { started, inputs, record, fixedRule }: AgentEngine,
  source: ForecastSource,
  options?: ExplainOptions,
): Explanation | undefined {
  const count = countOf(options);
  if (!started || fixedRule) return undefined;
  const { at, evolution, market } = started;
  const vote = source === 'consensus' ? evolution.vote : undefined;
  const pushes =
    vote?.contributions() ??
    orderedShares(market, at.bar === inputs.bar, source === 'bestAgents' ? evolution.bestAgents() : undefined);
  const rules = heaviestRules(evolution, inputs, pushes, vote !== undefined, count, record.customNames);
  return {
    source,
    rules,
    drift: vote && (record.columns.drift.at(inputs.bar) || vote.drift * inputs.real.recentVolatility()),
  };
}

/** The same for one of a portfolio's securities; undefined while it has no forecast. */
export function explainScore(
  engine: PortfolioEngine,
  security: Security,
  options?: ExplainOptions,
): Explanation | undefined {
  const count = countOf(options);
  const pushes = engine.contributionsTo(security);
  if (!engine.started || !pushes) return undefined;
  const rules = heaviestRules(engine.started.evolution, security.inputs, pushes, true, count);
  return { source: 'consensus', rules, drift: engine.drift * security.risk.volatility };
}

function heaviestRules(
  { graph, population }: Evolution,
  inputs: GeneInputs,
  pushes: Float64Array,
  isVote: boolean,
  count: number,
  inputNames?: readonly string[],
): ExplainedRule[] {
  const total = pushes.reduce((sum, push) => sum + Math.abs(push), 0);
  const heaviest = [...pushes.keys()]
    .filter((slot) => pushes[slot] !== 0)
    .sort((one, other) => Math.abs(pushes[other]) - Math.abs(pushes[one]))
    .slice(0, MOST_AGENTS_READ);

  const simplifier = new Simplifier(graph, inputs);
  const rules = new Map<string, ExplainedRule>();
  for (const slot of heaviest) {
    const advice = simplifier.simplify(population.columns.genome[slot]);
    // A limit price plays no part in a vote.
    const term = isVote ? simplifier.positionOf(advice) : advice;
    const direction = pushes[slot] > 0 ? 'up' : 'down';
    const key = `${term.id} ${direction}`;
    const rule = rules.get(key) ?? {
      text: phrase(
        term,
        inputs.custom.map((_, index) => inputNames?.[index] ?? `input ${index + 1}`),
      ),
      weight: 0,
      direction,
      agents: 0,
      slot,
    };
    rule.weight += Math.abs(pushes[slot]) / total;
    rule.agents++;
    rules.set(key, rule);
  }
  return [...rules.values()].sort((one, other) => other.weight - one.weight).slice(0, count);
}
