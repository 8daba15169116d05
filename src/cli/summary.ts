import type { Command } from 'commander';
import { Ensemble } from '../model/ensemble.js';
import type { Forecaster } from '../model/forecaster.js';
import { Model } from '../model/model.js';
import type { Portfolio } from '../model/portfolio/portfolio.js';
import { portfolioStanding } from '../report/portfolio-standing.js';
import { formatExplanation } from '../report/text/format-explanation.js';
import { formatOverview } from '../report/text/format-overview.js';
import { formatPortfolio } from '../report/text/format-portfolio.js';
import { judge } from '../verdict/compute-verdict.js';
import { formatAnswer, formatStatistics } from './format-summary.js';
import { wholeNumber } from './settings-options.js';
import { outlookOf, summarize } from './summarize.js';
import { print } from './terminal.js';

/** What `addSummaryOptions` adds to a command's options. */
export interface SummaryFlags {
  json?: boolean;
  overview?: boolean;
  explain?: boolean;
  trials?: number;
}

export function addSummaryOptions(command: Command): Command {
  return command
    .option('--json', 'Print JSON.')
    .option('--overview', 'Print all the statistics: the tests, and returns, risk and trades.')
    .option('--explain', 'Also print the rules that weigh most in the forecast; for an ensemble, in each member.')
    .option('--trials <count>', 'How many models you tried to arrive at this one. Default: 1.', wholeNumber(1));
}

function explanationsOf(model: Forecaster) {
  const models = model instanceof Ensemble ? model.members : [model].filter((one) => one instanceof Model);
  return models.flatMap((one) => {
    const explanation = one.explain();
    return explanation ? [{ seed: one.seed, ...explanation }] : [];
  });
}

/** An update gives only the answer, unless it is asked for more. `more` adds keys to the JSON. When following, it takes one line, as each bar did. */
export function printSummary(
  model: Forecaster,
  flags: SummaryFlags & { follow?: boolean },
  more: { newBars?: number } = {},
): void {
  const explanations = flags.explain ? explanationsOf(model) : undefined;
  const options = { trials: flags.trials };
  // The signal was told when its bar came. Told again, it would be ordered twice.
  const told = more.newBars === 0 || flags.follow ? { signal: null } : {};
  if (flags.json) {
    print(JSON.stringify({ ...summarize(model, options), explanations, ...more, ...told }, null, flags.follow ? 0 : 2));
    return;
  }
  const verdict = flags.overview || more.newBars === undefined ? model.verdict(options) : undefined;
  const parts = [
    formatAnswer(model, { ...outlookOf(model), ...more, ...told }, verdict ?? judge(model.verdictView, options)),
    ...(explanations ?? []).map(formatExplanation),
    ...(verdict ? [formatStatistics(model, verdict)] : []),
    ...(flags.overview ? [formatOverview(model.performance())] : []),
  ];
  print(parts.join('\n\n'));
}

/** The rules behind the highest score. */
function explanationsOfHighest(portfolio: Portfolio) {
  const [symbol] = Object.entries(portfolio.latest.securities)
    .flatMap(([symbol, { score }]) => (score === undefined ? [] : [{ symbol, score }]))
    .sort((one, other) => other.score - one.score)
    .map((security) => security.symbol);
  const explanation = symbol !== undefined && portfolio.explain(symbol);
  return explanation ? [{ symbol, seed: portfolio.seed, ...explanation }] : [];
}

export function printPortfolio(portfolio: Portfolio, flags: SummaryFlags, more: { newBars?: number } = {}): void {
  const explanations = flags.explain ? explanationsOfHighest(portfolio) : undefined;
  const summary = {
    ...portfolioStanding(portfolio),
    preset: portfolio.settings.preset,
    seed: portfolio.seed,
    verdict: portfolio.verdict({ trials: flags.trials }),
    explanations,
    ...more,
  };
  if (flags.json) print(JSON.stringify(summary, null, 2));
  else {
    const rules = (explanations ?? []).map((one) => `${one.symbol} has the highest score.\n${formatExplanation(one)}`);
    // An update gives only the answer, unless it is asked for more.
    const isBrief = more.newBars !== undefined && !flags.overview;
    const verdict = isBrief ? { ...summary.verdict, evidence: null, notes: [] } : summary.verdict;
    print([formatPortfolio({ ...summary, verdict }), ...rules].join('\n\n'));
  }
}
