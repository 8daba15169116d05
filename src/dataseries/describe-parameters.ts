import type { SeriesInfo } from './series-access.js';

interface JsonSchema {
  type?: string;
  const?: unknown;
  enum?: unknown[];
  anyOf?: JsonSchema[];
  properties?: Record<string, JsonSchema>;
  default?: unknown;
  description?: string;
}

export interface ParameterText {
  readonly name: string;
  readonly type: string;
  /** Empty if there is none. */
  readonly byDefault: string;
  readonly description: string;
}

function typeOf(schema: JsonSchema): string {
  if (schema.anyOf) return schema.anyOf.map(typeOf).join(' | ');
  if (schema.properties) return `{ ${Object.keys(schema.properties).join(', ')} }`;
  return schema.enum?.join(' | ') ?? String(schema.const ?? schema.type);
}

/** A series' parameters in words, for the command's help and the reference. */
export function describeParameters({ parameters }: SeriesInfo): ParameterText[] {
  return Object.entries((parameters as JsonSchema).properties ?? {}).map(([name, schema]) => ({
    name,
    type: typeOf(schema),
    byDefault: String(schema.default ?? ''),
    description: schema.description ?? '',
  }));
}
