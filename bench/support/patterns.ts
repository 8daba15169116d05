import { sum } from 'simple-statistics';
import { type Bar, DAY, weekdayOf } from '../../src/core/bar.js';
import { RandomStream } from '../../src/core/random-stream.js';

/** What is known at a close. `moves` are the last 20 returns in standard deviations, newest first. */
interface Past {
  moves: number[];
  weekday: number;
  dayOfMonth: number;
  bar: number;
  /** Three custom inputs of pure noise, unless a pattern makes the market follow one. */
  custom: number[];
}

/** The expected next return, in standard deviations. */
export type Pattern = (past: Past) => number;

const { sign, abs, floor } = Math;
const total = (moves: number[], from: number, to: number) => sum(moves.slice(from, to));

/** The presets were tuned on these. */
export const TUNING_PATTERNS: Record<string, Pattern> = {
  'The last move goes on': ({ moves }) => 0.3 * moves[0],
  'Days of the week': ({ weekday }) => [0, 0, -0.4, 0.3, -0.3, 0.35][weekday],
  'Against the move 8 bars back': ({ moves }) => -0.3 * sign(moves[7]),
  'Against the last 15 moves': ({ moves }) => -0.08 * total(moves, 0, 15),
  'Two lags at once': ({ moves }) => 0.2 * moves[1] - 0.2 * moves[4],
  'Falls when lags 1 and 4 both rose': ({ moves }) => (moves[0] > 0 && moves[3] > 0 ? -0.55 : 0.18),
  'Rises when lags 3 and 6 agree': ({ moves }) => 0.35 * sign(moves[2] * moves[5]),
  'Small moves go on, large ones reverse': ({ moves }) => (abs(moves[0]) > 1 ? -0.35 : 0.25) * sign(moves[0]),
  'Momentum early in the week, reversal late': ({ moves, weekday }) =>
    (weekday % 5 <= 1 ? 0.35 : -0.35) * sign(moves[0]),
  'Momentum that flips every 600 bars': ({ moves, bar }) => (floor(bar / 600) % 2 ? -0.3 : 0.3) * moves[0],
  'The move 14 bars back': ({ moves }) => 0.3 * moves[13],
  'With the last 5 moves': ({ moves }) => 0.12 * total(moves, 0, 5),
  'Against the last 20 moves': ({ moves }) => -0.08 * total(moves, 0, 20),
  'With moves 4 to 8': ({ moves }) => 0.3 * sign(total(moves, 3, 8)),
  'Falls when lags 2 and 5 agree': ({ moves }) => -0.4 * sign(moves[1] * moves[4]),
  'A streak of three reverses': ({ moves }) =>
    abs(sum(moves.slice(0, 3).map(sign))) === 3 ? -0.6 * sign(moves[0]) : 0,
  'Rises when the last move agrees with the trend': ({ moves }) => 0.35 * sign(total(moves, 0, 10) * moves[0]),
  'Momentum in calm, reversal in storm': ({ moves }) =>
    (sum(moves.slice(0, 10).map((move) => move * move)) > 10 ? -0.3 : 0.3) * sign(moves[0]),
  'Another lag every 900 bars': ({ moves, bar }) =>
    floor(bar / 900) % 2 ? 0.3 * sign(moves[1]) : -0.3 * sign(moves[0]),
  'Lag 2, flipping every 250 bars': ({ moves, bar }) => (floor(bar / 250) % 2 ? -0.35 : 0.35) * sign(moves[1]),
};

/** Nothing was tuned on these. Most show only where conditions meet. */
export const HELD_OUT_PATTERNS: Record<string, Pattern> = {
  'Rises at the turn of the month': ({ dayOfMonth }) => (dayOfMonth >= 29 || dayOfMonth <= 2 ? 0.6 : -0.1),
  'Rises when lags 4 and 9 differ': ({ moves }) => -0.35 * sign(moves[3] * moves[8]),
  'Lag 2 goes on after Mondays, and turns on other days': ({ moves, weekday }) =>
    (weekday === 1 ? 0.6 : -0.15) * moves[1],
  'Rises after two large falls': ({ moves }) => (moves[0] < -0.7 && moves[1] < -0.7 ? 1 : -0.06),
  'Falls when lags 1, 3 and 5 all rose': ({ moves }) => ([0, 2, 4].every((lag) => moves[lag] > 0) ? -0.8 : 0.11),
  'The week goes on in calm, and turns in storm': ({ moves }) =>
    (sum(moves.map(abs)) > 16 ? -0.3 : 0.3) * sign(total(moves, 0, 5)),
  'The larger of the last two moves goes on': ({ moves }) =>
    0.3 * sign(abs(moves[0]) > abs(moves[1]) ? moves[0] : moves[1]),
  'Four faint lags': ({ moves }) => 0.08 * (moves[0] - moves[2] + moves[5] - moves[10]),
  'The signs of three lags multiplied': ({ moves }) => 0.4 * sign(moves[0] * moves[1] * moves[2]),
  'Two lags agree, flipping every 800 bars': ({ moves, bar }) =>
    (floor(bar / 800) % 2 ? -0.4 : 0.4) * sign(moves[0] * moves[2]),
};

/** Weekday bars with 1% noise, each with the return that the pattern expects after it. */
export function plantedBars(pattern: Pattern, count: number, seed: number): { bar: Bar; expected: number }[] {
  const random = new RandomStream(seed, 'planted bars');
  let moves = new Array<number>(20).fill(0);
  let close = 5000;
  let expected = 0;
  return Array.from({ length: count }, (_, index) => {
    const move = expected + random.normal();
    const open = close;
    const time = Date.UTC(2000, 0, 3) + (index + 2 * floor(index / 5)) * DAY;
    const custom = [0, 1, 2].map(() => 100 + random.normal());
    close = Number((open * Math.exp(0.01 * move)).toPrecision(7));
    moves = [move, ...moves.slice(0, -1)];
    expected = pattern({
      moves,
      weekday: weekdayOf(time),
      dayOfMonth: new Date(time).getUTCDate(),
      bar: index,
      custom,
    });
    return { bar: { time, open, high: Math.max(open, close), low: Math.min(open, close), close, custom }, expected };
  });
}
