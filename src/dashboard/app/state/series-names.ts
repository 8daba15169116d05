import { leavesOf, seriesLabel } from '../../../report/figures/format.js';
import type { Series } from '../../layout.js';
import { layout } from './layout-state.js';
import { useStore } from './store.js';

/** As the command line takes it: `forecast.accuracy:period.bars=250`. */
function pathOf({ name, params }: Series): string {
  return [name, ...leavesOf(params).map((leaf) => leaf.join('='))].join(':');
}

/** Gives what names a series as the layout asks. */
export function useSeriesName(): (series: Series) => string {
  return useStore(layout, ({ fullPaths }) => fullPaths) ? pathOf : seriesLabel;
}
