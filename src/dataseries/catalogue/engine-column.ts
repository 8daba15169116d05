import type { EngineColumns } from '../../forecast/engine-view.js';
import { computed, type SeriesUnit } from '../series-definition.js';

/** A series that is one of the engine's columns. */
export function engineColumn(column: keyof EngineColumns, unit: SeriesUnit, description: string) {
  return computed(
    unit,
    description,
    {},
    ({ engine }) =>
      (bar) =>
        engine.columns[column].at(bar),
  );
}
