// The presets beside their rivals on real quotes: the mean and spread over seeds of what the verdict reports.
// Usage: npx tsx bench/markets.ts [--seeds N] [quote files]
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { mean, sampleStandardDeviation } from 'simple-statistics';
import { Model, type Verdict } from '../src/index.js';
import { readQuotes } from '../src/node/files/quotes/read-quotes.js';
import { SP500_FILE } from './support/real-bars.js';
import { printTable } from './support/report.js';

type Evidence = NonNullable<Verdict['evidence']>;
type Outcomes = Evidence['periods'][number]['contenders'];

const PRESETS = ['classic', 'consensus', 'trader'] as const;
const RIVALS = ['ar1', 'repeatLastMove', 'alwaysLong'] as const;
const { values, positionals } = parseArgs({
  options: { seeds: { type: 'string', default: '5' } },
  allowPositionals: true,
});
const seeds = Array.from({ length: Number(values.seeds) }, (_, index) => 101 + index);

function percent(shares: (number | null)[]): string {
  const known = shares.flatMap((share) => (share === null ? [] : [100 * share]));
  if (known.length < shares.length) return 'n/a';
  return `${mean(known).toFixed(1)}${known.length > 1 ? ` ± ${sampleStandardDeviation(known).toFixed(1)}` : ''}`;
}

for (const file of positionals.length > 0 ? positionals : [SP500_FILE]) {
  const { bars } = await readQuotes(file);
  const verdicts = PRESETS.map((preset) =>
    seeds.map((seed) => {
      const model = new Model({ preset, seed, skipNonPositive: true, simulator: { startBar: 2500 } });
      for (const bar of bars) model.step(bar);
      return model.verdict({ resamples: 100 });
    }),
  );
  const evidence = verdicts.map((runs) => runs.map((verdict) => verdict.evidence as Evidence));
  const [[first]] = evidence;
  const row = (label: string, outcomesOf: (run: Evidence) => Outcomes, figure: 'accuracy' | 'annualReturn') => [
    label,
    ...evidence.map((runs) => percent(runs.map((run) => outcomesOf(run).model[figure]))),
    ...RIVALS.map((rival) => percent([outcomesOf(first)[rival][figure]])),
  ];
  const ownRow = (label: string, cell: (runs: Evidence[], preset: number) => string) => [
    label,
    ...evidence.map(cell),
    '',
    '',
    '',
  ];
  printTable([
    [`${basename(file)}, ${first.from} to ${first.to}`, ...PRESETS, 'AR(1)', 'Last move', 'Hold'],
    row('Right, %', (run) => run.contenders, 'accuracy'),
    row('Return, % a year', (run) => run.contenders, 'annualReturn'),
    ...first.periods.map(({ from, to }, index) =>
      row(`  ${from} to ${to}`, (run) => run.periods[index].contenders, 'annualReturn'),
    ),
    ownRow('Filled a bar late', (runs) => percent(runs.map(({ returnByFill }) => returnByFill.nextClose))),
    ownRow('Findings', (_, preset) => verdicts[preset].map(({ finding }) => finding).join(' ')),
  ]);
}
