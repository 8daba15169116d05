import type { Dock } from './layout.js';

// Apart from the layout's schema, so that the browser app can use these without bundling zod.

export const LIMITS = {
  text: 200,
  seriesPerChart: 8,
  chartsPerPanel: 16,
  values: 64,
  panels: 48,
  dockLevels: 12,
  fewestBarsShown: 10,
  pointsPerChart: 2000,
  queriesPerFrame: 256,
  requestBytes: 256 * 1024,
};

export function dockedPanels(docks: readonly Dock[]): string[] {
  return docks.flatMap((dock) => ('tabs' in dock ? dock.tabs : dockedPanels(dock.split)));
}
