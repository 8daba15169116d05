export const DATE_FORMATS = ['iso', 'us', 'european'] as const;

export type DateFormat = (typeof DATE_FORMATS)[number];

const ISO_DATE = /([+-]\d{6}|\b\d{4})-(\d\d)-(\d\d)\b/g;
const PATTERNS = { us: '$2/$3/$1', european: '$3/$2/$1' };

/** Rewrites each date such as 2020-01-31 in a text: `us` as 01/31/2020, and `european` as 31/01/2020. */
export function withDatesAs(format: DateFormat, text: string): string {
  return format === 'iso' ? text : text.replace(ISO_DATE, PATTERNS[format]);
}
