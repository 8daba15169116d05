import * as z from 'zod/mini';
import { DAY, MAX_CUSTOM_INPUTS } from '../../core/bar.js';
import { clamp } from '../../core/portable-math.js';
import { DAYS_PER_MONTH, SLOW_LENGTH, Slow } from '../layout.js';
import { tapeState } from './market-tapes.js';
import { Pace, paceState } from './pace.js';
import { TAPE_LENGTH, Tape } from './tape.js';

/** The trading days in the two averages of squared returns. Either spans at least `FEWEST_MOVES` returns. */
const RECENT_DAYS = 25;
const USUAL_DAYS = 750;
const FEWEST_MOVES = 8;
/** Risk is this share of the recent variance, and the rest of the usual one. */
const RECENT_SHARE = 0.7;
/** One return counts for at most so many standard deviations. */
const LARGEST_MOVE = 4;
/** The bars over which an input's mean and spread are taken. */
const INPUT_MEMORY = 5000;

const figures = z.strictObject({
  /** The newest trading day, and how many have passed since the one before that had a bar. */
  day: z.number(),
  span: z.number(),
  /** The return since that one's close, and the path as it was then. */
  change: z.number(),
  pathBefore: z.number(),
  /** How many returns are in the two daily variances, which leave out the newest day. */
  moves: z.number(),
  recent: z.number(),
  usual: z.number(),
});

const inputFigures = z.strictObject({ count: z.number(), mean: z.number(), deviation: z.number() });

export const slowTapesState = z.strictObject({
  figures,
  pace: paceState,
  days: tapeState,
  months: tapeState,
  inputs: z.array(inputFigures).check(z.maxLength(MAX_CUSTOM_INPUTS)),
});

/** The rest is in returns, which have no unit. */
export function rescaleSlowInput({ inputs }: z.infer<typeof slowTapesState>, index: number, factor: number): void {
  if (!inputs[index]) return;
  inputs[index].mean *= factor;
  inputs[index].deviation *= factor;
}

/** Mondays to Fridays since 1970. A weekend belongs to its Friday. */
function tradingDayOf(wallTime: number): number {
  const sinceMonday = Math.floor(wallTime / DAY) + 3;
  const weeks = Math.floor(sinceMonday / 7);
  return 5 * weeks + Math.min(4, sinceMonday - 7 * weeks);
}

/**
 * What the slow genes read. A security's path is the sum of its daily returns, each in the standard deviations that were
 * expected of it. It is kept by the calendar, so that a year's trend is that of a year on bars of any length.
 */
export class SlowTapes {
  /** The path at the end of each trading day, and of each month of `DAYS_PER_MONTH`. Lag 1 is the last bar's. */
  readonly days = new Tape();
  readonly months = new Tape();
  /** Laid out by `Slow`. */
  readonly measures = new Float64Array(SLOW_LENGTH);
  private readonly pace = new Pace();
  private inputs: z.infer<typeof inputFigures>[] = [];
  private readonly figures: z.infer<typeof figures> = {
    day: 0,
    span: 0,
    change: 0,
    pathBefore: 0,
    moves: 0,
    recent: 0,
    usual: 0,
  };

  /** So far. Infinite until time has passed. */
  get barsPerYear(): number {
    return this.pace.barsPerYear;
  }

  /** Takes a bar's return, and the custom inputs with that bar's values on them. */
  push(wallTime: number, change: number, custom: readonly Tape[]): void {
    const { figures, days, months } = this;
    const day = tradingDayOf(wallTime);
    if (this.pace.state.lastTime === null) {
      figures.day = day;
      days.push(0);
      months.push(0);
    }
    this.pace.push(wallTime);
    if (day > figures.day) this.turnTo(day);
    figures.change += change * (1 + figures.change);
    const risk = this.measures[Slow.Risk];
    const most = LARGEST_MOVE * Math.sqrt(figures.span);
    const isRiskKnown = figures.moves >= FEWEST_MOVES && risk > 0;
    const path = figures.pathBefore + (isRiskKnown ? clamp(figures.change / risk, -most, most) : 0);
    days.replaceNewest(path);
    months.replaceNewest(path);
    for (let index = 0; index < custom.length; index++) this.followInput(index, custom[index].at(1));
  }

  saveState(): z.infer<typeof slowTapesState> {
    const { figures, days, months, inputs } = this;
    return {
      figures: { ...figures },
      pace: structuredClone(this.pace.state),
      days: days.oldestFirst(),
      months: months.oldestFirst(),
      inputs: inputs.map((input) => ({ ...input })),
    };
  }

  loadState({ figures, pace, days, months, inputs }: z.infer<typeof slowTapesState>): void {
    Object.assign(this.figures, figures);
    this.pace.state = structuredClone(pace);
    for (const value of days) this.days.push(value);
    for (const value of months) this.months.push(value);
    this.inputs = inputs.map((input) => ({ ...input }));
    this.showRisk();
    for (const index of inputs.keys()) this.showInput(index);
  }

  /** Ends the newest day. Those between, which had no bar, keep its path. */
  private turnTo(day: number): void {
    const { figures, days, months } = this;
    const { span, change } = figures;
    if (span > 0 && (figures.moves > 0 || change !== 0)) {
      const square = (change * change) / span;
      const least = 1 / ++figures.moves;
      figures.recent += (square - figures.recent) * Math.max(least, Math.min(span / RECENT_DAYS, 1 / FEWEST_MOVES));
      figures.usual += (square - figures.usual) * Math.max(least, Math.min(span / USUAL_DAYS, 1 / FEWEST_MOVES));
      this.showRisk();
    }
    const path = days.at(1);
    const newMonths = Math.floor(day / DAYS_PER_MONTH) - Math.floor(figures.day / DAYS_PER_MONTH);
    for (let count = Math.min(TAPE_LENGTH, day - figures.day); count > 0; count--) days.push(path);
    for (let count = Math.min(TAPE_LENGTH, newMonths); count > 0; count--) months.push(path);
    figures.span = day - figures.day;
    figures.day = day;
    figures.change = 0;
    figures.pathBefore = path;
  }

  private followInput(index: number, value: number): void {
    this.inputs[index] ??= { count: 0, mean: 0, deviation: 0 };
    const input = this.inputs[index];
    const weight = 1 / Math.min(++input.count, INPUT_MEMORY);
    const step = value - input.mean;
    input.mean += weight * step;
    // The squares of an absurd input would overflow.
    const variance = (1 - weight) * (input.deviation * input.deviation + weight * step * step);
    if (variance < Infinity) input.deviation = Math.sqrt(variance);
    this.showInput(index);
  }

  private showRisk(): void {
    const { recent, usual } = this.figures;
    this.measures[Slow.Risk] = Math.sqrt(RECENT_SHARE * recent + (1 - RECENT_SHARE) * usual);
    this.measures[Slow.UsualRisk] = Math.sqrt(usual);
  }

  private showInput(index: number): void {
    this.measures[Slow.Inputs + 2 * index] = this.inputs[index].mean;
    this.measures[Slow.Inputs + 2 * index + 1] = this.inputs[index].deviation;
  }
}
