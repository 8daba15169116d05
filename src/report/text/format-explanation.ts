import { decimal, percent } from '../../core/number-format.js';
import type { ExplainedRule, Explanation } from '../../engine/explanation/explain-forecast.js';
import { labelled, wrap } from './wrap.js';

const BASIS = {
  consensus: 'their part in the vote',
  virtualMarket: 'the shares that their agents ordered',
  bestAgents: 'the shares that the best agents ordered',
};

/** Why a rule is there: its age, its evidence and its parents. */
export function describePast({ age, generation, parents = [], trackRecord }: ExplainedRule): string {
  const { priorSharpe, tStatistic = 0, outcomes = 0 } = trackRecord ?? {};
  const origin = priorSharpe === undefined ? `generation ${generation}` : `a prior of Sharpe ${priorSharpe}`;
  const evidence = `; t = ${decimal(tStatistic, 1)}${priorSharpe === undefined ? '' : ' beyond it'} on ${decimal(outcomes, 0)} outcomes`;
  const lineage =
    parents.length > 0
      ? `; bred from agent${parents.length > 1 ? 's' : ''} ${parents.map(({ slot }) => slot).join(' and ')}`
      : '';
  return `(age ${decimal(age, 0)}, ${origin}${trackRecord ? evidence : ''}${lineage})`;
}

/** The rules behind the forecast of one seed, as a table for a terminal. */
export function formatExplanation({ seed, source, rules }: Explanation & { seed: number }): string {
  const rows = rules.flatMap((rule) => [
    [
      [percent(rule.weight).padStart(6), rule.direction.padEnd(6), String(rule.agents).padStart(6)].join('  '),
      rule.text,
    ],
    ['', describePast(rule)],
  ]);
  return [
    wrap(`The rules that weigh most (seed ${seed}), by ${BASIS[source]}`),
    labelled([['Weight  Pushes  Agents', 'Rule'], ...rows]),
  ].join('\n');
}
