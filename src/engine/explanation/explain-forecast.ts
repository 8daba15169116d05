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
import type { EngineSettings } from '../settings.js';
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
  /** The slot of the one that weighs most, for `agent(slot)`. The fields that follow are of that agent. */
  slot: number;
  /** Bars since its birth. */
  age: number;
  /** 0 for a rule that was not bred; otherwise one more than the later of its parents. */
  generation: number;
  /** Its parents that are still alive, with their rules in words. Known only with the fitness `regression`. */
  parents: { slot: number; text: string }[] | undefined;
  /** Why it is kept. Only with the fitness `regression`: otherwise see its wealth and skill in `agent(slot)`. */
  trackRecord:
    | {
        /** The outcomes that it is judged on, over all securities. A bred rule is also judged on its parents' past. */
        outcomes: number;
        /** The standard deviations of return that a full position has been worth, beyond the other rules and any prior. */
        effect: number;
        /** That in standard errors. The best of many rules reaches 3 by luck. */
        tStatistic: number;
        /** Only for one of `genome.priors`: the yearly Sharpe ratio that it started with. */
        priorSharpe: number | undefined;
      }
    | undefined;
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
  { forecast: { source }, genome }: EngineSettings,
  options?: ExplainOptions,
): Explanation | undefined {
  const count = countOf(options);
  if (!started || fixedRule) return undefined;
  const { at, evolution, market } = started;
  const vote = source === 'consensus' ? evolution.vote : undefined;
  const pushes =
    vote?.contributions() ??
    orderedShares(market, at.bar === inputs.bar, source === 'bestAgents' ? evolution.bestAgents() : undefined);
  const reading = {
    evolution,
    inputs,
    inputNames: record.customNames,
    priors: genome.priors,
    isVote: vote !== undefined,
  };
  const rules = heaviestRules(reading, pushes, count);
  return {
    source,
    rules,
    drift: vote && (record.columns.drift.at(inputs.bar) || vote.drift * inputs.real.recentVolatility()),
  };
}

/** The same for one of a portfolio's securities, by default that with the highest score; undefined while it has no forecast. */
export function explainScore(
  engine: PortfolioEngine,
  chosen: Security | undefined,
  { genome }: EngineSettings,
  options?: ExplainOptions,
): Explanation | undefined {
  const count = countOf(options);
  const { started, securities, inputNames } = engine;
  const security =
    chosen ?? securities.filter(({ score }) => !Number.isNaN(score)).sort((one, other) => other.score - one.score)[0];
  const pushes = security && engine.contributionsTo(security);
  if (!started || !pushes) return undefined;
  const reading = {
    evolution: started.evolution,
    inputs: security.inputs,
    inputNames,
    priors: genome.priors,
    isVote: true,
  };
  return { source: 'consensus', rules: heaviestRules(reading, pushes, count), drift: security.drift };
}

/** What it takes to read the agents' rules. */
interface Reading {
  readonly evolution: Evolution;
  readonly inputs: GeneInputs;
  readonly inputNames: readonly string[] | undefined;
  readonly priors: EngineSettings['genome']['priors'];
  readonly isVote: boolean;
}

function trackRecordOf({ evolution, priors }: Reading, slot: number): ExplainedRule['trackRecord'] {
  if (!evolution.regression) return undefined;
  const { rows, effect, tStatistic } = evolution.regression.votes.regression.standingOf(slot);
  return { outcomes: rows, effect, tStatistic, priorSharpe: priors?.[slot]?.sharpe };
}

function ruleReader({ evolution: { graph, population }, inputs, inputNames, isVote }: Omit<Reading, 'priors'>) {
  const simplifier = new Simplifier(graph, inputs);
  const termOf = (slot: number) => {
    const advice = simplifier.simplify(population.columns.genome[slot]);
    // A limit price plays no part in a vote.
    return isVote ? simplifier.positionOf(advice) : advice;
  };
  const names = inputs.custom.map((_, index) => inputNames?.[index] ?? `input ${index + 1}`);
  const textOf = (slot: number) => phrase(termOf(slot), names);
  return { termOf, textOf };
}

/** One agent's rule as `explain` would give it; undefined during warm-up. */
export function ruleInWords(
  { started, inputs, record }: AgentEngine,
  isVote: boolean,
  slot: number,
): string | undefined {
  return (
    started && ruleReader({ evolution: started.evolution, inputs, inputNames: record.customNames, isVote }).textOf(slot)
  );
}

function heaviestRules(reading: Reading, pushes: Float64Array, count: number): ExplainedRule[] {
  const { population, regression } = reading.evolution;
  const { termOf, textOf } = ruleReader(reading);

  const total = pushes.reduce((sum, push) => sum + Math.abs(push), 0);
  const heaviest = [...pushes.keys()]
    .filter((slot) => pushes[slot] !== 0)
    .sort((one, other) => Math.abs(pushes[other]) - Math.abs(pushes[one]))
    .slice(0, MOST_AGENTS_READ);
  const alike = new Map<string, Pick<ExplainedRule, 'weight' | 'direction' | 'agents' | 'slot'>>();
  for (const slot of heaviest) {
    const direction = pushes[slot] > 0 ? 'up' : 'down';
    const key = `${termOf(slot).id} ${direction}`;
    const rule = alike.get(key) ?? { weight: 0, direction, agents: 0, slot };
    rule.weight += Math.abs(pushes[slot]) / total;
    rule.agents++;
    alike.set(key, rule);
  }
  const listed = [...alike.values()].sort((one, other) => other.weight - one.weight).slice(0, count);
  return listed.map((rule) => ({
    text: textOf(rule.slot),
    ...rule,
    age: population.age(rule.slot),
    generation: population.columns.generation[rule.slot],
    parents: regression?.recruiter.parentsOf(rule.slot).map((slot) => ({ slot, text: textOf(slot) })),
    trackRecord: trackRecordOf(reading, rule.slot),
  }));
}
