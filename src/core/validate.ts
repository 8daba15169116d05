import { en } from 'zod/locales';
import * as z from 'zod/mini';
import { AdaptiveMarketError, type ErrorCode } from './errors.js';
import { didYouMean } from './nearest-match.js';

/** Given to each parse, because zod's global language belongs to the application, and `zod/mini` sets none. */
export const inEnglish = en().localeError;

/** The keys that the object schemas at `path` accept, looking through wrappers and unions. */
function keysAt(schema: z.core.$ZodType, path: readonly PropertyKey[]): string[] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === 'union') return def.options.flatMap((option) => keysAt(option, path));
  if (def.type === 'pipe') return keysAt(def.in, path);
  if (def.type === 'array') return keysAt(def.element, path.slice(1));
  if (def.type === 'object') {
    if (path.length === 0) return Object.keys(def.shape);
    const child = def.shape[String(path[0])];
    return child ? keysAt(child, path.slice(1)) : [];
  }
  return 'innerType' in def ? keysAt(def.innerType, path) : [];
}

/** The value as a short piece of an error message. */
export function showValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'bigint') return `${String(value).slice(0, 40)}n`;
  if (Array.isArray(value)) return 'a list';
  if (value instanceof Date) return 'a Date';
  return typeof value === 'object' && value !== null ? 'an object' : String(value).slice(0, 40);
}

/** Within a union, the complaint of the only option that the input had the shape for says more than the union's own. */
function mostSpecific(issue: z.core.$ZodIssue): z.core.$ZodIssue {
  if (issue.code !== 'invalid_union') return issue;
  const isOtherShape = ({ code, path, input }: z.core.$ZodIssue) =>
    (code === 'invalid_type' || code === 'invalid_value') && (path.length === 0 || input === undefined);
  const fitting = issue.errors.filter((issues) => !issues.some(isOtherShape));
  if (fitting.length !== 1) return issue;
  const inner = mostSpecific(fitting[0][0]);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

export interface ValidationSubject {
  code: ErrorCode;
  /** The code for a key that the schema does not know, where it differs from `code`. */
  unknownCode?: ErrorCode;
  /** What one field is called in a message: "setting", "option", "parameter". */
  noun: string;
  /** Words the hint for an unknown key. Default: `didYouMean`. */
  suggest?: typeof didYouMean;
}

/** Parses input from a user, or throws a coded error that names the first faulty field. */
export function validate<Schema extends z.core.$ZodType>(
  schema: Schema,
  input: unknown,
  { code, unknownCode = code, noun, suggest = didYouMean }: ValidationSubject,
): z.output<Schema> {
  const result = z.safeParse(schema, input, { reportInput: true, error: inEnglish });
  if (result.success) return result.data;
  const issues = result.error.issues.map(mostSpecific);
  const issue = issues.find((candidate) => candidate.code === 'unrecognized_keys') ?? issues[0];
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const name = [...issue.path, key].join('.');
    throw new AdaptiveMarketError(unknownCode, `Unknown ${noun} "${name}".${suggest(key, keysAt(schema, issue.path))}`);
  }
  const place = issue.path.length > 0 ? `${noun} "${issue.path.join('.')}"` : `${noun}s`;
  const given = issue.code === 'custom' || issue.input === undefined ? '' : ` (got ${showValue(issue.input)})`;
  throw new AdaptiveMarketError(code, `Invalid ${place}${given}: ${issue.message.replace(/^Invalid input: /, '')}.`);
}
