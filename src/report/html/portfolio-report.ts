import { sum } from 'simple-statistics';
import { wallTimeAt } from '../../dataseries/period.js';
import type { Portfolio } from '../../model/portfolio/portfolio.js';
import { resolvePortfolioSettings } from '../../model/portfolio/settings.js';
import { contendersOf, PORTFOLIO_CONTENDER_NAMES } from '../../verdict/portfolio/contenders.js';
import { PortfolioContest } from '../../verdict/portfolio/portfolio-contest.js';
import type { PortfolioEvidence, PortfolioVerdict } from '../../verdict/portfolio/portfolio-verdict.js';
import { perBar } from '../../verdict/sample.js';
import { asSentence, describeDue } from '../figures/advice.js';
import { decimal, formatDate, percent, signedPercent, words } from '../figures/format.js';
import { type Card, payoffCard, skillCard } from '../figures/glance.js';
import { ordersTable } from '../figures/orders-table.js';
import { securityOutlooksTable } from '../figures/outlook-table.js';
import {
  describeHoldings,
  factorTables,
  holdingsTable,
  periodsTable,
  rivalsTable,
  testsTable,
} from '../figures/portfolio-tables.js';
import { priceJumpWarnings } from '../price-jumps.js';
import { riskShares } from '../risk-shares.js';
import { type PortfolioStanding, portfolioStanding, unlikeSimulator, whyIdle } from '../standing-of.js';
import { type Content, markup } from './markup.js';
import {
  cards,
  FULL_WIDTH,
  figure,
  type Heading,
  noticesSection,
  page,
  remark,
  section,
  table,
  warningsSection,
} from './page.js';
import {
  ordersSection,
  outlookSection,
  performanceSection,
  settingsSection,
  verdictSection,
} from './shared-sections.js';
import { TrackRecord } from './track-record.js';
import { weightsChart, weightsChartHeight } from './weights-chart.js';

const MOST_STRIPS = 100;
const USUAL_SPAN = 21;
const RISK_BARS = 250;
const HOLDING_BASIS = 'Buy-and-hold is here the securities in equal weights, or in your own, kept so at no cost.';

function holdingCard(standing: PortfolioStanding): Card {
  const { cash, isTradeDue, reason } = standing;
  const held = Object.values(standing.securities).flatMap(({ weight }) => weight || []);
  const [least, most] = [Math.min(...held), Math.max(...held)].map((weight) => percent(weight));
  const sizes =
    held.length === 0
      ? ''
      : least === most
        ? `${most} ${held.length > 1 ? 'each' : 'in it'}; `
        : `From ${least} to ${most}; `;
  const detail = `${sizes}${percent(Math.abs(cash))} ${cash < 0 ? 'borrowed' : 'in cash'}. ${reason ? `${asSentence(reason)} ` : ''}${describeDue(isTradeDue)}`;
  return { question: 'What to hold?', answer: describeHoldings(standing), detail, tone: 'neutral' };
}

function rankingOf({ contenders: { portfolio, reversal } }: PortfolioEvidence): [string, string] {
  return [
    `Correlation ${decimal(portfolio.rankCorrelation, 3)}`,
    `one-bar reversal ${decimal(reversal.rankCorrelation, 3)}`,
  ];
}

/** With no account to go by, the orders are those of someone who starts today. */
function firstOrders(portfolio: Portfolio): Content {
  const cash = portfolio.settings.simulator.startCapital;
  const plan = portfolio.orders({ cash });
  return (
    plan.orders.length > 0 &&
    section(
      'Orders',
      remark('For those of your own account, pass --holdings and --cash, or the option orders.'),
      markup`<details><summary>To start with ${decimal(cash, 0)} in cash</summary>${table(ordersTable(plan, true))}</details>`,
    )
  );
}

