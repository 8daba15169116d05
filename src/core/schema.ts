/**
 * Builders for the schemas of settings, options and parameters. What the core entry reaches uses `zod/mini`, which is
 * a third of the size of `zod` in a bundle but has no chained methods.
 */
import * as z from 'zod/mini';

/** `min` and `max` are allowed themselves; `above` and `below` are not. */
interface Bounds {
  min?: number;
  above?: number;
  max?: number;
  below?: number;
}

function checksOf({ min, above, max, below }: Bounds) {
  const checks = [];
  if (min !== undefined) checks.push(z.gte(min));
  if (above !== undefined) checks.push(z.gt(above));
  if (max !== undefined) checks.push(z.lte(max));
  if (below !== undefined) checks.push(z.lt(below));
  return checks;
}

export function integer(bounds: Bounds) {
  return z.int().check(...checksOf(bounds));
}

/** A finite number. */
export function real(bounds: Bounds) {
  return z.number().check(...checksOf(bounds));
}

export const fraction = real({ min: 0, max: 1 });

/** A copy of the schema, with the text that the generated types, JSON Schemas and manual show for it. */
export function described<Schema extends z.ZodMiniType>(schema: Schema, description: string | undefined): Schema {
  if (description === undefined) return schema;
  const copy = schema.clone();
  z.globalRegistry.add(copy, { description });
  return copy;
}

export function descriptionOf(schema: z.core.$ZodType): string | undefined {
  return z.globalRegistry.get(schema)?.description;
}

export function optional<Schema extends z.ZodMiniType>(schema: Schema, description?: string) {
  return described(z.optional(schema), description);
}

export function withDefault<Schema extends z.ZodMiniType>(
  schema: Schema,
  value: z.core.util.NoUndefined<z.output<Schema>> | (() => z.core.util.NoUndefined<z.output<Schema>>),
  description?: string,
) {
  return described(z._default(schema, value), description);
}

/** An object that may be left out, and then has the defaults of its fields. */
export function group<Schema extends z.ZodMiniObject>(schema: Schema, description?: string) {
  return described(z.prefault(schema, {} as z.input<Schema>), description);
}
