import { percent } from '../../core/number-format.js';
import type { Explanation } from '../../engine/explanation/explain-forecast.js';
import { labelled, wrap } from './wrap.js';

const BASIS = {
  consensus: 'their part in the vote',
  virtualMarket: 'the shares that their agents ordered',
  bestAgents: 'the shares that the best agents ordered',
};

/** The rules behind the forecast of one seed, as a table for a terminal. */
export function formatExplanation({ seed, source, rules }: Explanation & { seed: number }): string {
  const rows = rules.map(({ weight, direction, agents, text }) => [
    [percent(weight).padStart(6), direction.padEnd(6), String(agents).padStart(6)].join('  '),
    text,
  ]);
  return [
    wrap(`The rules that weigh most (seed ${seed}), by ${BASIS[source]}`),
    labelled([['Weight  Pushes  Agents', 'Rule'], ...rows]),
  ].join('\n');
}
