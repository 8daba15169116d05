import type { Command } from 'commander';
import { MOST_BARS_AHEAD } from '../forecast/outlook/outlook.js';
import { Ensemble } from '../model/ensemble.js';
import type { Forecaster } from '../model/forecaster.js';
import { Model } from '../model/model.js';
import type { Portfolio } from '../model/portfolio/portfolio.js';
import { ordersTable } from '../report/figures/orders-table.js';
import { factorTables, testsTable } from '../report/figures/portfolio-tables.js';
import { portfolioStanding } from '../report/standing-of.js';
import { formatExplanation } from '../report/text/format-explanation.js';
import { formatOverview } from '../report/text/format-overview.js';
import { formatOutlook, formatPortfolio, tableText } from '../report/text/format-portfolio.js';
import { wrap } from '../report/text/wrap.js';
import { judge } from '../verdict/compute-verdict.js';
import { judgePortfolio } from '../verdict/portfolio/compute-portfolio-verdict.js';
import type { OwnOrders } from './account.js';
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
  ahead?: number;
}

/** What a command knows besides the model. Each field is a key of the JSON. */
export interface Answer extends Partial<OwnOrders> {
  isTradeDue: boolean;
  /** The date on which a trade last fell due, if that is the last bar's or one of an update's new bars'. */
  tradeDueOn: string | null;
  newBars?: number;
}

function outlookAhead<Result>(model: { outlook(bars: number): Result | undefined }, { ahead }: SummaryFlags) {
  if (ahead === undefined) return undefined;
  const outlook = model.outlook(ahead);
  return outlook ? { bars: ahead, ...outlook } : null;
}

/** An account that holds nothing yet has no reason to wait. */
export function planOf({ orders, account, tradeDueOn }: Partial<Answer>) {
  if (!orders || !account) return undefined;
  const isTradeDue = Boolean(tradeDueOn) || !Object.values(account.holdings).some(Boolean);
  return { orders, cash: account.cashAfter, isTradeDue };
}

/** The orders and the outlook, if they are asked for. */
function formatExtras(model: Forecaster | Portfolio, { ahead }: SummaryFlags, answer: Partial<Answer>): string[] {
  const plan = planOf(answer);
  const table = plan && ordersTable(plan, plan.isTradeDue);
  return [
    ...(table ? [table.head ? tableText(table) : wrap(table.note ?? '')] : []),
    ...(ahead === undefined ? [] : [formatOutlook(model, ahead)]),
  ];
}

export function addSummaryOptions(command: Command): Command {
  return command
    .option('--json', 'Print JSON.')
    .option('--overview', 'Print all the statistics: the tests, and returns, risk and trades.')
    .option(
      '--explain',
      'Also print the rules that weigh most in the forecast, or in the highest score of a portfolio.',
    )
    .option(
      '--ahead <bars>',
      'Also print the return and risk to expect so many bars ahead, such as 21.',
      wholeNumber(1, MOST_BARS_AHEAD),
    )
    .option('--trials <count>', 'How many you tried to arrive at this one. Default: 1.', wholeNumber(1));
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
  more: Partial<Answer> = {},
): void {
  const explanations = flags.explain ? explanationsOf(model) : undefined;
  const options = { trials: flags.trials };
  // The signal was told when its bar came. Told again, it would be ordered twice.
  const told = more.newBars === 0 || flags.follow ? { signal: null } : {};
  if (flags.json) {
    const summary = { ...summarize(model, options), outlook: outlookAhead(model, flags), explanations };
    print(JSON.stringify({ ...summary, ...more, ...told }, null, flags.follow ? 0 : 2));
    return;
  }
  const verdict = flags.overview || more.newBars === undefined ? model.verdict(options) : undefined;
  const standing = { ...outlookOf(model), ...more, ...told };
  const parts = [
    formatAnswer(model, standing, verdict ?? judge(model.verdictView, options), formatExtras(model, flags, more)),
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

export function printPortfolio(portfolio: Portfolio, flags: SummaryFlags, more: Answer): void {
  const { isTradeDue, tradeDueOn, orders, newBars } = more;
  const explanations = flags.explain ? explanationsOfHighest(portfolio) : undefined;
  // An update gives only the answer, unless it is asked for more.
  const isBrief = newBars !== undefined && !flags.overview && !flags.json;
  const { details, ...judgement } = judgePortfolio(portfolio.cycle.verdictView, { trials: flags.trials }, isBrief);
  const verdict = { ...judgement, ...(isBrief ? { evidence: null, notes: [] } : details()) };
  const { preset, seed } = portfolio.settings;
  const summary = { ...portfolioStanding(portfolio), preset, seed, verdict, explanations, ...more };
  if (flags.json) {
    print(JSON.stringify({ ...summary, outlook: outlookAhead(portfolio, flags) }, null, 2));
    return;
  }
  const remarks = [
    tradeDueOn && !isTradeDue && `That trade fell due on ${tradeDueOn}. If you have made it, there is nothing to do.`,
    !orders && newBars === undefined && 'For the orders, add --holdings FILE or --cash AMOUNT.',
  ].flatMap((text) => (text ? [wrap(text)] : []));
  const evidence = flags.overview ? verdict.evidence : null;
  const tables = evidence ? [testsTable(evidence), ...(summary.hasFixedRule ? [] : factorTables(evidence))] : [];
  const parts = [
    formatPortfolio({ ...summary, isTradeDue: tradeDueOn !== null }, [
      ...remarks,
      ...formatExtras(portfolio, flags, more),
    ]),
    ...(explanations ?? []).map((one) => `${one.symbol} has the highest score.\n${formatExplanation(one)}`),
    ...tables.map(tableText),
    ...(flags.overview ? [formatOverview(portfolio.performance())] : []),
  ];
  print(parts.join('\n\n'));
}
