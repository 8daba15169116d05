import type { Panel } from '../../layout.js';
import { dockedPanels } from '../../layout-rules.js';
import { groupsOf } from '../dock/dock-edits.js';
import { status } from './feed.js';
import { layout, maximised, showPanel } from './layout-state.js';
import { editSeries } from './series-edits.js';
import { Store } from './store.js';

/** The bar under the crosshair that linked charts share, even across panels. */
export const sharedCursor = new Store<number | undefined>();

/** A bar that the panels of charts scroll to, and the panel that shows it best. It is a new object each time. */
export const soughtBar = new Store<{ bar: number; panel: string }>();

/** 2 for a panel that marks trades, 1 for one that charts the price, and otherwise 0. */
function fitnessForTrades(panel: Panel): number {
  const series = panel.type === 'charts' ? panel.charts.flatMap((chart) => chart.series) : [];
  return series.some(({ style }) => style === 'trades')
    ? 2
    : Number(series.some(({ name }) => name === 'security.price'));
}

/** Shows a bar on a chart of the price, which is brought to the front, or made, if need be. */
export function seek(bar: number): void {
  if (bar < status.value.firstBar) throw new Error('That bar has left history, so no chart can show it.');
  const { panels, dock } = layout.value;
  const inFront = maximised.value ? [] : groupsOf(dock).map(({ active }) => active);
  const panel =
    [inFront, dockedPanels(dock)]
      .flatMap((ids) => ids.toSorted((one, other) => fitnessForTrades(panels[other]) - fitnessForTrades(panels[one])))
      .find((id) => fitnessForTrades(panels[id]) > 0) ??
    editSeries({}, () => [
      { name: 'security.price', style: 'candles', label: 'Price' },
      { name: 'simulator.transactions', style: 'trades', label: 'Trades' },
    ]);
  showPanel(panel);
  // By then a panel that was hidden is listening.
  requestAnimationFrame(() => {
    soughtBar.set({ bar, panel });
    sharedCursor.set(bar);
  });
}
