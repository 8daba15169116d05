import * as z from 'zod';
import { AdaptiveMarketError, type ErrorCode } from './errors.js';
import { didYouMean } from './nearest-match.js';

/** The keys that the object schemas at `path` accept, looking through wrappers and unions. */
function keysAt(schema: z.core.$ZodType, path: readonly PropertyKey[]): string[] {
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  if (schema instanceof z.ZodPipe) return keysAt(schema.in, path);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, path.slice(1));
  if (schema instanceof z.ZodObject) {
    if (path.length === 0) return Object.keys(schema.shape);
    const child = schema.shape[String(path[0])];
    return child ? keysAt(child, path.slice(1)) : [];
  }
  const definition = schema._zod.def;
  return 'innerType' in definition ? keysAt(definition.innerType as z.core.$ZodType, path) : [];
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
}

/** Parses input from a user, or throws a coded error that names the first faulty field. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  { code, unknownCode = code, noun }: ValidationSubject,
): z.output<Schema> {
  const result = schema.safeParse(input, { reportInput: true });
  if (result.success) return result.data;
  const issues = result.error.issues.map(mostSpecific);
  const issue = issues.find((candidate) => candidate.code === 'unrecognized_keys') ?? issues[0];
  if (issue.code === 'unrecognized_keys') {
    const [key] = issue.keys;
    const name = [...issue.path, key].join('.');
    throw new AdaptiveMarketError(
      unknownCode,
      `Unknown ${noun} "${name}".${didYouMean(key, keysAt(schema, issue.path))}`,
    );
  }
  const place = issue.path.length > 0 ? `${noun} "${issue.path.join('.')}"` : `${noun}s`;
  const given = issue.code === 'custom' || issue.input === undefined ? '' : ` (got ${showValue(issue.input)})`;
  throw new AdaptiveMarketError(code, `Invalid ${place}${given}: ${issue.message.replace(/^Invalid input: /, '')}.`);
}
