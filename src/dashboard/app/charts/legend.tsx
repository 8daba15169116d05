import type { ComponentChildren } from 'preact';
import type { Series } from '../../layout.js';
import { seriesItems } from '../forms/series-actions.js';
import { useSeriesName } from '../state/layout-state.js';
import { infoOf, type Place } from '../state/series-edits.js';
import { Menu } from '../ui/menu.js';
import { isMarks } from './series-looks.js';

interface LegendEntryProps {
  series: Series;
  place: Place;
  index: number;
  colour: string;
  /** Why it is not drawn in full. */
  remark?: string;
  children?: ComponentChildren;
}

/** A series' name and value above its chart. It opens the series' menu. */
export function LegendEntry({ series, place, index, colour, remark, children }: LegendEntryProps) {
  const nameOf = useSeriesName();
  return (
    <Menu
      series={series.name}
      class={remark ? 'quiet entry faded' : 'quiet entry'}
      title={remark ?? infoOf(series.name)?.description}
      items={() => seriesItems(series, place, index)}
    >
      {!isMarks(series) && (
        <i
          class={series.name.startsWith('forecast.interval') ? 'swatch pale' : 'swatch'}
          style={{ background: colour }}
        />
      )}
      <span class="name">{nameOf(series)}</span> {children}
    </Menu>
  );
}
