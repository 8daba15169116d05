import { Ensemble } from '../../model/ensemble.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { resolveSettings } from '../../model/settings.js';
import { CONTENDERS, distinctNeutral, TREND_NAME } from '../../verdict/contenders.js';
import { Contest } from '../../verdict/contest.js';
import type { Verdict, VerdictEvidence } from '../../verdict/verdict.js';
import { decimal, formatDate, percent, words } from '../figures/format.js';
import { glanceCards } from '../figures/glance.js';
import { CONTENDER_TITLES, verdictTables } from '../figures/tables.js';
import { priceJumpWarnings } from '../price-jumps.js';
import { describeSeries, readColumn, topRulesOf } from '../readings.js';
import { qualifiedStandingOf, whyIdle } from '../standing-of.js';
import { costChart, costCurve } from './cost-chart.js';
import { type Content, markup } from './markup.js';
import {
  cards,
  figure,
  HALF_WIDTH,
  type Heading,
  noticesSection,
  page,
  pair,
  remark,
  section,
  table,
  warningsSection,
} from './page.js';
import { priceSection } from './price-section.js';
import {
  ordersSection,
  outlookSection,
  performanceSection,
  settingsSection,
  verdictSection,
} from './shared-sections.js';
import { histogramChart, type Line } from './svg-charts.js';
import { TrackRecord } from './track-record.js';

const TOP_RULES = 5;
const POPULATION_CHARTS = {
  trading: [
    ['population.wealthDistribution', 'Wealth'],
    ['population.positionDistribution', 'Position'],
  ],
  // With no auction, no agent's wealth or position ever changes.
  voting: [
    ['population.skillDistribution', 'Skill'],
    ['population.generationDistribution', 'Generation'],
  ],
  always: [
    ['population.ageDistribution', 'Age in bars'],
    ['population.genomeSizeDistribution', 'Genes in a rule'],
  ],
} as const;

function trackRecord(model: Forecaster, evidence: VerdictEvidence): Content {
  const { firstBar: fromBar, lastBar: toBar, returnsPer } = evidence;
  const contest = new Contest(model.verdictView, fromBar);
  const [own, ...rivals] = CONTENDERS.map((name) => ({ label: CONTENDER_TITLES[name], ...contest.contenders[name] }));
  const neutral = distinctNeutral(evidence).map(({ name }) => ({
    label: words(name),
    wealth: contest.neutral?.wealth ?? [],
  }));
  const record = new TrackRecord({
    runs: [own, ...neutral, ...rivals, ...(contest.trend ? [{ label: TREND_NAME, wealth: contest.trend.wealth }] : [])],
    ...{ fromBar, toBar, wallTimeAt: (bar) => model.wallTimeAt(bar) },
    cashIndex: model.trading.columns.cashIndex,
    barsPerYear: model.trading.calendar.barsPer('year'),
  });
  const params = { period: { bars: record.window } };
  const accuracy = readColumn(model, { name: 'forecast.accuracy', params }, fromBar, toBar);
  const { exposures } = own;
  const share = (side: number) =>
    percent(exposures.filter((exposure) => Math.sign(exposure) === side).length / exposures.length, 0);
  const fractions = (line: Pick<Line, 'label' | 'values'> & Partial<Line>, reference: number) =>
    record.chart(HALF_WIDTH, 240, [{ colour: 0, unit: 'fraction', ...line }], { reference });
  const curve = costCurve(contest, evidence);
  return [
    [record.growth(), record.drawdowns(), record.months()],
    pair(
      record.rollingSharpe(HALF_WIDTH),
      section(
        'Rolling accuracy',
        remark(`The share of right directions over the last ${decimal(record.window, 0)} bars.`),
        fractions({ label: 'Model', values: accuracy }, 0.5),
      ),
    ),
    pair(
      section(
        'Advised exposure',
        remark(
          `Long ${share(1)} of the time, short ${share(-1)} and out ${share(0)}. Averaged where bars are too many to draw.`,
        ),
        fractions({ label: 'Share of wealth', values: exposures, isFilled: true, isAveraged: true }, 0),
      ),
      section(
        'Return against cost',
        remark(
          `The same trades' return${returnsPer === 'year' ? ' a year' : ''}, by what buying and selling again costs in all. A fixed fee is left out.`,
        ),
        figure(HALF_WIDTH, 240, (plot) => costChart(curve, plot)),
      ),
    ),
  ];
}

function population(model: Forecaster): Content {
  const { trading, voting, always } = POPULATION_CHARTS;
  const charts = [...(model.settings.market.enabled ? trading : voting), ...always].flatMap(([name, label]) => {
    const distribution = model.value(name);
    const histogram = { label, colour: 0, unit: describeSeries(model, { name }).unit, distribution };
    return distribution && distribution.max > distribution.min
      ? [figure(HALF_WIDTH, 190, (plot) => histogramChart([histogram], plot))]
      : [];
  });
  const size = decimal(model.settings.population.size, 0);
  return charts.length > 0 && section('Population', remark(`The ${size} agents at the last bar.`), pair(...charts));
}

function topRules(model: Forecaster): Content {
  if (!(model instanceof Model)) return undefined;
  const { basis, rules } = topRulesOf(model, TOP_RULES);
  const items = rules.map(
    ({ direction, push, holders, past, text }) =>
      markup`<li class="${direction}"><strong>${push}</strong> <span class="muted">${holders} ${past}</span><code>${text}</code></li>`,
  );
  return rules.length > 0 && section('Top rules', remark(basis), markup`<ol>${items}</ol>`);
}

function settings(model: Forecaster): Content {
  const { preset, seed } = model.settings;
  const own = model instanceof Ensemble ? { runs: model.members.length, memberFilter: model.memberFilter } : {};
  return settingsSection({ ...model.settings, ...own }, resolveSettings({ preset, seed }), model.settingChanges());
}

export function modelReport(model: Forecaster, verdict: Verdict, heading: Heading): string {
  const { title, warnings, ahead, orders } = heading;
  const { preset, seed } = model.settings;
  const [from, to] = [model.firstBar, model.barCount].map((bar) => formatDate(model.wallTimeAt(bar)));
  const span = model.barCount > 0 ? `, with history from ${from} to ${to}` : '';
  const kind = model instanceof Ensemble ? `An ensemble of ${model.members.length}, preset` : 'Preset';
  const [rivals, periods, tests] = verdictTables(verdict).map(table);
  const standing = { ...qualifiedStandingOf(model), ...(orders?.isTradeDue && { isTradeDue: true }) };
  // The verdict's sentence holds its own cautions.
  const isTold = verdict.cautions.some(({ code }) => code === standing.forecastCaution?.code);
  const cautions = [isTold ? undefined : standing.forecastCaution, verdict.evidence && standing.unlikeSimulator];
  return page(title, `${decimal(model.barCount, 0)} bars${span}. ${kind} ${preset}, seed ${seed}.`, [
    cards(glanceCards(standing, verdict)),
    warningsSection([
      ...warnings,
      ...priceJumpWarnings(model, warnings),
      ...cautions.flatMap((caution) => caution?.message ?? []),
    ]),
    ordersSection(heading, model.latest.isTradeDue),
    verdictSection(verdict, rivals),
    outlookSection(model, ahead),
    priceSection(model),
    verdict.evidence && [trackRecord(model, verdict.evidence), section('Evidence', periods, tests)],
    performanceSection(model.performance(), whyIdle(model)),
    population(model),
    topRules(model),
    noticesSection(model.notices()),
    settings(model),
  ]);
}
