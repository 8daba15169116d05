import { AdaptiveMarketError } from '../../core/errors.js';
import type { Forecaster } from '../../model/forecaster.js';
import { asSeriesName, catalogueOf } from '../../report/readings.js';
import type { Layout, Series } from '../layout.js';
import { dockedPanels } from '../layout-rules.js';

/** The series whose past a layout needs. One agent's age tells its chart when the agent was replaced. */
function seriesWithPast({ panels, dock }: Layout): Series[] {
  const shown = dockedPanels(dock).flatMap((id) => {
    const panel = panels[id];
    if (panel.type === 'charts') return panel.charts.flatMap(({ series }) => series);
    if (panel.type !== 'values') return [];
    return panel.series.filter(({ params }) => params?.movingAverage || params?.autocorrelation);
  });
  return shown.flatMap(({ name, params: { movingAverage: _average, autocorrelation: _pairs, ...params } = {} }) => [
    { name, params },
    ...(name.startsWith('agent.') ? [{ name: 'agent.age', params: { slot: params.slot ?? 0 } }] : []),
  ]);
}

/** Has the model record those series of some layouts that it cannot work out afterwards, whether a tab is open or not. */
export class Recordings {
  private stops = new Map<string, () => void>();

  constructor(private readonly model: Forecaster) {}

  /** Gives whether any recording began. */
  follow(layouts: readonly Layout[]): boolean {
    const stops = new Map<string, () => void>();
    for (const { name, params } of layouts.flatMap(seriesWithPast)) {
      const key = JSON.stringify([name, params]);
      const info = catalogueOf(this.model).get(name);
      if (!info || info.recomputable || info.kind === 'distribution' || stops.has(key)) continue;
      try {
        stops.set(key, this.stops.get(key) ?? this.model.subscribe(asSeriesName(name), params, () => {}));
      } catch (error) {
        // A layout from another model may name a slot or a gene that this one lacks. Its chart says so.
        if (!(error instanceof AdaptiveMarketError)) throw error;
      }
    }
    const hasBegun = [...stops.keys()].some((key) => !this.stops.has(key));
    for (const [key, stop] of this.stops) if (!stops.has(key)) stop();
    this.stops = stops;
    return hasBegun;
  }

  stop(): void {
    for (const stop of this.stops.values()) stop();
    this.stops.clear();
  }
}
