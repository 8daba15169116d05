import { DAY, MINUTE } from '../../core/bar.js';
import { WEEK } from '../../core/calendar/clock.js';
import type { Column } from '../../core/history.js';
import { ewMean } from '../../core/numbers.js';
import { clamp, log } from '../../core/portable-math.js';
import { LONGEST_STILLNESS, type RiskForecaster } from '../risk/risk-forecaster.js';

/** The most moves of one security that are read from history. */
export const MOST_MOVES = 2500;
/** The bars in a recent average of variance. The usual one is of all that are read. */
const RECENT_BARS = 30;
/** All start at the forecast for the next bar, as firmly as so many bars would make them. */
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
  /** As it was forecast at each bar. There is none from warm-up, nor from before older formats were opened. */
  readonly volatility: Column;
}

/** What a security's kept closes say of its risk. Lists are oldest first, with an entry for each close. */
export interface PastMoves {
  /** The bars of history at which it had one. */
  readonly bars: number[];
  /** The sum of the log returns up to it, and the season of the move after it. */
  readonly path: number[];
  readonly seasons: number[];
  /** The recent and the usual average as they stood then, of a bar of no season. */
  readonly recentVariances: number[];
  readonly usualVariances: number[];
  /** One fewer: the log return to the next close, in the recent standard deviations of its time. */
  readonly moves: number[];
  /** As they stand: the recent average of the forecast variance, which knows the bars' ranges too, and the usual one. */
  readonly recentForecast: number;
  readonly usualVariance: number;
  /** The seasons of the moves to come, from the next one on, as a cycle. */
  readonly comingSeasons: number[];
}

export function readPastMoves(history: CloseHistory, risk: RiskForecaster): PastMoves {
  const { time, utcOffset, close, volatility } = history;
  const bars: number[] = [];
  for (let bar = history.lastBar; bar >= history.firstBar && bars.length <= MOST_MOVES; bar--)
    if (close.at(bar) > 0) bars.push(bar);
  bars.reverse();
  // A portfolio keeps one clock for all, and a security's own may be in another zone.
  const keptWallTime = (bar: number) => time.at(bar) + utcOffset.at(bar) * MINUTE;
  const zoneShift = risk.next.wallTime - keptWallTime(bars[bars.length - 1]);
  const wallTimes = bars.map((bar) => keptWallTime(bar) + zoneShift);
  const seasons = wallTimes.map((wallTime) => risk.seasonAt(wallTime));

  let recentVariance = (risk.volatility * risk.volatility) / risk.next.season;
  let recentForecast = recentVariance;
  let usualVariance = recentVariance;
  const [path, recentVariances, usualVariances] = [[0], [recentVariance], [usualVariance]];
  const moves: number[] = [];
  let count = PRIOR_BARS;
  let stillBars = 0;
  for (let index = 1; index < bars.length; index++) {
    const season = seasons[index - 1];
    const largest = Math.sqrt(LARGEST_SQUARE * Math.max(recentVariance, usualVariance) * season);
    const move = clamp(log(close.at(bars[index]) / close.at(bars[index - 1])), -largest, largest);
    moves.push(standardise(move, recentVariance * season));
    stillBars = move === 0 ? stillBars + 1 : 0;
    if (stillBars <= LONGEST_STILLNESS) {
      const square = (move * move) / season;
      recentVariance = ewMean(recentVariance, square, Math.min(++count, RECENT_BARS));
      const forecast = volatility.at(bars[index]);
      const expected = Number.isNaN(forecast) ? square : (forecast * forecast) / seasons[index];
      recentForecast = ewMean(recentForecast, expected, Math.min(count, RECENT_BARS));
      usualVariance = ewMean(usualVariance, square, count);
    }
    path.push(path[index - 1] + move);
    recentVariances.push(recentVariance);
    usualVariances.push(usualVariance);
  }
  const comingSeasons = seasonsToCome(wallTimes, seasons);
  return {
    bars,
    path,
    seasons,
    recentVariances,
    usualVariances,
    moves,
    recentForecast,
    usualVariance,
    comingSeasons,
  };
}

export function standardise(move: number, variance: number): number {
  return clamp(move / Math.sqrt(variance), -LARGEST_STANDARD_MOVE, LARGEST_STANDARD_MOVE) || 0;
}

/**
 * The bars to come are taken to follow the clock as those did after the last bar at this time of the week, or else of the
 * day. So the night counts when the horizon spans it, with no calendar. Bars that keep no clock get the mean season.
 */
function seasonsToCome(wallTimes: number[], seasons: number[]): number[] {
  const last = wallTimes.length - 1;
  for (const period of [WEEK, DAY]) {
    for (let index = last - 1; index >= 0; index--) {
      const elapsed = wallTimes[last] - wallTimes[index];
      if (elapsed > 0 && elapsed % period === 0) return seasons.slice(index, last);
    }
  }
  return [seasons.reduce((sum, season) => sum + season, 0) / seasons.length || 1];
}
