import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../core/errors.js';
import { optional, withDefault } from '../core/schema.js';
import { showValue, validate } from '../core/validate.js';
import type { SeriesInput, SeriesReference, UserSeries } from './series-access.js';
import type { SeriesDefinition } from './series-definition.js';
import { transformParameters } from './transforms.js';

type Defaults = Record<string, number | string | boolean>;

const UNITS = ['price', 'cash', 'shares', 'count', 'bars', 'minutes', 'fraction', 'ratio', 'none'] as const;

const TAKEN_PARAMETERS = [...Object.keys(transformParameters), 'label', 'fromBar', 'toBar'];

const userSeriesSchema = z.strictObject({
  name: z.string().check(z.regex(/^[^\s:]{1,100}$/, 'use up to 100 characters, with no space or colon')),
  description: optional(z.string()),
  unit: optional(z.enum(UNITS)),
  params: optional(
    z
      .record(z.string(), z.union([z.number(), z.string(), z.boolean()], 'a default is a number, text or a boolean'))
      .check(
        z.refine(
          (defaults) => !TAKEN_PARAMETERS.some((key) => key in defaults),
          `the names ${TAKEN_PARAMETERS.join(', ')} are taken`,
        ),
      ),
  ),
  recomputable: optional(z.boolean()),
  compute: z.custom((value) => typeof value === 'function', 'expected a function'),
});

/** Defines a numeric series of your own. Pass it to a model as `new Model(settings, { series: [mySeries] })`. */
export function defineSeries<Params extends Record<string, number | string | boolean> = Record<never, never>>(
  series: UserSeries<Params>,
): UserSeries<Params> {
  validate(userSeriesSchema, series, { code: 'SERIES_INVALID_DEFINITION', noun: 'series field' });
  return Object.freeze({ ...series });
}

/** Opens another series for a user's series to read. */
export type OpenInput = (
  series: unknown,
  params: unknown,
) => { isRecomputable: boolean; name: string; at(bar: number): unknown };

const MOST_INPUTS = 10_000;

function schemaLike(value: Defaults[string]): z.ZodMiniType {
  if (typeof value === 'number') return withDefault(z.number(), value);
  return typeof value === 'string' ? withDefault(z.string(), value) : withDefault(z.boolean(), value);
}

export function definitionOf(userSeries: UserSeries, openInput: OpenInput): SeriesDefinition {
  const series = defineSeries(userSeries as UserSeries<Defaults>);
  const { name, description = 'A series of your own.', unit = 'none', params = {}, recomputable = true } = series;
  const fail = (problem: string) =>
    new AdaptiveMarketError('SERIES_INVALID_DEFINITION', `The series "${name}" ${problem}`);
  let isComputing = false;

  const open: SeriesDefinition['open'] = ({ engine }, parameters) => {
    // One reader for each distance, so that each only ever moves forward.
    const inputs = new Map<string, ReturnType<OpenInput>>();
    const read = (bar: number, other: SeriesReference, otherParams: unknown, barsAgo = 0) => {
      if (!Number.isInteger(barsAgo) || barsAgo < 0) {
        throw fail(`asked for a value ${showValue(barsAgo)} bars ago. Use a whole number, 0 or more.`);
      }
      const key = JSON.stringify([typeof other === 'object' ? other?.name : other, otherParams, barsAgo]);
      const input = inputs.get(key) ?? openInput(other, otherParams);
      if (inputs.size < MOST_INPUTS) inputs.set(key, input);
      if (recomputable && !input.isRecomputable) {
        throw fail(`reads "${input.name}", whose past cannot be recomputed. Define it with recomputable: false.`);
      }
      return input.at(bar - barsAgo);
    };
    return (bar) => {
      if (isComputing) throw fail('reads itself, directly or through another series. Build it from other series.');
      isComputing = true;
      try {
        const value = read.bind(undefined, bar) as SeriesInput['value'];
        const result = series.compute({
          bar,
          time: engine.columns.time.at(bar),
          params: { ...parameters } as Defaults,
          value,
        });
        if (typeof result === 'number' || result === undefined || result === null) return result ?? Number.NaN;
        throw fail(`returned ${showValue(result)} at bar ${bar}. Return a number, or undefined for no value.`);
      } finally {
        isComputing = false;
      }
    };
  };
  const parameters = Object.fromEntries(Object.entries(params).map(([key, value]) => [key, schemaLike(value)]));
  return { kind: 'number', unit, description, parameters, isRecomputable: () => recomputable, open };
}
