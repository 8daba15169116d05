import { readMinguoDate } from './asian-date.js';
import { NUMERIC_DATE_FORMATS, numericDateReader } from './numeric-date.js';
import type { StampReader } from './stamp.js';

/** The date formats that have a name rather than a pattern. */
export const NAMED_DATE_FORMATS: readonly string[] = [...NUMERIC_DATE_FORMATS, 'minguo'];

export function namedDateReader(format: string): StampReader | undefined {
  return format === 'minguo' ? readMinguoDate : numericDateReader(format);
}
