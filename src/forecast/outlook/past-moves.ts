import { DAY, MINUTE } from '../../core/bar.js';
import { WEEK } from '../../core/calendar/clock.js';
import type { Column } from '../../core/history.js';
import { clamp, log } from '../../core/portable-math.js';
import { LONGEST_STILLNESS, type RiskForecaster } from '../risk/risk-forecaster.js';

/** The most moves of one security that are read from history. */
export const MOST_MOVES = 2500;
/** The bars in the two averages of variance. */
const RECENT_BARS = 30;
const USUAL_BARS = 1000;
/** Both start at the forecast for the next bar, as firmly as so many bars would make them. */
const PRIOR_BARS = 10;
/** One wild bar, such as a split that was not adjusted, counts for at most so many times the variance before it. */
const LARGEST_SQUARE = 100;
const LARGEST_STANDARD_MOVE = 5;

/** Where a security's closes are kept. `close` has no value at a bar that the security did not have. */
export interface CloseHistory {
  readonly firstBar: number;
  readonly lastBar: number;
  readonly time: Column;
  readonly utcOffset: Column;
  readonly close: Column;
}

/** What a security's kept closes say of its risk. Lists are oldest first, and variances are of a bar of no season. */
export interface PastMoves {
  /** The bars of history at which it had a close. */
  readonly bars: number[];
  /** From each of those to the next: the log return, in the recent standard deviations of its time. */
  readonly moves: number[];
  readonly recentVariance: number;
  readonly usualVariance: number;
  /** The seasons of the moves to come, from the next one on, as a cycle. */
  readonly comingSeasons: number[];
}

export function readPastMoves(history: CloseHistory, risk: RiskForecaster): PastMoves {
  const { time, utcOffset, close } = history;
  const bars: number[] = [];
  for (let bar = history.lastBar; bar >= history.firstBar && bars.length <= MOST_MOVES; bar--)
    if (close.at(bar) > 0) bars.push(bar);
  bars.reverse();
  // A portfolio keeps one clock for all, and a security's own may be in another zone.
  const keptWallTime = (bar: number) => time.at(bar) + utcOffset.at(bar) * MINUTE;
  const zoneShift = risk.next.wallTime - keptWallTime(bars[bars.length - 1]);
  const wallTimes = bars.map((bar) => keptWallTime(bar) + zoneShift);
  const seasons = wallTimes.map((wallTime) => risk.seasonAt(wallTime));

  const moves: number[] = [];
  let recentVariance = (risk.volatility * risk.volatility) / risk.next.season;
  let usualVariance = recentVariance;
  let count = PRIOR_BARS;
  let stillBars = 0;
  for (let index = 1; index < bars.length; index++) {
    const move = log(close.at(bars[index]) / close.at(bars[index - 1])) / Math.sqrt(seasons[index - 1]);
    moves.push(clamp(move / Math.sqrt(recentVariance), -LARGEST_STANDARD_MOVE, LARGEST_STANDARD_MOVE) || 0);
    stillBars = move === 0 ? stillBars + 1 : 0;
    if (stillBars > LONGEST_STILLNESS) continue;
    const square = Math.min(move * move, LARGEST_SQUARE * Math.max(recentVariance, usualVariance));
    count++;
    recentVariance += (square - recentVariance) / Math.min(count, RECENT_BARS);
    usualVariance += (square - usualVariance) / Math.min(count, USUAL_BARS);
  }
  return { bars, moves, recentVariance, usualVariance, comingSeasons: comingSeasons(wallTimes, seasons) };
}

/**
 * The bars to come are taken to follow the clock as those did after the last bar at this time of the week, or else of the
 * day. So the night counts when the horizon spans it, with no calendar. Bars that keep no clock get the mean season.
 */
function comingSeasons(wallTimes: number[], seasons: number[]): number[] {
  const last = wallTimes.length - 1;
  for (const period of [WEEK, DAY]) {
    for (let index = last - 1; index >= 0; index--) {
      const elapsed = wallTimes[last] - wallTimes[index];
      if (elapsed > 0 && elapsed % period === 0) return seasons.slice(index, last);
    }
  }
  return [seasons.reduce((sum, season) => sum + season, 0) / seasons.length || 1];
}