function weightsOverTime({ cycle: { record } }: Portfolio): Content {
  const { firstBar: fromBar, lastBar: toBar } = record.history;
  const held = [...record.securities].flatMap(([symbol, { weight }]) => {
    const total = perBar(fromBar, toBar, (bar) => Math.abs(weight.at(bar)) || 0).reduce((sum, size) => sum + size, 0);
    return total > 0 ? [{ symbol, weight, total }] : [];
  });
  if (held.length === 0) return section('Weights over time', remark('Nothing has been held yet.'));
  const largest = new Set(held.toSorted((one, other) => other.total - one.total).slice(0, MOST_STRIPS));
  const shown = held.filter((security) => largest.has(security));
  const cut = held.length > MOST_STRIPS ? ` These are the ${MOST_STRIPS} of ${held.length} that were held most.` : '';
  return section(
    'Weights over time',
    remark(`A strip is as thick as the advised weight, averaged where bars are too many to draw.${cut}`),
    figure(FULL_WIDTH, weightsChartHeight(shown.length), (plot) =>
      weightsChart(shown, { ...plot, fromBar, toBar, wallTimeAt: (bar) => wallTimeAt(record, bar) }),
    ),
  );
}

function riskBySecurity(portfolio: Portfolio, { securities }: PortfolioStanding, bars: number): Content {
  const { record } = portfolio.cycle;
  const outlook = portfolio.outlook(bars);
  if (!outlook) return undefined;
  const { firstBar, lastBar } = record.history;
  const fromBar = Math.max(firstBar, lastBar - RISK_BARS);
  const holdings = Object.entries(securities).map(([symbol, { weight }]) => ({
    symbol,
    weight,
    close: record.of(symbol).close,
  }));
  const shares = riskShares(holdings, fromBar, lastBar);
  const { head = [], rows, caption } = securityOutlooksTable(outlook, bars);
  const ahead = new Map(rows.map(([symbol, ...cells]) => [symbol, cells]));
  return section(
    'Risk by security',
    remark(
      `A share of the risk is of the variance that today's weights would have had over the last ${decimal(lastBar - fromBar, 0)} bars, correlations included. Below zero, the security is a hedge.`,
    ),
    table({
      caption,
      head: ['Symbol', 'Share of risk', 'Weight', ...head.slice(1)],
      rows: holdings
        .map((holding, place) => ({ ...holding, share: shares[place] }))
        .sort((one, other) => other.share - one.share || 0)
        .map(({ symbol, share, weight }) => [symbol, percent(share), percent(weight), ...(ahead.get(symbol) ?? [])]),
    }),
  );
}

/** The first bar of history with a profit by security. A file of format 2 has none for the bars that it had taken. */
function firstProfitBar({ history, securities }: Portfolio['cycle']['record'], startBar: number): number {
  const all = [...securities.values()];
  let bar = Math.max(startBar, history.firstBar);
  while (bar <= history.lastBar && all.every(({ profit }) => Number.isNaN(profit.at(bar)))) bar++;
  return bar;
}

function profitBySecurity({ cycle: { record, trading }, symbols }: Portfolio): Content {
  const { start, ruinBar } = trading.view.simulator;
  if (!start) return undefined;
  const profits = [...record.securities.keys()]
    .map((symbol) => ({ symbol, profit: trading.simulator.profitOf(symbol) || 0 }))
    .sort((one, other) => other.profit - one.profit);
  const total = trading.view.columns.wealth.at(record.history.lastBar) - start.capital;
  const splitFrom = firstProfitBar(record, start.bar);
  const unsplit = trading.view.columns.wealth.at(splitFrom - 1) - start.capital || 0;
  const rest = total - unsplit - sum(profits.map(({ profit }) => profit));
  const row = (name: string, profit: number) => [name, decimal(profit, 0), signedPercent(profit / start.capital)];
  const present = new Set(symbols);
  return section(
    'Profit by security',
    remark(
      `What the simulator gained on each after its costs, open positions included, from ${decimal(start.capital, 0)} at bar ${decimal(start.bar, 0)}.`,
    ),
    table({
      caption: '',
      head: ['Symbol', 'Profit', 'Of the capital'],
      rows: [
        ...profits.map(({ symbol, profit }) => row(present.has(symbol) ? symbol : `${symbol} (removed)`, profit)),
        ...(unsplit === 0 ? [] : [row(`Before bar ${decimal(splitFrom, 0)}, not kept by security`, unsplit)]),
        ...(Math.abs(rest) < 0.5
          ? []
          : [row(ruinBar === undefined ? 'Interest' : 'Interest, and debt left at ruin', rest)]),
        row('All', total),
      ],
    }),
  );
}

