import { type Bar, formatWallTime, MINUTE } from '../core/bar.js';
import type { NoticeLog } from '../core/notice-log.js';

/** As milliseconds these fall in January or February 1970, and as seconds between 1973 and 2100. */
const LIKELY_SECONDS = { from: 1e8, to: 4.1e9 };

const mayBeSeconds = (time: number) => time >= LIKELY_SECONDS.from && time < LIKELY_SECONDS.to;

/** Notes what is most likely a mistake in a bar that has been taken all the same. */
export function noteOddBar(bar: Bar, number: number, previousTime: number, log: NoticeLog): void {
  const { time, high, low } = bar;
  if (high !== undefined && low !== undefined && high < low) {
    const message = `The high (${high}) is below the low (${low}). Check the order of the values that the bar was made of.`;
    log.add({ bar: number, time, code: 'HIGH_BELOW_LOW', message });
  }
  // Bars that really are of those weeks fall on whole minutes. The number is tested second, so that a new model's first
  // bars take no path that V8's fast code lacks.
  if (
    mayBeSeconds(time) &&
    number === 2 &&
    mayBeSeconds(previousTime) &&
    (time % MINUTE !== 0 || previousTime % MINUTE !== 0)
  ) {
    const message = `The time ${time} is in 1970, and as epoch seconds it would be ${formatWallTime(1000 * time)}. Times are in milliseconds: multiply them by 1000.`;
    log.add({ bar: number, time, code: 'TIME_IN_SECONDS', message });
  }
}
