import type { EvolutionSettings, PopulationSettings } from '../agents/settings.js';
import type { ForecastSettings } from '../forecast/settings.js';
import type { GenomeSettings } from '../genome/settings.js';
import type { MarketSettings } from '../virtual-market/settings.js';

/** The settings that can change a forecast. A model's own settings include them. */
export interface EngineSettings {
  readonly seed: number;
  readonly start?: string | number;
  readonly warmUpBars: number;
  readonly historyBars: number;
  readonly population: PopulationSettings;
  readonly genome: GenomeSettings;
  readonly evolution: EvolutionSettings;
  readonly market: MarketSettings;
  readonly forecast: ForecastSettings;
}

/** Whether a bar with this time and wall-clock time lies before the start date. */
export function isBeforeStart(start: EngineSettings['start'], time: number, wallTime: number): boolean {
  if (start === undefined) return false;
  if (typeof start === 'number') return time < start;
  if (!start.includes('T')) return wallTime < Date.parse(start);
  return /(Z|[+-]\d\d:\d\d)$/.test(start) ? time < Date.parse(start) : wallTime < Date.parse(`${start}Z`);
}
