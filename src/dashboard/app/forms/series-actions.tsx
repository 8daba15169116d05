import { seriesPath } from '../../../report/figures/format.js';
import type { Series } from '../../layout.js';
import { STYLES, type Style } from '../../layout-rules.js';
import { command, download } from '../state/connection.js';
import { layout } from '../state/layout-state.js';
import { addSeries, editSeries, infoOf, type Place } from '../state/series-edits.js';
import { openDialog } from '../ui/dialog.js';
import type { MenuItem } from '../ui/menu.js';
import { attempt, tell } from '../ui/toast.js';
import type { Schema } from './json-schema.js';
import { openAddSeries, SeriesDialog } from './series-dialog.js';

export const SERIES_DRAG_TYPE = 'application/x-adaptive-market-series';

const STYLE_NAMES: Record<Style, string> = {
  candles: 'Candlesticks',
  ohlc: 'OHLC bars',
  rightWrong: 'Right and wrong',
  volume: 'Columns below',
  trades: 'Marks on the price',
  growth: 'Growth of 1',
};
const TRANSFORMS = {
  movingAverage: { label: 'Add a moving average…', value: 20 },
  autocorrelation: { label: 'Add the autocorrelation…', value: { lag: 1, bars: 100 } },
};

function parametersOf(name: string): string[] {
  const { properties = {} }: Schema = infoOf(name)?.parameters ?? {};
  return Object.keys(properties);
}

/** The menu of a series in a chart or a list of values. */
export function seriesItems(series: Series, place: Place, index: number): (MenuItem | false)[] {
  const { name, params } = series;
  const parameters = parametersOf(name);
  const styles = (Object.keys(STYLES) as Style[]).filter((style) => STYLES[style].includes(name));
  const hasStyles = styles.length > 0 && place.chart !== undefined;
  const transforms = Object.entries(TRANSFORMS).filter(([key]) => parameters.includes(key));
  return [
    parameters.length > 0 && {
      label: 'Parameters…',
      act: () => openDialog(<SeriesDialog {...{ series, place, index }} />),
    },
    ...transforms.map(([key, { label, value }]) => ({
      label,
      act: () =>
        openDialog(<SeriesDialog series={{ name, params: { ...params, [key]: value } }} place={place} only={key} />),
    })),
    ...(hasStyles ? [undefined, ...styles] : []).map((style) => ({
      label: style ? STYLE_NAMES[style] : 'Line',
      startsGroup: style === undefined,
      isChecked: series.style === style,
      act: () => editSeries(place, (all) => all.with(index, { ...series, style })),
    })),
    { label: 'Remove', startsGroup: true, act: () => editSeries(place, (all) => all.toSpliced(index, 1)) },
  ];
}

/** Lets an element take a series from the tree. One with parameters of its own asks for them first. */
export function dropTarget(place: Place) {
  const mark = (event: DragEvent, isOver: boolean) =>
    (event.currentTarget as HTMLElement).toggleAttribute('data-drop', isOver);
  const claim = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes(SERIES_DRAG_TYPE)) return false;
    event.preventDefault();
    event.stopPropagation();
    return true;
  };
  return {
    onDragOver: (event: DragEvent) => mark(event, claim(event)),
    onDragLeave: (event: DragEvent) => mark(event, false),
    onDrop(event: DragEvent) {
      mark(event, false);
      const name = event.dataTransfer?.getData(SERIES_DRAG_TYPE);
      if (!name || !claim(event)) return;
      if (parametersOf(name).some((key) => !(key in TRANSFORMS))) openAddSeries(name, place);
      else attempt(() => addSeries(place, { name }));
    },
  };
}

/** A layout may have been made for another model. What this one lacks is left out, and named. */
export async function exportSeries(shown: readonly Series[]): Promise<void> {
  const isKnown = (series: Series) => command({ type: 'checkSeries', series }).then(Boolean, () => false);
  const known = await Promise.all(shown.map(isKnown));
  const lacking = [...new Set(shown.filter((_, at) => !known[at]).map(seriesPath))].join(', ');
  const series = shown.filter((_, at) => known[at]);
  if (series.length > 0 || !lacking) await download({ type: 'csv', series, dateFormat: layout.value.dateFormat });
  if (lacking) tell(`Not exported, since this model lacks it: ${lacking}.`, { isError: true });
}
