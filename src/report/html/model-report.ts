import { drawdownsOf } from '../../dataseries/windows/drawdown.js';
import { Ensemble } from '../../model/ensemble.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { resolveSettings } from '../../model/settings.js';
import { CONTENDERS, mapContenders } from '../../verdict/contenders.js';
import { Contest } from '../../verdict/contest.js';
import type { VerdictEvidence } from '../../verdict/verdict.js';
import { decimal, formatDate, percent } from '../figures/format.js';
import { glanceCards } from '../figures/glance.js';
import { CONTENDER_TITLES, performanceTables, verdictTables } from '../figures/tables.js';
import { describeSeries, readColumn, topRulesOf } from '../readings.js';
import { standingOf } from '../standing-of.js';
import { type Content, markup } from './markup.js';
import { cards, FULL_WIDTH, figure, HALF_WIDTH, page, pair, remark, section, table } from './page.js';
import { settingsSection } from './settings-section.js';
import { histogramChart, type Line, type TimeChart, timeChart } from './svg-charts.js';

const RECENT_BARS = 120;
const TOP_RULES = 5;
const LOOKS = {
  model: { colour: 0 },
  alwaysLong: { colour: 1 },
  repeatLastMove: { colour: 2, dash: '1 3' },
  ar1: { colour: 3, dash: '5 3' },
};
const POPULATION_CHARTS = [
  ['population.wealthDistribution', 'Wealth'],
  ['population.positionDistribution', 'Position'],
  ['population.ageDistribution', 'Age in bars'],
  ['population.genomeSizeDistribution', 'Genes in a rule'],
] as const;

function trackRecord(model: Forecaster, { firstBar: fromBar, lastBar: toBar }: VerdictEvidence): Content {
  const wealth = mapContenders(new Contest(model.verdictView, fromBar).contenders, (run) => run.wealth);
  const chart = (width: number, height: number, lines: Line[], extra: Partial<TimeChart>) =>
    figure(width, height, (plot) =>
      timeChart(lines, { ...plot, fromBar, toBar, wallTimeAt: (bar) => model.wallTimeAt(bar), ...extra }),
    );
  const equity = CONTENDERS.map(
    (name): Line => ({ ...LOOKS[name], label: CONTENDER_TITLES[name], unit: 'cash', values: wealth[name] }),
  );
  const drawdowns = equity.slice(0, 2).map(
    (line, place): Line => ({
      ...line,
      unit: 'fraction',
      values: drawdownsOf(line.values as number[]).map((drawdown) => 0 - drawdown),
      isFilled: place === 0,
    }),
  );
  const bars = toBar - fromBar >= 1000 ? 250 : 50;
  const values = readColumn(model, { name: 'forecast.accuracy', params: { period: { bars } } }, fromBar, toBar);
  const accuracy: Line = { label: `Right over the last ${bars} bars`, colour: 0, unit: 'fraction', values };
  const isLog = equity.every((line) => (line.values as number[]).every((value) => value > 0));
  return [
    section(
      'Equity beside the rivals',
      remark(`Wealth from following each one's signals, after costs${isLog ? ', on a logarithmic scale' : ''}.`),
      chart(FULL_WIDTH, 340, equity, { isLog }),
    ),
    pair(
      section('Drawdown', chart(HALF_WIDTH, 240, drawdowns, {})),
      section('Rolling accuracy', chart(HALF_WIDTH, 240, [accuracy], { reference: 0.5 })),
    ),
  ];
}

/** The latest bars inside the intervals that were forecast for them and, with sizing, all the advice. */
function riskAndAdvice(model: Forecaster, judgedFrom: number | undefined): Content {
  const toBar = model.barCount;
  const coverage = model.value('forecast.intervalCoverage');
  if (!model.latest.interval) return undefined;
  const line = (name: string, fromBar: number, lag = 0) => readColumn(model, { name }, fromBar - lag, toBar - lag);
  const chart = (fromBar: number, lines: Line[]) =>
    figure(FULL_WIDTH, 240, (plot) =>
      timeChart(lines, { ...plot, fromBar, toBar, wallTimeAt: (bar) => model.wallTimeAt(bar) }),
    );
  const recent = Math.max(model.firstBar, toBar - RECENT_BARS);
  const edge = { colour: 3, dash: '5 3', unit: 'price' } as const;
  const advisedFrom = judgedFrom ?? model.firstBar;
  return [
    section(
      'The forecast range',
      coverage !== undefined && remark(`Nine closes in ten should lie inside it. So far ${percent(coverage)} have.`),
      chart(recent, [
        { label: 'Close', colour: 0, unit: 'price', values: line('security.price', recent) },
        { ...edge, label: 'Low end', values: line('forecast.intervalLow', recent, 1) },
        { ...edge, label: 'High end', values: line('forecast.intervalHigh', recent, 1) },
      ]),
    ),
    model.settings.sizing.enabled &&
      section(
        'Advised exposure',
        chart(advisedFrom, [
          {
            label: 'Share of wealth',
            colour: 0,
            unit: 'fraction',
            isFilled: true,
            values: line('forecast.exposure', advisedFrom),
          },
        ]),
      ),
  ];
}

function performance(model: Forecaster): Content {
  const overview = model.performance();
  if (!overview) return section('Performance', remark('The simulator has not traded yet.'));
  const [figures, subPeriods, account, trades] = performanceTables(overview).map(table);
  return section('Performance', pair(figures, [account, trades]), subPeriods);
}

function population(model: Forecaster): Content {
  const charts = POPULATION_CHARTS.flatMap(([name, label]) => {
    const distribution = model.value(name);
    const histogram = { label, colour: 0, unit: describeSeries(model, { name }).unit, distribution };
    return distribution ? [figure(HALF_WIDTH, 190, (plot) => histogramChart([histogram], plot))] : [];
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

export function modelReport(model: Forecaster, title: string, trials: number | undefined): string {
  const verdict = model.verdict({ trials });
  const { preset, seed } = model.settings;
  const [from, to] = [model.firstBar, model.barCount].map((bar) => formatDate(model.wallTimeAt(bar)));
  const span = model.barCount > 0 ? `, with history from ${from} to ${to}` : '';
  const [rivals, periods, tests] = verdictTables(verdict).map(table);
  return page(title, `${decimal(model.barCount, 0)} bars${span}. Preset ${preset}, seed ${seed}.`, [
    cards(glanceCards(standingOf(model), verdict)),
    section('Verdict', markup`<p class="lead">${verdict.sentence}</p>`, verdict.notes.map(remark), rivals),
    verdict.evidence && [trackRecord(model, verdict.evidence), section('Evidence', periods, tests)],
    riskAndAdvice(model, verdict.evidence?.firstBar),
    performance(model),
    population(model),
    topRules(model),
    settings(model),
  ]);
}
