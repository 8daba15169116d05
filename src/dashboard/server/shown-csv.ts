import type { DateFormat } from '../../core/date-format.js';
import type { SeriesColumn } from '../../dataseries/series-access.js';
import type { Forecaster } from '../../model/forecaster.js';
import { csvText, guardText, SeriesCsv } from '../../node/files/export/csv-text.js';
import { seriesPath } from '../../report/figures/format.js';
import { readColumn, tradeDirections } from '../../report/readings.js';
import type { Series } from '../layout.js';
import { styleOf } from '../layout-rules.js';

/** The series that a style draws besides its own. */
const PRICES = ['security.open', 'security.high', 'security.low'];
const DRAWN_TOO: Record<string, string[]> = { candles: PRICES, ohlc: PRICES, rightWrong: ['forecast.score'] };

interface DrawnColumn {
  label: string;
  cellAt(bar: number): string;
}

/** What a style draws that is no series. */
function drawnColumnsOf(model: Forecaster, series: Series): DrawnColumn[] {
  if (styleOf(series) === 'trades') {
    const directionAt = tradeDirections(model);
    return [{ label: 'Trade', cellAt: (bar) => ['Sell', '', 'Buy'][directionAt(bar) + 1] ?? '' }];
  }
  if (styleOf(series) !== 'growth') return [];
  const returns = readColumn(model, series, model.firstBar, model.barCount);
  const cellAt = (bar: number) => String(1 + returns[bar - model.firstBar]).replace('NaN', '');
  return [{ label: `${seriesPath(series)} growth`, cellAt }];
}

function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}

/** Each series once, under the name that the command line would give it, and then all else that their charts draw. */
export function shownCsv(model: Forecaster, shown: readonly Series[], dateFormat: DateFormat): Promise<string> {
  const companions = shown
    .flatMap((series) => DRAWN_TOO[styleOf(series) ?? ''] ?? [])
    .map((name): Series => ({ name }));
  const columns = distinct([...shown, ...companions], seriesPath).map(({ name, params }) => ({ name, params }));
  const csv = new SeriesCsv(model, columns as SeriesColumn[], dateFormat);
  const drawn = distinct(
    shown.flatMap((series) => drawnColumnsOf(model, series)),
    ({ label }) => label,
  );
  return csvText([
    [...csv.header, ...drawn.map(({ label }) => guardText(label))],
    ...csv.rows().map((row) => [...row, ...drawn.map(({ cellAt }) => cellAt(Number(row[0])))]),
  ]);
}
