import { type Bar, DAY, formatWallTime, MINUTE, wallClock, withCustomNames } from '../../core/bar.js';
import { detectInterval } from '../../core/bar-interval.js';
import { HOUR } from '../../core/calendar/clock.js';
import { option, type Reading } from '../reading.js';
import { dayOf } from '../series/bar-period.js';
import { parseBarSize } from './bar-size.js';
import { periodOf } from './calendar-buckets.js';
import { Resampler } from './resampler.js';

const BARS_TRIED = 5000;

/** The resampler that the reader's options ask for, if any. `line` gives the line that a warning is to name. */
export function resamplerFor(reading: () => Reading, line: () => number): Resampler | undefined {
  const { settings } = reading();
  const size = parseBarSize(settings.resample ?? '');
  if (size === undefined) return undefined;
  const resampler = new Resampler(size, settings);
  resampler.onLate = (bar) => {
    const detail = `the bar that ${formatWallTime(wallClock(bar))} belongs to seemed finished`;
    reading().warnings.add('QUOTE_LATE_SKIPPED', line(), detail);
  };
  return resampler;
}

/**
 * What gives resampled weeks and months the date of their close, as a portfolio does, since April's close under the date
 * 1 April looks like foresight. A saved model whose `last` bar has another date goes on with the starts.
 */
export function closeDating(resample: string | undefined, last?: Bar): (bars: Bar[]) => Bar[] {
  const size = parseBarSize(resample ?? '') ?? 0;
  const daysLeft = (bar: Bar) => periodOf(dayOf(wallClock(bar)), size).last - dayOf(wallClock(bar));
  if (size <= DAY || (last && daysLeft(last) !== 0)) return (bars) => bars;
  return (bars) =>
    bars.map((bar) => withCustomNames({ ...bar, time: bar.time + daysLeft(bar) * DAY }, bar.customNames));
}

/** Whether sessions begin one bar after a full or half hour, as with 09:31 among minute bars. */
function looksEndStamped(bars: readonly Bar[]): boolean {
  const times = bars.slice(0, BARS_TRIED).map(wallClock);
  const interval = detectInterval(times);
  if (!interval || interval.variable || interval.milliseconds >= DAY) return false;
  const isRound = (time: number) => time % (30 * MINUTE) === 0;
  const openings = times.filter((time, index) => time - times[index - 1] >= HOUR + interval.milliseconds);
  const late = openings.filter((time) => !isRound(time) && isRound(time - interval.milliseconds));
  // Some markets do open at a quarter past the hour.
  return interval.milliseconds < 15 * MINUTE && late.length > openings.length / 2;
}

export function warnOfEndStamps(bars: readonly Bar[], { settings, warnings }: Reading, line: number): void {
  if (settings.stamps !== undefined || !looksEndStamped(bars)) return;
  warnings.add('QUOTE_STAMPED_AT_END', line, `if they are, resample them with the option ${option('stamps', 'end')}`);
}
