import { type Bar, DAY, formatWallTime, wallClock } from '../../../core/bar.js';
import { type BarInterval, describeInterval, detectInterval, MONTH } from '../../../core/bar-interval.js';
import { WEEK } from '../../../core/calendar/clock.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { formatBarSize } from '../../../quotes/resample/bar-size.js';
import { periodNumbering } from '../../../quotes/series/bar-period.js';
import {
  type Noun,
  PRICES,
  recentBars,
  revisedPrice,
  type StoredBars,
  startAnew,
  storedInterval,
} from './stored-bars.js';

const TELLING_BARS = 256;
const FEWEST_COARSE_BARS = 4;
const BARS_SOUGHT = 8;

const gapsOf = (bars: readonly Bar[]) => bars.slice(1).map((bar, index) => wallClock(bar) - wallClock(bars[index]));

export function otherInterval(known: BarInterval, found: BarInterval | undefined, noun: Noun): AdaptiveMarketError {
  const isFiner = !known.variable && (found?.milliseconds ?? 0) < known.milliseconds;
  const size = isFiner ? formatBarSize(known.milliseconds) : undefined;
  return new AdaptiveMarketError(
    'UPDATE_INTERVAL_CHANGED',
    `The ${noun}'s interval is ${describeInterval(known)}, and that of the quotes is ${found ? describeInterval(found) : 'shorter'}. ` +
      `Give it quotes like its own${size ? `, pass --resample ${size}` : ''}, or ${startAnew(noun)}.`,
  );
}

function areFiner(bars: readonly Bar[], { milliseconds }: BarInterval): boolean {
  // Holidays shorten the step between the last days of weeks or months.
  const least = (milliseconds >= WEEK ? 0.5 : milliseconds === DAY ? 0.7 : 0.9) * milliseconds;
  const gaps = gapsOf(bars).filter((gap) => gap > 0 || milliseconds < DAY);
  const short = gaps.filter((gap) => gap < least).length;
  return short > gaps.length / 2 && (short > 1 || milliseconds >= DAY);
}

function areCoarser(bars: readonly Bar[], known: BarInterval, stored: StoredBars): boolean {
  const gaps = gapsOf(bars);
  const found = detectInterval(bars.map(wallClock));
  if (!found || found.variable) return false;
  if (known.variable) return bars.length >= 3 * FEWEST_COARSE_BARS && found.milliseconds > 10 * known.milliseconds;
  // No weekend or holiday of the model's own explains such gaps.
  const longest = Math.max(...gapsOf(recentBars(stored)));
  const isBeyondItsOwn = bars.length > 2 && Math.min(...gaps) > longest;
  const isSteady =
    bars.length >= FEWEST_COARSE_BARS && gaps.filter((gap) => gap < 1.9 * known.milliseconds).length < gaps.length / 10;
  const isThin =
    gapsOf(recentBars(stored)).filter((gap) => gap === found.milliseconds).length > TELLING_BARS / 10 &&
    bars.length < 3 * FEWEST_COARSE_BARS;
  return (
    found.milliseconds > Math.min(1.5 * known.milliseconds, known.milliseconds + MONTH / 2) &&
    (isBeyondItsOwn || (isSteady && !isThin))
  );
}

/** Refuses bars of another interval than the stored ones. */
export function checkInterval(stored: StoredBars, bars: readonly Bar[], noun: Noun): void {
  const known = storedInterval(stored);
  if (!known) return;
  const lastTime = stored.columns.time.at(stored.history.lastBar);
  const latest = bars.slice(-TELLING_BARS);
  const fresh = latest.filter(({ time }) => time > lastTime);
  const misfit = [latest, fresh].find(
    (some) => (!known.variable && areFiner(some, known)) || areCoarser(some, known, stored),
  );
  if (misfit) throw otherInterval(known, detectInterval(misfit.map(wallClock)), noun);
}

/** Says so if the quotes have the last stored bars under other times, as after a change of time zone. */
export function findMovedStamps(stored: StoredBars, bars: readonly Bar[]): string | undefined {
  const interval = storedInterval(stored);
  const { lastBar } = stored.history;
  const sought = recentBars(stored, BARS_SOUGHT);
  const last = sought.at(-1);
  if (!last || !interval || interval.variable) return undefined;
  const periodOf = periodNumbering(interval);
  const isInPlace = (bar: Bar) =>
    bar.time === last.time || (periodOf && periodOf(wallClock(bar)) === periodOf(wallClock(last)));
  const endsAt = (end: number) => {
    const found = bars.slice(Math.max(0, end + 1 - sought.length), end + 1);
    const isSame = found.every(
      (bar, index) => !revisedPrice(bar, stored, lastBar - found.length + 1 + index, undefined),
    );
    return (
      isSame && new Set(found.flatMap((bar) => PRICES.map((name) => bar[name] ?? bar.close))).size >= BARS_SOUGHT - 2
    );
  };
  const places = bars.filter((bar, index) => bar.close === last.close && endsAt(index));
  if (places.length === 0 || places.some(isInPlace)) return undefined;
  if (bars.some((bar) => isInPlace(bar) && !revisedPrice(bar, stored, lastBar, undefined))) return undefined;
  const timeOf = (bar: Bar) =>
    `${formatWallTime(bar.time)}${bar.utcOffset || last.utcOffset || places[0].utcOffset ? ' UTC' : ''}`;
  return `The times of the quotes have changed: the prices of bar ${lastBar} (${timeOf(last)}) now stand at ${timeOf(places[0])}.`;
}
