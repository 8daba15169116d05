import { Ensemble } from '../../model/ensemble.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { resolveSettings } from '../../model/settings.js';
import type { Verdict } from '../../verdict/verdict.js';
import { decimal, formatDate } from '../figures/format.js';
import { glanceCards } from '../figures/glance.js';
import { performanceTables, verdictTables } from '../figures/tables.js';
import { describeSeries, topRulesOf } from '../readings.js';
import { qualifiedStandingOf, whyIdle } from '../standing-of.js';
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
import { settingsSection } from './settings-section.js';
import { histogramChart } from './svg-charts.js';
import { trackRecord } from './track-record.js';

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

function performance(model: Forecaster): Content {
  const overview = model.performance();
  if (!overview) return section('Performance', remark(whyIdle(model) ?? 'The simulator has not traded yet.'));
  const [figures, subPeriods, account, trades] = performanceTables(overview).map(table);
  return section(
    'Performance',
    pair(figures, [account, Boolean(overview.trades.all.count) && trades]),
    markup`<details><summary>Each ${overview.interval}</summary>${subPeriods}</details>`,
  );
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
    ({ direction, push, holders, text }) =>
      markup`<li class="${direction}"><strong>${push}</strong> <span class="muted">${holders}</span><code>${text}</code></li>`,
  );
  return rules.length > 0 && section('Top rules', remark(basis), markup`<ol>${items}</ol>`);
}

function settings(model: Forecaster): Content {
  const { preset, seed } = model.settings;
  const own = model instanceof Ensemble ? { runs: model.members.length, memberFilter: model.memberFilter } : {};
  return settingsSection({ ...model.settings, ...own }, resolveSettings({ preset, seed }), model.settingChanges());
}

export function modelReport(model: Forecaster, verdict: Verdict, { title, warnings }: Heading): string {
  const { preset, seed } = model.settings;
  const [from, to] = [model.firstBar, model.barCount].map((bar) => formatDate(model.wallTimeAt(bar)));
  const span = model.barCount > 0 ? `, with history from ${from} to ${to}` : '';
  const kind = model instanceof Ensemble ? `An ensemble of ${model.members.length}, preset` : 'Preset';
  const [rivals, periods, tests] = verdictTables(verdict).map(table);
  const standing = qualifiedStandingOf(model);
  // The verdict's sentence holds its own cautions.
  const isTold = verdict.cautions.some(({ code }) => code === standing.forecastCaution?.code);
  const cautions = [isTold ? undefined : standing.forecastCaution, verdict.evidence && standing.unlikeSimulator];
  return page(title, `${decimal(model.barCount, 0)} bars${span}. ${kind} ${preset}, seed ${seed}.`, [
    cards(glanceCards(standing, verdict)),
    warningsSection([...warnings, ...cautions.flatMap((caution) => caution?.message ?? [])]),
    section('Verdict', markup`<p class="lead">${verdict.sentence}</p>`, verdict.notes.map(remark), rivals),
    priceSection(model),
    verdict.evidence && [trackRecord(model, verdict.evidence), section('Evidence', periods, tests)],
    performance(model),
    population(model),
    topRules(model),
    noticesSection(model.notices()),
    settings(model),
  ]);
}
