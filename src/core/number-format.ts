/** Beyond this, a figure is written with an exponent rather than with all its digits. */
const LARGEST_PLAIN = 1e12;

export const NOT_AVAILABLE = 'n/a';

export type Maybe = number | null | undefined;

export const isNumber = (value: unknown): value is number => Number.isFinite(value);

/**
 * In plain ASCII with thousands separators, whatever the machine's locale. It rounds the number as it is written, so that
 * 1.005 gives 1.01, where `toFixed` gives 1.00. `Intl.NumberFormat` does the same, but takes 20 ms to start.
 */
export function decimal(value: Maybe, digits = 2): string {
  if (!isNumber(value)) return NOT_AVAILABLE;
  if (Math.abs(value) >= LARGEST_PLAIN) return value.toExponential(2);
  const [mantissa, exponent] = Math.abs(value).toExponential().split('e');
  const figures = mantissa.replace('.', '');
  const kept = Number(exponent) + 1 + digits;
  const units = BigInt(figures.padEnd(kept, '0').slice(0, Math.max(0, kept))) + (figures[kept] >= '5' ? 1n : 0n);
  const text = String(units).padStart(digits + 1, '0');
  const whole = text.slice(0, text.length - digits).replace(/\B(?=(?:\d{3})+$)/g, ',');
  return `${value < 0 && units > 0n ? '-' : ''}${whole}${digits > 0 ? `.${text.slice(-digits)}` : ''}`;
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
