import * as z from 'zod/mini';
import { DAY } from '../../core/bar.js';
import { ewMean } from '../../core/numbers.js';
import { clamp, exp, log } from '../../core/portable-math.js';
import type { Rescaling } from '../../core/rescaling.js';
import { copyArrays, float64Array } from '../../core/state-schema.js';
import type { Quote } from '../../genome/inputs/market-tapes.js';
import { Seasons, seasonsState } from './seasons.js';
import { VarianceRegression, varianceRegressionState } from './variance-regression.js';

/** The bars in each average of a bar's amplitude. All are compared with the one at `USUAL`. */
const AMPLITUDE_SPANS = [1, 3, 10, 40, 2000, 250];
const USUAL = 5;
/** The bars in each average of signed moves, since falls raise risk more than rises do. */
const MOVE_SPANS = [2, 12];
const VOLUME_SPAN = 30;
/** For the amplitudes, the signed moves, the volume and a constant, until the bars say otherwise. */
const FIRST_WEIGHTS = [0.15, 0.5, 0.6, 0.45, 0, 0, 0, 0, 0];
/** Added to a ratio of amplitudes, so that a bar that hardly moved has a logarithm. */
const QUIET = 0.15;
/** Nothing is fitted to the first bars, while the averages fill. */
const FIRST_BARS = 20;
/** Beyond so many bars in a row with no move and no range, the market is taken to be shut. */
export const LONGEST_STILLNESS = 8;
/** One wild bar counts for at most this multiple of its forecast: in the fit, in the level, and in the averages. */
const LARGEST_SURPRISE = 12;
const LARGEST_SQUARE = 60;
const LARGEST_AMPLITUDE = 8;
const LEVEL_MEMORY = 4000;
/** The share of closes that is to fall beyond each end of the interval, and how fast an end moves to make it so once it has settled. */
export const TAIL = 0.05;
const TAIL_RATE = 0.015;
const NORMAL_WIDTH = 1.645;

const figures = z.strictObject({
  moves: z.number(),
  close: z.number(),
  wallTime: z.number(),
  barLength: z.number(),
  stillBars: z.number(),
  volume: z.number(),
  /** The fitted variance of the next move, before its season and the level. */
  fitted: z.number(),
  season: z.number(),
  /** Squared returns over their fitted variance. The fit is to ranges too, which need not be on the same scale. */
  level: z.number(),
  /** The interval's centre as a log return, and its ends in standard deviations from there. */
  centre: z.number(),
  below: z.number(),
  above: z.number(),
});

export const riskState = z.strictObject({
  figures,
  averages: z.strictObject({ amplitudes: float64Array, signedMoves: float64Array }),
  regression: varianceRegressionState,
  seasons: seasonsState,
});

export function rescaleRisk({ figures }: z.infer<typeof riskState>, { price, volume }: Rescaling): void {
  figures.close *= price;
  figures.volume *= volume;
}

/** Forecasts how far the next close will stray. It reads bars alone; docs/trader.md gives the method. */
export class RiskForecaster {
  private readonly figures: z.infer<typeof figures> = {
    moves: 0,
    close: 0,
    wallTime: 0,
    barLength: 0,
    stillBars: 0,
    volume: 0,
    fitted: 0,
    season: 1,
    level: 1,
    centre: 0,
    below: NORMAL_WIDTH,
    above: NORMAL_WIDTH,
  };
  private readonly amplitudes = new Float64Array(AMPLITUDE_SPANS.length);
  private readonly signedMoves = new Float64Array(MOVE_SPANS.length);
  private readonly regression = new VarianceRegression(FIRST_WEIGHTS);
  private readonly seasons = new Seasons();

  /** The standard deviation of the next log return; 0 until the price has moved. */
  get volatility(): number {
    const { fitted, season, level } = this.figures;
    return Math.sqrt(fitted * season * level);
  }

  get low(): number {
    const { close, centre, below } = this.figures;
    return close * exp(centre - below * this.volatility);
  }

  get high(): number {
    const { close, centre, above } = this.figures;
    return close * exp(centre + above * this.volatility);
  }

  /** What the forecast of the next bar is made of. */
  get next(): Readonly<Pick<z.infer<typeof figures>, 'close' | 'wallTime' | 'season' | 'centre' | 'below' | 'above'>> {
    return this.figures;
  }

  /** How many times the usual variance the move after a bar at this time has. */
  seasonAt(wallTime: number): number {
    return this.seasons.factorAt(wallTime, this.figures.barLength || DAY);
  }

