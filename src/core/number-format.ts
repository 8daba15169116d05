/** Beyond this, a figure is written with an exponent rather than with all its digits. */
const LARGEST_PLAIN = 1e12;

export const NOT_AVAILABLE = 'n/a';

export type Maybe = number | null | undefined;

/** Making a number format is slow, and charts ask for many labels. */
const formats = new Map<number, Intl.NumberFormat>();

export const isNumber = (value: unknown): value is number => Number.isFinite(value);

/** In plain ASCII with thousands separators, whatever the machine's locale. */
export function decimal(value: Maybe, digits = 2): string {
  if (!isNumber(value)) return NOT_AVAILABLE;
  if (Math.abs(value) >= LARGEST_PLAIN) return value.toExponential(2);
  const format =
    formats.get(digits) ??
    new Intl.NumberFormat('en-US', {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
      signDisplay: 'negative',
    });
  formats.set(digits, format);
  return format.format(value);
}

export function percent(value: Maybe, digits = 1): string {
  return isNumber(value) ? `${decimal(100 * value, digits)}%` : NOT_AVAILABLE;
}

export function signedPercent(value: Maybe, digits = 1): string {
  return `${isNumber(value) && value > 0 ? '+' : ''}${percent(value, digits)}`;
}

/** With at least `least` decimals, and more where it takes more to show `figures` significant ones. */
export function significant(value: number, figures: number, least = 0): string {
  const digits = value === 0 ? least : Math.max(least, figures - 1 - Math.floor(Math.log10(Math.abs(value))));
  if (digits > 10) return value.toExponential(2);
  const text = decimal(value, digits);
  return digits > least ? text.replace(new RegExp(`0{0,${digits - least}}$`), '').replace(/\.$/, '') : text;
}

export function formatPValue(pValue: number): string {
  return pValue < 0.001 ? 'p < 0.001' : `p = ${decimal(pValue, 3)}`;
}

/** A break-even spread. The search for it ends at the whole price. */
export function formatBreakEven(spread: number): string {
  return spread === 1 ? 'over 100%' : percent(spread, 4);
}
