import type { SeriesInfo } from '../../../dataseries/series-access.js';
import { seriesLabel } from '../../../report/figures/format.js';
import type { Chart, Series } from '../../layout.js';
import { dockedPanels, LIMITS } from '../../layout-rules.js';
import { groupsOf } from '../dock/dock-edits.js';
import { hello } from './connection.js';
import { changePanel, createPanel, layout, showPanel, titleOf } from './layout-state.js';

/** Where a series is shown: a panel of values, one of a panel's charts, or a new chart. With no panel, a new one. */
export interface Place {
  panel?: string;
  chart?: number;
}

export function infoOf(name: string): SeriesInfo | undefined {
  return hello.value.series.find((info) => info.name === name);
}

export const isDistribution = ({ name }: Series) => infoOf(name)?.kind === 'distribution';

/** A chart that is left without series goes too. */
export function editCharts(id: string, edit: (charts: Chart[]) => Chart[]): void {
  const panel = layout.value.panels[id];
  if (panel.type !== 'charts') return;
  const charts = edit(panel.charts).filter(({ series }) => series.length > 0);
  if (charts.length > LIMITS.chartsPerPanel) {
    throw new Error(`A panel holds ${LIMITS.chartsPerPanel} charts. Remove one, or make a new panel.`);
  }
  changePanel<'charts'>(id, { charts });
}

/** Throws, saying why, if the place cannot hold the result. */
export function editSeries({ panel: given, chart }: Place, edit: (series: Series[]) => Series[]): string {
  const id = given ?? createPanel('charts');
  const panel = layout.value.panels[id];
  if (panel.type === 'values') {
    const series = edit(panel.series);
    if (series.length > LIMITS.values) throw new Error(`A panel holds ${LIMITS.values} values. Remove one.`);
    changePanel<'values'>(id, { series });
    return id;
  }
  editCharts(id, (charts) => {
    if (chart === undefined) return [...charts, { series: edit([]), log: 'auto' }];
    const series = edit(charts[chart].series);
    if (series.length > LIMITS.seriesPerChart) {
      throw new Error(`A chart holds ${LIMITS.seriesPerChart} series. Remove one, or choose a new chart.`);
    }
    if (new Set(series.map(isDistribution)).size > 1) {
      throw new Error('A histogram cannot share a chart with a series over time. Choose a new chart.');
    }
    return charts.with(chart, { ...charts[chart], series });
  });
  return id;
}

export function addSeries(place: Place, added: Series): void {
  showPanel(editSeries(place, (series) => [...series, added]));
}

/** The places that can take a series, those in view first. */
export function placesFor(series: Series): { place: Place; label: string }[] {
  const { panels, dock } = layout.value;
  const groups = groupsOf(dock).sort((one, other) => other.share - one.share);
  const ids = [...new Set([...groups.map(({ active }) => active), ...dockedPanels(dock)])];
  const chartPlaces = ids.flatMap((id) => {
    const panel = panels[id];
    if (panel.type !== 'charts') return [];
    const shared = panel.charts.flatMap(({ series: [first] }, chart) =>
      isDistribution(first) === isDistribution(series)
        ? [{ place: { panel: id, chart }, label: `${titleOf(panel)}: with ${seriesLabel(first)}` }]
        : [],
    );
    return [{ place: { panel: id }, label: `${titleOf(panel)}: a new chart` }, ...shared];
  });
  const lists = ids.filter((id) => panels[id].type === 'values');
  return [
    ...chartPlaces,
    ...lists.map((id) => ({ place: { panel: id }, label: titleOf(panels[id]) })),
    { place: {}, label: 'A new panel' },
  ];
}

/** Each series that an open panel charts or lists. */
export function seriesInLayout(): Series[] {
  const { panels, dock } = layout.value;
  return dockedPanels(dock).flatMap((id) => {
    const panel = panels[id];
    if (panel.type === 'charts') return panel.charts.flatMap(({ series }) => series);
    return panel.type === 'values' ? panel.series : [];
  });
}
