/**
 * The JSON Schema of a series' parameters. Zod's own `toJSONSchema` would add 5 kB to every bundle, so this writes the
 * same for the few kinds of schema that parameters use. A test compares the two for every series.
 */
import type * as z from 'zod/mini';
import { descriptionOf } from '../core/schema.js';

type JsonSchema = Record<string, unknown>;

function numberSchema(schema: z.core.$ZodNumber): JsonSchema {
  const isInteger = 'format' in schema._zod.def;
  let lower: JsonSchema = isInteger ? { minimum: Number.MIN_SAFE_INTEGER } : {};
  let upper: JsonSchema = isInteger ? { maximum: Number.MAX_SAFE_INTEGER } : {};
  for (const check of schema._zod.def.checks ?? []) {
    const { def } = (check as z.core.$ZodChecks)._zod;
    if (def.check === 'greater_than') lower = { [def.inclusive ? 'minimum' : 'exclusiveMinimum']: def.value };
    if (def.check === 'less_than') upper = { [def.inclusive ? 'maximum' : 'exclusiveMaximum']: def.value };
  }
  return { type: isInteger ? 'integer' : 'number', ...lower, ...upper };
}

function unionSchema(options: readonly z.core.$ZodType[]): JsonSchema {
  const anyOf = options.map(jsonSchemaOf);
  const areBareTypes = anyOf.every((option) => Object.keys(option).join() === 'type');
  return areBareTypes ? { type: anyOf.map(({ type }) => type) } : { anyOf };
}

function objectSchema(shape: z.core.$ZodShape): JsonSchema {
  const properties = Object.fromEntries(Object.entries(shape).map(([key, part]) => [key, jsonSchemaOf(part)]));
  const required = Object.keys(shape).filter((key) => !shape[key]._zod.optin);
  return { type: 'object', properties, ...(required.length > 0 && { required }), additionalProperties: false };
}

function keywordsOf(schema: z.core.$ZodType): JsonSchema {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'boolean':
    case 'string':
      return { type: def.type };
    case 'number':
      return numberSchema(schema as z.core.$ZodNumber);
    case 'enum':
      return { type: 'string', enum: Object.values(def.entries) };
    case 'literal':
      return { type: typeof def.values[0], const: def.values[0] };
    case 'union':
      return unionSchema(def.options);
    case 'object':
      return objectSchema(def.shape);
    case 'optional':
      return jsonSchemaOf(def.innerType);
    case 'default':
      return { default: def.defaultValue, ...jsonSchemaOf(def.innerType) };
    default:
      throw new TypeError(`A parameter of the kind "${def.type}" has no JSON Schema yet.`);
  }
}

function jsonSchemaOf(schema: z.core.$ZodType): JsonSchema {
  const description = descriptionOf(schema);
  return { ...keywordsOf(schema), ...(description !== undefined && { description }) };
}

/** Every call gives a copy of its own. */
export function parameterSchema(parameters: z.ZodMiniObject): JsonSchema {
  return { $schema: 'https://json-schema.org/draft/2020-12/schema', ...jsonSchemaOf(parameters) };
}
