import { AdaptiveMarketError } from '../../core/errors.js';
import { mergeSettings } from '../../model/settings.js';
import { type CheckedBatch, MOST_JOBS } from './batch.js';

/** One value for each setting of the grid, and the settings that they give. */
export interface Combination {
  readonly values: Record<string, unknown>;
  readonly settings: Record<string, unknown>;
}

/** Gives the number of models. */
export function checkSize({ grid, runs }: CheckedBatch, fileCount: number): number {
  const total = Object.values(grid).reduce((count, values) => count * values.length, fileCount * runs);
  if (total <= MOST_JOBS) return total;
  const message = `The batch has ${total} models, and the limit is ${MOST_JOBS}. Split it, or shrink the grid.`;
  throw new AdaptiveMarketError('BATCH_TOO_LARGE', message);
}

function checkAxis(path: string, values: readonly unknown[]): void {
  const fail = (problem: string) => new AdaptiveMarketError('BATCH_INVALID', `The grid's "${path}" ${problem}`);
  if (path === 'seed') throw fail('cannot vary. Set runs instead: each run has its own seed.');
  const texts = values.map((value) => JSON.stringify(value));
  if (new Set(texts).size < texts.length) throw fail('has a value twice. To repeat a model, set runs.');
}

/** Every combination, with the grid's last setting changing fastest. An empty grid has one. */
export function combinationsOf(batch: CheckedBatch): Combination[] {
  const { grid, settings } = batch;
  checkSize(batch, 1);
  let combinations = [{ values: {}, settings: mergeSettings({}, settings) }];
  for (const [path, values] of Object.entries(grid)) {
    checkAxis(path, values);
    const nest = (value: unknown) => path.split('.').reduceRight((inner, key) => ({ [key]: inner }), value);
    combinations = combinations.flatMap((earlier) =>
      values.map((value) => ({
        values: { ...earlier.values, [path]: value },
        settings: mergeSettings(earlier.settings, nest(value)),
      })),
    );
  }
  return combinations as Combination[];
}
