// Adaptive Modeler takes a style among a batch's files. Here that is a layout file, which its content tells from settings
// and quotes, since all three may be JSON.

import { readFileSync, statSync } from 'node:fs';
import type { Layout } from '../dashboard/layout.js';
import { dockedPanels } from '../dashboard/layout-rules.js';
import type { Batch } from '../node/batches/batch.js';
import { misuse } from './exit-codes.js';

const LARGEST_LAYOUT = 1024 * 1024;

/** One that is damaged counts too, so that it is refused as a layout. Whoever reads a file that cannot be read says so. */
export function isLayoutFile(path: string): boolean {
  try {
    if (!/\.json$/i.test(path)) return false;
    const stats = statSync(path);
    return stats.isFile() && stats.size <= LARGEST_LAYOUT && /"panels"\s*:/.test(readFileSync(path, 'utf8'));
  } catch {
    return false;
  }
}

/** Each series that an open panel charts or lists, once. */
function seriesShown({ panels, dock }: Layout): Batch['series'] {
  const shown = dockedPanels(dock).flatMap((id) => {
    const panel = panels[id];
    if (panel.type === 'charts') return panel.charts.flatMap(({ series }) => series);
    return panel.type === 'values' ? panel.series : [];
  });
  const columns = new Map(shown.map(({ name, params = {} }) => [JSON.stringify([name, params]), { name, params }]));
  return columns.size > 0 ? ([...columns.values()] as Batch['series']) : 'all';
}

/** What the layout file among a batch's arguments sets, if there is one. */
export async function styleFrom(paths: readonly string[]): Promise<Pick<Batch, 'layout' | 'series'>> {
  if (paths.length === 0) return {};
  if (paths.length > 1) throw misuse(`There are ${paths.length} layout files. Give one.`);
  const layout = await (await import('../dashboard/server/layout-files.js')).readLayoutFile(paths[0]);
  return { layout, series: seriesShown(layout) };
}
