import { wallTimeAt } from '../../dataseries/period.js';
import { drawdownsOf } from '../../dataseries/windows/drawdown.js';
import type { Portfolio } from '../../model/portfolio/portfolio.js';
import { resolvePortfolioSettings } from '../../model/portfolio/settings.js';
import { PORTFOLIO_CONTENDER_NAMES, PORTFOLIO_CONTENDERS } from '../../verdict/portfolio/contenders.js';
import { PortfolioContest } from '../../verdict/portfolio/portfolio-contest.js';
import type { PortfolioEvidence, PortfolioVerdict } from '../../verdict/portfolio/portfolio-verdict.js';
import { perBar } from '../../verdict/sample.js';
import { decimal, formatDate, percent, words } from '../figures/format.js';
import { type Card, payoffCard, skillCard } from '../figures/glance.js';
import { describeHoldings, holdingsTable, periodsTable, rivalsTable, testsTable } from '../figures/portfolio-tables.js';
import { type PortfolioStanding, portfolioStanding } from '../portfolio-standing.js';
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
import { settingsSection } from './settings-section.js';
import { type Line, timeChart } from './svg-charts.js';
import { weightsChart, weightsChartHeight } from './weights-chart.js';

const MOST_STRIPS = 100;
const LOOKS = {
  portfolio: { colour: 0 },
  equalWeights: { colour: 1 },
  reversal: { colour: 2, dash: '1 3' },
  momentum: { colour: 3, dash: '5 3' },
};

function holdingCard(standing: PortfolioStanding): Card {
  const held = Object.values(standing.securities).flatMap(({ weight }) => weight || []);
  const [least, most] = [Math.min(...held), Math.max(...held)].map((weight) => percent(weight));
  const sizes = held.length === 0 ? '' : least === most ? `${most} each; ` : `From ${least} to ${most}; `;
  const detail = `${sizes}${percent(standing.cash)} in cash`;
  return { question: 'What to hold?', answer: describeHoldings(standing), detail, tone: 'neutral' };
}

function rankingOf({ contenders: { portfolio, reversal } }: PortfolioEvidence): [string, string] {
  return [
    `Correlation ${decimal(portfolio.rankCorrelation, 3)}`,
    `one-bar reversal ${decimal(reversal.rankCorrelation, 3)}`,
  ];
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

function trackRecord({ cycle }: Portfolio, { firstBar: fromBar, lastBar: toBar }: PortfolioEvidence): Content {
  const { runs } = new PortfolioContest(cycle.verdictView, fromBar);
  const chart = (height: number, lines: Line[], isLog = false) =>
    figure(FULL_WIDTH, height, (plot) =>
      timeChart(lines, { ...plot, fromBar, toBar, wallTimeAt: (bar) => wallTimeAt(cycle.record, bar), isLog }),
    );
  const equity = PORTFOLIO_CONTENDERS.map((name) => ({
    ...LOOKS[name],
    label: words(PORTFOLIO_CONTENDER_NAMES[name]),
    unit: 'cash' as const,
    values: runs[name].wealth,
  }));
  const drawdowns = equity.slice(0, 2).map(
    (line, place): Line => ({
      ...line,
      unit: 'fraction',
      values: drawdownsOf(line.values).map((drawdown) => 0 - drawdown),
      isFilled: place === 0,
    }),
  );
  const isLog = equity.every(({ values }) => values.every((value) => value > 0));
  return [
    section(
      'Equity beside the rivals',
      remark(`Wealth from following each one's weights, after costs${isLog ? ', on a logarithmic scale' : ''}.`),
      chart(340, equity, isLog),
    ),
    section('Drawdown', chart(200, drawdowns)),
  ];
}

export function portfolioReport(portfolio: Portfolio, verdict: PortfolioVerdict, { title, warnings }: Heading): string {
  const { evidence } = verdict;
  const standing = portfolioStanding(portfolio);
  const { record } = portfolio.cycle;
  const { preset, seed } = portfolio.settings;
  const from = formatDate(wallTimeAt(record, record.history.firstBar));
  const span = standing.date ? `, with history from ${from} to ${standing.date}` : '';
  return page(title, `${decimal(portfolio.barCount, 0)} bars${span}. Preset ${preset}, seed ${seed}.`, [
    cards([holdingCard(standing), payoffCard(verdict), skillCard('Has it ranked them well?', verdict, rankingOf)]),
    warningsSection(warnings),
    section(
      'What to hold',
      remark('The expected move and the range are of the next bar. The change is that of the weight at the last bar.'),
      table(holdingsTable(standing)),
    ),
    section(
      'Verdict',
      markup`<p class="lead">${verdict.sentence}</p>`,
      verdict.notes.map(remark),
      evidence && table(rivalsTable(evidence)),
    ),
    weightsOverTime(portfolio),
    evidence && [
      trackRecord(portfolio, evidence),
      section('Evidence', table(periodsTable(evidence)), table(testsTable(evidence))),
    ],
    noticesSection(portfolio.notices()),
    settingsSection(portfolio.settings, resolvePortfolioSettings({ preset, seed }), portfolio.settingChanges()),
  ]);
}
