import { MINUTE } from '../../core/bar.js';
import { clamp } from '../../core/portable-math.js';
import { type Gene, gene } from '../gene.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import type { Tape } from '../inputs/tape.js';
import { Form, MAX_LAG } from '../layout.js';
import { greater, product } from './formulas.js';

/** A measure of this many standard deviations gives a full position. */
const FULL_DEVIATIONS = 3;
/** The bars that say what is usual for a range, a volume or a custom input. */
const USUAL_BARS = 60;

const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);
const WINDOWS = [2, 3, 4, 5, 7, 10, 15, 20, 30, 60, 120, 250];

function inDeviations(value: number, deviation: number): number {
  return deviation > 0 ? clamp(value / (FULL_DEVIATIONS * deviation), -1, 1) : 0;
}

/** How far a recent mean is above the usual one, as a position: ±1 from twice or none. */
function againstUsual(recent: number, usual: number): number {
  return usual > 0 ? clamp(recent / usual - 1, -1, 1) : 0;
}

export function trendOf({ real }: GeneInputs, bars: number): number {
  return inDeviations(real.logReturns.sum(bars), real.recentVolatility() * Math.sqrt(bars));
}

function place({ real }: GeneInputs, bars: number): number {
  const lowest = real.low.lowest(bars);
  const highest = real.high.highest(bars);
  return highest > lowest ? clamp((2 * real.close.at(1) - lowest - highest) / (highest - lowest), -1, 1) : 0;
}

function isInHours({ wallTime }: GeneInputs, from: number, hours: number): number {
  const hour = Math.floor(wallTime / (60 * MINUTE));
  return Number((((hour - from) % 24) + 24) % 24 < hours);
}

function isAtTurnOfMonth({ dayOfMonth, daysInMonth }: GeneInputs, last: number, first: number): number {
  return Number(dayOfMonth > daysInMonth - last + 1 || dayOfMonth < first);
}

const inputOf = (inputs: GeneInputs, number: number): Tape => inputs.customInput(0, number - 1);

/** Off unless selected. `lags` lists, for each argument, the values that a new node draws from. */
function measure(name: string, description: string, lags: Gene['lags'] & {}, evaluate: Gene['evaluate']): Gene {
  const args = lags(1).map(() => 'Lag' as const);
  return gene(name, 'Position', args, description, evaluate, { selected: false, lags });
}

const arithmetic = (form: Form) => ({ scope: 'settings', form, selected: false }) as const;

/**
 * Genes that each give one plain measure as a position, on a scale that is alike for every security, and the four that
 * join positions. Deviations are those of the last 50 real returns.
 */
