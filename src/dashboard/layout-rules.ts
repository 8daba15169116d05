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

/** The spans of time that a panel of charts can show, each as a number of intervals. */
export const CALENDAR_PERIODS = {
  '1h': [1, 'hour'],
  '1d': [1, 'day'],
  '1w': [1, 'week'],
  '1mo': [1, 'month'],
  '3mo': [3, 'month'],
  '6mo': [6, 'month'],
  '1y': [1, 'year'],
  '2y': [2, 'year'],
  '5y': [5, 'year'],
  '10y': [10, 'year'],
} as const;

export type CalendarPeriod = keyof typeof CALENDAR_PERIODS;

/** The ways to draw a series other than as a line, each with the series that it is for. */
export const STYLES = {
  candles: ['security.price'],
  ohlc: ['security.price'],
  rightWrong: ['security.price'],
  volume: ['security.volume'],
  trades: ['simulator.transactions'],
  growth: ['simulator.return', 'security.return'],
};

export type Style = keyof typeof STYLES;

/** Neither smoothed nor set against its own past. */
export function isPlain({ params }: { params?: Record<string, unknown> }): boolean {
  return !params?.movingAverage && !params?.autocorrelation;
}

/** The style that a series asks for, where that suits it. */
export function styleOf(series: { name: string; params?: Record<string, unknown>; style?: Style }): Style | undefined {
  const { name, style } = series;
  return style && STYLES[style].includes(name) && isPlain(series) ? style : undefined;
}

/** Tabs, or a split. The root splits side by side, and each level below at right angles to the one above. */
export type Dock = { size: number; tabs: string[]; active?: string } | { size: number; split: Dock[] };

export function dockedPanels(docks: readonly Dock[]): string[] {
  return docks.flatMap((dock) => ('tabs' in dock ? dock.tabs : dockedPanels(dock.split)));
}
