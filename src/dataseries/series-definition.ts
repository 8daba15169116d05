import type * as z from 'zod/mini';
import { withoutNegativeZero } from '../core/numbers.js';
import type { Distribution } from './distribution.js';
import type { RetiredTotals } from './retired-totals.js';
import type { SeriesView } from './series-view.js';

export interface SeriesContext extends SeriesView {
  readonly retired: RetiredTotals;
}

/** What a series gives for a bar: a number, a trading signal, or the distribution of many numbers. */
export type SeriesKind = 'number' | 'signal' | 'distribution';

/** What a series' numbers measure. A `fraction` reads as a percentage (0.55 is 55%); a `ratio` has no unit. */
export type SeriesUnit = 'price' | 'cash' | 'shares' | 'count' | 'bars' | 'minutes' | 'fraction' | 'ratio' | 'none';

/** A number that is not finite stands for "no value", and a signal is given as its direction. */
export type Reading = number | Distribution | undefined;

/** It may keep state to be quick when bars are asked for in order, but its results never depend on that state. */
export type Reader<Value extends Reading = Reading> = (bar: number) => Value;

export type ParametersOf<Shape extends z.core.$ZodShape> = z.output<z.ZodMiniObject<Shape>>;

export interface SeriesDefinition<
  Shape extends z.core.$ZodShape = z.core.$ZodShape,
  Kind extends SeriesKind = SeriesKind,
> {
  readonly kind: Kind;
  readonly unit: SeriesUnit;
  readonly description: string;
  /** Every parameter has a default or is optional. */
  readonly parameters: Shape;
  /** If not, the reader is asked only for the newest bar. */
  isRecomputable(parameters: ParametersOf<Shape>): boolean;
  /** Whether it is normal for bars without a value to lie between those with one. */
  readonly hasGaps?: boolean;
  readonly needsGeneEvaluations?: boolean;
  /** Whether the distribution comes with a value at risk. */
  readonly hasValueAtRisk?: boolean;
  open(context: SeriesContext, parameters: ParametersOf<Shape>): Reader;
}

type Open<Shape extends z.core.$ZodShape, Value extends Reading> = (
  context: SeriesContext,
  parameters: ParametersOf<Shape>,
) => Reader<Value>;

/** A number that can be worked out for any bar in history. */
export function computed<Shape extends z.core.$ZodShape>(
  unit: SeriesUnit,
  description: string,
  parameters: Shape,
  open: Open<Shape, number>,
): SeriesDefinition<Shape, 'number'> {
  return { kind: 'number', unit, description, parameters, isRecomputable: () => true, open };
}

/** A number that is known only for the newest bar. */
export function live<Shape extends z.core.$ZodShape>(
  unit: SeriesUnit,
  description: string,
  parameters: Shape,
  open: Open<Shape, number>,
): SeriesDefinition<Shape, 'number'> {
  return { ...computed(unit, description, parameters, open), isRecomputable: () => false };
}

export function distribution<Shape extends z.core.$ZodShape>(
  unit: SeriesUnit,
  description: string,
  parameters: Shape,
  open: Open<Shape, Distribution | undefined>,
): SeriesDefinition<Shape, 'distribution'> {
  return { kind: 'distribution', unit, description, parameters, isRecomputable: () => false, open };
}

export function withGaps<Definition extends SeriesDefinition>(definition: Definition): Definition {
  return { ...definition, hasGaps: true };
}

/** The number, or undefined if it is not finite. Adding 0 turns −0 into 0. */
export function finite(value: number): number | undefined {
  return Number.isFinite(value) ? withoutNegativeZero(value) : undefined;
}