export const POSITION_GENES: readonly Gene[] = [
  measure(
    'move',
    'The return of the bar l bars back: ±1 from 3 deviations.',
    () => [upTo(20)],
    ({ real }, lag) => inDeviations(real.logReturns.at(lag), real.recentVolatility()),
  ),
  measure('trend', 'The return over the last l bars: ±1 from 3 deviations times √l.', () => [WINDOWS], trendOf),
  measure(
    'place',
    "The close's place in the range of the last l bars, from −1 at the low to 1 at the high.",
    () => [[1, 2, 3, 5, 10, 20, 60, 250]],
    place,
  ),
  measure(
    'opengap',
    'The move from the close before to the open, l bars back: ±1 from 1.5 deviations.',
    () => [upTo(3)],
    ({ real }, lag) => inDeviations(real.open.at(lag) / real.close.at(lag + 1) - 1, real.recentVolatility() / 2),
  ),
  measure(
    'unrest',
    'The size of the last l returns against that of the last 250: 0 if as usual, 1 from twice.',
    () => [[1, 2, 3, 5, 10, 20, 60]],
    ({ real: { squaredLogReturns: squares }, bar }, bars) =>
      againstUsual(Math.sqrt(squares.sum(bars) / bars), Math.sqrt(squares.sum(MAX_LAG) / Math.min(bar, MAX_LAG))),
  ),
  measure(
    'width',
    'The range of the last l bars against that of the last 60: 0 if as usual, 1 from twice.',
    () => [[1, 2, 5]],
    ({ real: { high, low } }, bars) =>
      againstUsual((high.sum(bars) - low.sum(bars)) / bars, (high.sum(USUAL_BARS) - low.sum(USUAL_BARS)) / USUAL_BARS),
  ),
  measure(
    'activity',
    'The volume of the last l bars against that of the last 60: 0 if as usual, 1 from twice.',
    () => [[1, 2, 5, 20]],
    ({ real: { volume } }, bars) => againstUsual(volume.mean(bars), volume.mean(USUAL_BARS)),
  ),
  measure(
    'hours',
    "1 if the last bar's time lies in the l2 hours from l1 o'clock, on the market's wall clock; otherwise 0.",
    () => [upTo(24), [1, 6]],
    isInHours,
  ),
  measure(
    'monthturn',
    '1 if the last bar fell in the last l1 − 1 or the first l2 − 1 days of a month; otherwise 0.',
    () => [
      [1, 2, 4, 7],
      [1, 3, 4, 6],
    ],
    isAtTurnOfMonth,
  ),
  measure(
    'level',
    'Custom input number l2, l1 bars back, against its last 60 values: ±1 from 3 of their standard deviations.',
    (inputs) => [upTo(2), upTo(inputs)],
    (inputs, lag, number) => {
      const input = inputOf(inputs, number);
      return inDeviations(input.at(lag) - input.mean(USUAL_BARS), input.deviation(USUAL_BARS));
    },
  ),
  measure(
    'shift',
    'The change of custom input number l2 over the last l1 bars: ±1 from 3 times its usual change in a bar, times √l1.',
    (inputs) => [[1, 2, 5], upTo(inputs)],
    (inputs, bars, number) => {
      const input = inputOf(inputs, number);
      return inDeviations(input.at(1) - input.at(1 + bars), input.usualStep(USUAL_BARS) * Math.sqrt(bars));
    },
  ),
  measure(
    'lead',
    "The return of the bar l bars back less a portfolio's mean return then: ±1 from 3 deviations; 0 outside a portfolio.",
    () => [upTo(20)],
    ({ peers, real }, lag) => inDeviations(peers.lead(lag), real.recentVolatility()),
  ),
  measure(
    'groupmove',
    "The mean of `trend` over a portfolio's securities; 0 outside a portfolio.",
    () => [[1, 2, 5, 20]],
    ({ peers }, bars) => peers.meanTrend(bars),
  ),
  measure(
    'rank',
    "The rank of the last l bars' return in a portfolio, from −1 for the worst to 1; 0 outside a portfolio.",
    () => [[1, 2, 3, 5, 10, 20, 60, 120, 250]],
    ({ peers }, bars) => peers.returnRank(bars),
  ),
  measure(
    'riskrank',
    "The rank of the last l returns' size in a portfolio, from −1 for the calmest to 1; 0 outside a portfolio.",
    () => [[5, 20, 250]],
    ({ peers }, bars) => peers.riskRank(bars),
  ),
  gene('side_pos', 'Position', ['Bool'], '1 if a holds, otherwise −1.', (_, a) => 2 * a - 1, arithmetic(Form.Call)),
  gene(
    'sharp_pos',
    'Position',
    ['Position'],
    '8 × a, within ±1.',
    (_, a) => clamp(8 * a, -1, 1),
    arithmetic(Form.Call),
  ),
  gene('*_pos', 'Position', ['Position', 'Position'], 'a × b.', (_, a, b) => product(a, b), arithmetic(Form.Product)),
  gene(
    '>_pos',
    'Bool',
    ['Position', 'Position'],
    'Whether a is above b.',
    (_, a, b) => greater(a, b),
    arithmetic(Form.Greater),
  ),
];
