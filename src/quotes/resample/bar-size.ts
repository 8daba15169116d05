import { DAY, MINUTE } from '../../core/bar.js';
import { MONTH } from '../../core/bar-interval.js';
import { HOUR, WEEK } from '../../core/calendar/clock.js';

const UNITS = { s: 1000, m: MINUTE, min: MINUTE, h: HOUR, d: DAY, w: WEEK, mo: MONTH };

export const BAR_SIZE_EXPECTED = 'expected a size such as 30s, 15m, 1h, 1d, 1w or 1mo';

/** In milliseconds, with a month as in `BarInterval`. Undefined for text that is no size. */
export function parseBarSize(text: string): number | undefined {
  const [, count, unit] = /^([1-9]\d{0,3})(s|m|min|h|d|w|mo)$/.exec(text) ?? [];
  const size = Number(count) * UNITS[unit as keyof typeof UNITS];
  return size < DAY || size % DAY === 0 || unit === 'mo' ? size : undefined;
}

/** As `parseBarSize` takes it. Undefined for a size that it does not take. */
export function formatBarSize(milliseconds: number): string | undefined {
  const sizes = (['mo', 'w', 'd', 'h', 'm', 's'] as const).map((unit) => `${milliseconds / UNITS[unit]}${unit}`);
  return sizes.find(parseBarSize);
}