  /** Takes the bar that just closed. */
  observe(wallTime: number, quote: Quote): void {
    const { figures } = this;
    if (figures.close > 0) {
      const elapsed = wallTime - figures.wallTime;
      // The shortest recent gap, so that nights and weekends do not count.
      if (elapsed > 0) figures.barLength = Math.min(elapsed, 1.01 * figures.barLength || Infinity);
      const isStill = quote.close === figures.close && quote.high === quote.low;
      figures.stillBars = isStill ? figures.stillBars + 1 : 0;
      if (figures.stillBars <= LONGEST_STILLNESS && (figures.moves > 0 || !isStill)) this.takeMove(quote);
    }
    figures.close = quote.close;
    figures.wallTime = wallTime;
    figures.centre = 0;
    figures.season = this.seasons.moveTo(wallTime, figures.barLength || DAY);
  }

  /** Centres the interval on the return that is expected. */
  expect(expectedReturn: number): void {
    this.figures.centre = expectedReturn;
  }

  /** It holds the live arrays. */
  saveState(): z.infer<typeof riskState> {
    const { inputs, weights, covariance } = this.regression;
    return {
      figures: { ...this.figures },
      averages: { amplitudes: this.amplitudes, signedMoves: this.signedMoves },
      regression: { inputs, weights, covariance },
      seasons: this.seasons.saveState(),
    };
  }

  loadState(state: z.infer<typeof riskState>): void {
    const live = this.saveState();
    for (const part of ['averages', 'regression', 'seasons'] as const) copyArrays(state[part], live[part]);
    Object.assign(this.figures, state.figures);
    this.seasons.moveTo(this.figures.wallTime, this.figures.barLength || DAY);
  }

  private takeMove({ open, high, low, close, volume }: Quote): void {
    const { figures } = this;
    const { fitted, season } = figures;
    const move = log(close / figures.close);
    const gap = log(open / figures.close);
    const range = log(high / low);
    // Parkinson's variance of the range. A gap counts for less, since news in the night says little of the next day.
    let amplitude = Math.sqrt((0.25 * gap * gap + 0.361 * range * range) / season);
    if (++figures.moves > FIRST_BARS && fitted > 0) {
      // Garman and Klass's variance is far less noisy than the squared return.
      const withinBar = Math.max(0, 0.5 * range * range - 0.386 * (move - gap) * (move - gap));
      this.learn(move, 0.4 * move * move + 0.6 * (gap * gap + withinBar));
      amplitude = Math.min(amplitude, LARGEST_AMPLITUDE * Math.sqrt(fitted));
    }
    this.fit(amplitude, fitted > 0 ? clamp(move / Math.sqrt(fitted * season), -4, 4) : 0, volume / Math.sqrt(season));
  }

  private learn(move: number, shownVariance: number): void {
    const { figures, volatility } = this;
    const forecast = figures.fitted * figures.season;
    const surprise = Math.min(LARGEST_SURPRISE, shownVariance / forecast);
    this.seasons.learn(surprise);
    this.regression.learn(surprise);
    const square = Math.min(LARGEST_SQUARE, (move * move) / forecast);
    figures.level = ewMean(figures.level, square, Math.min(figures.moves + 100, LEVEL_MEMORY));
    const stray = (move - figures.centre) / volatility;
    const rate = TAIL_RATE * (1 + 1000 / (figures.moves + 200));
    figures.below = Math.max(0.01, figures.below * (1 + rate * (Number(-stray > figures.below) - TAIL)));
    figures.above = Math.max(0.01, figures.above * (1 + rate * (Number(stray > figures.above) - TAIL)));
  }

  private fit(amplitude: number, signedMove: number, volume: number): void {
    const { figures, amplitudes, signedMoves, regression } = this;
    const { inputs } = regression;
    for (let index = 0; index < amplitudes.length; index++)
      amplitudes[index] = ewMean(amplitudes[index], amplitude, Math.min(figures.moves, AMPLITUDE_SPANS[index]));
    const usual = amplitudes[USUAL];
    let input = 0;
    for (; input < USUAL; input++) inputs[input] = log((amplitudes[input] / usual + QUIET) / (1 + QUIET)) || 0;
    for (let index = 0; index < signedMoves.length; index++) {
      signedMoves[index] = ewMean(signedMoves[index], signedMove, MOVE_SPANS[index]);
      inputs[input++] = signedMoves[index] * (index + 1);
    }
    figures.volume = ewMean(figures.volume, volume, Math.min(figures.moves, VOLUME_SPAN));
    inputs[input++] = volume > 0 ? clamp(log(volume / figures.volume), -1.5, 1.5) : 0;
    inputs[input] = 1;
    figures.fitted = usual * usual * exp(clamp(regression.predict(), -5, 6));
  }
}