function asFactor(heading: string, evidence: PortfolioEvidence | null): Content {
  const tables = evidence ? factorTables(evidence) : [];
  return tables.length > 0 && section(heading, tables.map(table));
}

function trackRecord({ cycle }: Portfolio, evidence: PortfolioEvidence): Content {
  const { firstBar: fromBar, lastBar: toBar } = evidence;
  const { runs } = new PortfolioContest(cycle.verdictView, fromBar);
  const record = new TrackRecord({
    runs: contendersOf(evidence).map((name) => ({
      label: words(PORTFOLIO_CONTENDER_NAMES[name]),
      wealth: runs[name]?.wealth ?? [],
    })),
    ...{ fromBar, toBar, wallTimeAt: (bar) => wallTimeAt(cycle.record, bar) },
    cashIndex: cycle.trading.view.columns.cashIndex,
    barsPerYear: cycle.trading.view.calendar.barsPer('year'),
  });
  return [record.growth(), record.drawdowns(), record.months(), record.rollingSharpe(FULL_WIDTH)];
}

export function portfolioReport(portfolio: Portfolio, verdict: PortfolioVerdict, heading: Heading): string {
  const { title, warnings, ahead, orders } = heading;
  const { evidence } = verdict;
  const standing = { ...portfolioStanding(portfolio), ...(orders?.isTradeDue && { isTradeDue: true }) };
  const { record } = portfolio.cycle;
  const { preset, seed } = portfolio.settings;
  const from = formatDate(wallTimeAt(record, record.history.firstBar));
  const span = standing.date ? `, with history from ${from} to ${standing.date}` : '';
  const unlike = evidence && unlikeSimulator(portfolio);
  return page(title, `${decimal(portfolio.barCount, 0)} bars${span}. Preset ${preset}, seed ${seed}.`, [
    cards([
      holdingCard(standing),
      payoffCard(verdict, unlike),
      skillCard(evidence?.horizon ? 'Has it been right?' : 'Has it ranked them well?', verdict, rankingOf),
    ]),
    warningsSection([...warnings, ...priceJumpWarnings(portfolio, warnings), ...(unlike ? [unlike.message] : [])]),
    section(
      'What to hold',
      remark('The expected move and the range are of the next bar.'),
      table(holdingsTable(standing)),
    ),
    ordersSection(heading, standing.isTradeDue) ?? firstOrders(portfolio),
    verdictSection(verdict, evidence && table(rivalsTable(evidence))),
    standing.hasFixedRule && asFactor('Your rule as a factor', evidence),
    outlookSection(portfolio, ahead),
    evidence && trackRecord(portfolio, evidence),
    riskBySecurity(portfolio, standing, ahead ?? USUAL_SPAN),
    profitBySecurity(portfolio),
    weightsOverTime(portfolio),
    evidence && section('Evidence', table(periodsTable(evidence)), table(testsTable(evidence))),
    !standing.hasFixedRule && asFactor('The score as a factor', evidence),
    performanceSection(portfolio.performance(), whyIdle(portfolio), HOLDING_BASIS),
    noticesSection(portfolio.notices()),
    settingsSection(portfolio.settings, resolvePortfolioSettings({ preset, seed }), portfolio.settingChanges()),
  ]);
}
