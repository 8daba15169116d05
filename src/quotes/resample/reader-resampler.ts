import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { option, type Reading } from '../reading.js';
import { parseBarSize } from './bar-size.js';
import { looksEndStamped } from './end-stamps.js';
import { Resampler } from './resampler.js';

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

export function warnOfEndStamps(bars: readonly Bar[], { settings, warnings }: Reading, line: number): void {
  if (settings.stamps !== undefined || !looksEndStamped(bars)) return;
  warnings.add('QUOTE_STAMPED_AT_END', line, `if they are, resample them with the option ${option('stamps', 'end')}`);
}
