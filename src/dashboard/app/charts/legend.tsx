import type { ComponentChildren } from 'preact';
import { seriesLabel } from '../../../report/figures/format.js';
import type { Series } from '../../layout.js';
import { seriesItems } from '../forms/series-actions.js';
import { infoOf, type Place } from '../state/series-edits.js';
import { Menu } from '../ui/menu.js';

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
  return (
    <Menu
      class={remark ? 'quiet entry faded' : 'quiet entry'}
      title={remark ?? infoOf(series.name)?.description}
      items={() => seriesItems(series, place, index)}
    >
      {series.name !== 'forecast.signal' && <i class="swatch" style={{ background: colour }} />}
      <span class="name">{seriesLabel(series)}</span> {children}
    </Menu>
  );
}
