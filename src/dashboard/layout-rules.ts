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

/** Tabs, or a split. The root splits side by side, and each level below at right angles to the one above. */
export type Dock = { size: number; tabs: string[]; active?: string } | { size: number; split: Dock[] };

export function dockedPanels(docks: readonly Dock[]): string[] {
  return docks.flatMap((dock) => ('tabs' in dock ? dock.tabs : dockedPanels(dock.split)));
}
