import type { Verdict } from '../../verdict/verdict.js';
import type { Headline } from '../headline.js';
import { cautionHeadline } from './glance.js';
import { describeStaying } from './payoff.js';

/** Results of an earlier release may lack either part. */
interface Run {
  verdict?: Pick<Verdict, 'finding' | 'sentence' | 'cautions' | 'trials'>;
  headline?: Headline;
}

/** Each distinct text and how often it comes, the commonest first. */
export function tally(texts: readonly string[]): [text: string, count: number][] {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].sort(([, one], [, other]) => other - one);
}

/** Such as "All 3 runs simply held", or "1 of 3 runs beat holding" and "2 of 3 runs trailed holding". */
export function describePayoffs(runs: readonly Run[]): string[] {
  const outcomes = runs.flatMap(({ headline }) => {
    if (!headline?.payoff) return [];
    const { outcome, benchmark, isByRisk } = headline.payoff;
    const phrases = {
      same: describeStaying(benchmark),
      ahead: `beat ${benchmark}${isByRisk ? ' only by taking more risk' : ''}`,
      behind: `trailed ${benchmark}`,
      withinLuck: `ended within luck of ${benchmark}`,
    };
    return [phrases[outcome]];
  });
  const { length } = runs;
  const subject = (count: number) => (length === 1 ? 'It' : `${count < length ? `${count} of` : 'All'} ${length} runs`);
  return tally(outcomes).map(([phrase, count]) => `${subject(count)} ${phrase}`);
}

/** One run's sentence. Of several: whether they paid, how many have shown skill, and their cautions. */
export function describeRuns(runs: readonly Run[]): string | undefined {
  const verdicts = runs.flatMap(({ verdict }) => verdict ?? []);
  if (verdicts.length < 2) return verdicts[0]?.sentence;
  const countOf = (finding: Verdict['finding']) => verdicts.filter((verdict) => verdict.finding === finding).length;
  const skill = [
    `The forecasts show skill in ${countOf('skill')} of ${verdicts.length} runs, given ${verdicts[0].trials} trials`,
    ...(countOf('fadedSkill') > 0 ? [`it has faded in ${countOf('fadedSkill')}`] : []),
    ...(countOf('tooFewBars') > 0 ? [`it is too early to tell in ${countOf('tooFewBars')}`] : []),
  ];
  const cautions = tally(verdicts.flatMap(({ cautions }) => cautions.map(cautionHeadline))).map(
    ([headline, count]) => `Caution in ${count}: ${headline.replace(/\.$/, '')}`,
  );
  return `${[describePayoffs(runs).join('; '), skill.join('; '), ...cautions].filter(Boolean).join('. ')}.`;
}
