/** The part of JSON Schema that settings and parameters use. */
export interface Schema {
  type?: string | string[];
  const?: unknown;
  enum?: unknown[];
  anyOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
  default?: unknown;
  description?: string;
}

export type Values = Record<string, unknown>;

export const isGroup = (value: unknown): value is Values => typeof value === 'object' && value !== null;

export const optionsOf = (schema: Schema): Schema[] => schema.anyOf?.flatMap(optionsOf) ?? [schema];

/** The words that a field takes beside, or instead of, free text. */
export const keywordsOf = (schema: Schema) =>
  optionsOf(schema).flatMap((option) => option.enum ?? (option.const === undefined ? [] : [option.const]));

/** Text that is not what the field takes stays text, for the model to say what is wrong with it. */
export function parseField(text: string, schema: Schema): unknown {
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  const takesNumber = optionsOf(schema).some(({ type }) => /number|integer/.test(String(type)));
  return takesNumber && Number.isFinite(Number(trimmed)) ? Number(trimmed) : trimmed;
}

/** With one field changed. A field without a value, or a group without fields, is left out. */
export function withField(values: Values, name: string, value: unknown): Values {
  const isBlank = value === undefined || (isGroup(value) && Object.keys(value).length === 0);
  return Object.fromEntries(Object.entries({ ...values, [name]: value }).filter(([key]) => key !== name || !isBlank));
}

/** A field that was emptied shows its default, so that is what it stands for. */
export function withDefaults({ properties = {} }: Schema, values: Values): Values {
  const filled = Object.entries(properties).map(([name, field]) => {
    const value = values[name] ?? field.default;
    return [name, field.properties && isGroup(value) ? withDefaults(field, value) : value];
  });
  return Object.fromEntries(filled);
}

/** What differs in `after`, so that applying it leaves alone what others changed meanwhile. */
export function changesBetween(before: Values, after: Values): Values {
  return Object.entries(after).reduce((changes: Values, [name, value]) => {
    const old = before[name];
    if (isGroup(value) && isGroup(old)) return withField(changes, name, changesBetween(old, value));
    return value === old ? changes : withField(changes, name, value);
  }, {});
}
