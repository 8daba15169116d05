import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../core/errors.js';
import { suggestNearest } from '../core/nearest-match.js';
import { showValue, validate } from '../core/validate.js';
import { CATALOGUE } from './catalogue/index.js';
import { SUMMARY_FIELDS } from './distribution.js';
import { parameterSchema } from './parameter-schema.js';
import type { SeriesInfo, SeriesName } from './series-access.js';
import type { SeriesDefinition } from './series-definition.js';
import { type SeriesTransforms, transformParameters } from './transforms.js';

/** A series with valid parameters. */
export interface SeriesChoice {
  readonly name: string;
  readonly definition: SeriesDefinition;
  /** Its own, with defaults filled in. */
  readonly parameters: Record<string, unknown>;
  readonly transforms: SeriesTransforms;
  readonly isRecomputable: boolean;
  /** Equal for equal series before transforms, however their parameters were written. */
  readonly sourceKey: string;
  /** The same, transforms included. */
  readonly key: string;
}

const schemas = new WeakMap<SeriesDefinition, z.ZodMiniObject>();

function schemaOf(definition: SeriesDefinition): z.ZodMiniObject {
  let schema = schemas.get(definition);
  if (!schema) {
    schema = z.strictObject({ ...definition.parameters, ...(definition.kind === 'number' ? transformParameters : {}) });
    schemas.set(definition, schema);
  }
  return schema;
}

export function nameOf(series: unknown): string {
  const name =
    typeof series === 'object' && series !== null && 'compute' in series ? Reflect.get(series, 'name') : series;
  if (typeof name === 'string') return name;
  throw new AdaptiveMarketError(
    'SERIES_UNKNOWN',
    `Expected the name of a series, such as "security.price", but got ${showValue(series)}.`,
  );
}

function unknownSeries(name: string, known: Iterable<string>): AdaptiveMarketError {
  return new AdaptiveMarketError('SERIES_UNKNOWN', `Unknown series ${showValue(name)}.${suggestNearest(name, known)}`);
}

export function statisticsIn({ kind, hasValueAtRisk }: SeriesDefinition): SeriesInfo['statistics'] {
  return kind === 'distribution'
    ? SUMMARY_FIELDS.filter((field) => hasValueAtRisk || field !== 'valueAtRisk')
    : undefined;
}

/** The series by name: the built-in ones and those added. */
export class SeriesIndex {
  private readonly definitions: Map<string, SeriesDefinition>;

  constructor(catalogue: Readonly<Record<string, SeriesDefinition>> = CATALOGUE) {
    this.definitions = new Map(Object.entries(catalogue));
  }

  add(name: string, definition: SeriesDefinition): void {
    if (this.definitions.has(name)) {
      throw new AdaptiveMarketError(
        'SERIES_INVALID_DEFINITION',
        `There is already a series "${name}". Choose another name.`,
      );
    }
    this.definitions.set(name, definition);
  }

  choose(series: unknown, params: unknown = {}): SeriesChoice {
    const name = nameOf(series);
    const definition = this.definitions.get(name);
    if (!definition && typeof series === 'object') {
      throw new AdaptiveMarketError(
        'SERIES_UNKNOWN',
        `There is no series "${name}" here. Pass it in after the settings, as in new Model(settings, { series: [...] }).`,
      );
    }
    if (!definition) throw unknownSeries(name, this.definitions.keys());
    const { autocorrelation, movingAverage, ...parameters } = validate(schemaOf(definition), params, {
      code: 'SERIES_INVALID_PARAMETER',
      unknownCode: 'SERIES_UNKNOWN_PARAMETER',
      noun: `${name} parameter`,
      suggest: suggestNearest,
    });
    const transforms = { autocorrelation, movingAverage } as SeriesTransforms;
    const sourceKey = `${name} ${JSON.stringify(parameters)}`;
    const key = autocorrelation || movingAverage ? sourceKey + JSON.stringify(transforms) : sourceKey;
    return {
      name,
      definition,
      parameters,
      transforms,
      isRecomputable: definition.isRecomputable(parameters),
      sourceKey,
      key,
    };
  }

  private describe(name: string): SeriesInfo {
    const { definition, isRecomputable } = this.choose(name);
    const { kind, unit, description } = definition;
    const parameters = parameterSchema(schemaOf(definition));
    const info = { name: name as SeriesName, kind, unit, description, recomputable: isRecomputable, parameters };
    return kind === 'distribution' ? { ...info, statistics: statisticsIn(definition) } : info;
  }

  list(): SeriesInfo[] {
    return [...this.definitions.keys()].map((name) => this.describe(name));
  }
}

/** The series of that name, or else all whose name or description has the text. Throws if there is none. */
export function searchSeries(all: readonly SeriesInfo[], text: string): SeriesInfo[] {
  const named = all.find(({ name }) => name === text);
  if (named) return [named];
  const found = all.filter(({ name, description }) =>
    `${name} ${description}`.toLowerCase().includes(text.toLowerCase()),
  );
  if (found.length > 0) return found;
  const names = all.map(({ name }) => name);
  throw unknownSeries(text, names);
}
