import { words } from '../../../report/figures/format.js';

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
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  exclusiveMaximum?: number;
}

export type Values = Record<string, unknown>;

export const isGroup = (value: unknown): value is Values =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const optionsOf = (schema: Schema): Schema[] => schema.anyOf?.flatMap(optionsOf) ?? [schema];

/** The words that a field takes beside, or instead of, free text. */
export const keywordsOf = (schema: Schema) =>
  optionsOf(schema).flatMap((option) => option.enum ?? (option.const === undefined ? [] : [option.const]));

const isNumeric = ({ type }: Schema) => /number|integer/.test(String(type));

/** A cost is a fraction unless its neighbour `costUnit` says otherwise. */
export function isFraction(schema: Schema, neighbours: Values = {}): boolean {
  const { type, description = '', maximum = Infinity, exclusiveMaximum = maximum } = schema;
  if (/cost unit/.test(description)) return neighbours.costUnit !== 'points';
  return type === 'number' && (exclusiveMaximum <= 1 || /fraction|share of|probability|exposure/i.test(description));
}

/** A fraction may be typed in per cent. Text that is not what the field takes stays text, for `checkFields` to refuse. */
export function parseField(text: string, schema: Schema, neighbours?: Values): unknown {
  const trimmed = text.trim();
  if (trimmed === '') return undefined;
  const isPercent = isFraction(schema, neighbours) && trimmed.endsWith('%');
  // Shifting the point gives the number that typing the fraction would, which a division may not.
  const number = Number(isPercent ? `${trimmed.slice(0, -1).trim()}e-2` : trimmed);
  return optionsOf(schema).some(isNumeric) && Number.isFinite(number) ? number : trimmed;
}

/** What a number must be and is not. */
function faultOf(value: unknown, schema: Schema): string | undefined {
  const { minimum = -Infinity, exclusiveMinimum = -Infinity, maximum = Infinity, exclusiveMaximum = Infinity } = schema;
  if (typeof value !== 'number')
    return `a plain number, such as ${schema.default || (schema.type === 'integer' ? 20 : 0.5)}`;
  if (schema.type === 'integer' && !Number.isInteger(value)) return 'a whole number';
  if (value < minimum) return `at least ${minimum}`;
  if (value <= exclusiveMinimum) return `above ${exclusiveMinimum}`;
  if (value > maximum) return `at most ${maximum}`;
  return value >= exclusiveMaximum ? `below ${exclusiveMaximum}` : undefined;
}

/** Refuses a number that is mistyped or out of range, by the names on the form. All else is for the model to check. */
export function checkFields({ properties = {} }: Schema, values: Values, groups: string[] = []): void {
  for (const [name, field] of Object.entries(properties)) {
    const value = values[name];
    if (isGroup(value)) {
      const fits = (option: Schema) => Object.keys(value).every((key) => option.properties?.[key]);
      checkFields(optionsOf(field).find(fits) ?? {}, value, [...groups, words(name)]);
    }
    const fault = value !== undefined && value !== null && isNumeric(field) && faultOf(value, field);
    if (!fault) continue;
    const place = groups.length > 0 ? `, under ${groups.join(', ')},` : '';
    const hint = isFraction(field, values) && Number(value) >= 1 ? ` For ${value} per cent, type ${value}%.` : '';
    throw new Error(`${words(name)}${place} must be ${fault}, not ${JSON.stringify(value)}.${hint}`);
  }
}

/** `values` with `changes` in place, group by group. */
export function withChanges(values: Values, changes: Values): Values {
  const changed = Object.entries(changes).map(([name, change]) => {
    const value = values[name];
    return [name, isGroup(change) && isGroup(value) ? withChanges(value, change) : change];
  });
  return { ...values, ...Object.fromEntries(changed) };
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
    return JSON.stringify(value) === JSON.stringify(old) ? changes : withField(changes, name, value);
  }, {});
}
