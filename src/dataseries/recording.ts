import * as z from 'zod/mini';
import { count, float64Array } from '../core/state-schema.js';
import { type DistributionSummary, SUMMARY_FIELDS } from './distribution.js';
import type { SeriesInfo } from './series-access.js';
import type { Reading } from './series-definition.js';
import { NumberQueue } from './windows/number-queue.js';

export const recordingState = z
  .strictObject({
    name: z.string(),
    /** As JSON, with defaults filled in. */
    parameters: z.string(),
    isDistribution: z.boolean(),
    isOn: z.boolean(),
    firstBar: count,
    /** One number a bar, or for a distribution one for each summary field. */
    values: float64Array,
  })
  .check(z.refine(({ isDistribution, values }) => !isDistribution || values.length % SUMMARY_FIELDS.length === 0));

export type RecordingState = z.infer<typeof recordingState>;

export function rescaleRecording(
  { values, isDistribution }: RecordingState,
  unit: SeriesInfo['unit'] | undefined,
  price: number,
): void {
  const factor = unit === 'price' ? price : unit === 'shares' ? 1 / price : 1;
  for (let index = 0; index < values.length; index++) {
    if (!isDistribution || SUMMARY_FIELDS[index % SUMMARY_FIELDS.length] !== 'count') values[index] *= factor;
  }
}

/** The past values of a series that cannot be recomputed. Of a distribution it keeps the summary statistics. */
export class Recording {
  isOn = false;
  private firstBar = 1;
  private values = new NumberQueue();
  private readonly width: number;

  constructor(
    readonly name: string,
    readonly parameters: string,
    readonly isDistribution: boolean,
  ) {
    this.width = isDistribution ? SUMMARY_FIELDS.length : 1;
  }

  static fromState({ name, parameters, isDistribution, isOn, firstBar, values }: RecordingState): Recording {
    const recording = new Recording(name, parameters, isDistribution);
    recording.isOn = isOn;
    recording.firstBar = firstBar;
    for (const value of values) recording.values.push(value);
    return recording;
  }

  get lastBar(): number {
    return this.firstBar + this.values.length / this.width - 1;
  }

  at(bar: number): number | DistributionSummary | undefined {
    if (bar < this.firstBar || bar > this.lastBar) return undefined;
    const row = (bar - this.firstBar) * this.width;
    if (!this.isDistribution) return this.values.at(row);
    const entries = SUMMARY_FIELDS.map((field, index) => [field, this.values.at(row + index)] as const);
    const known = entries.filter(([, value]) => Number.isFinite(value));
    return known.length > 0 ? (Object.fromEntries(known) as unknown as DistributionSummary) : undefined;
  }

  /** Adds a bar after the last, and forgets those before `oldestKept`. Bars skipped have no value. */
  record(bar: number, reading: Reading, oldestKept: number): void {
    this.forgetBefore(oldestKept);
    if (this.values.length === 0) this.firstBar = bar;
    while (this.lastBar < bar - 1) this.push(undefined);
    if (this.lastBar < bar) this.push(reading);
  }

  saveState(oldestKept: number): RecordingState {
    this.forgetBefore(oldestKept);
    const { name, parameters, isDistribution, isOn, firstBar } = this;
    return { name, parameters, isDistribution, isOn, firstBar, values: this.values.toArray() };
  }

  private push(reading: Reading): void {
    if (!this.isDistribution) this.values.push(typeof reading === 'number' ? reading : Number.NaN);
    else
      for (const field of SUMMARY_FIELDS)
        this.values.push((reading as DistributionSummary | undefined)?.[field] ?? Number.NaN);
  }

  private forgetBefore(bar: number): void {
    for (; this.firstBar < bar && this.values.length > 0; this.firstBar++) {
      for (let field = 0; field < this.width; field++) this.values.shift();
    }
  }
}
