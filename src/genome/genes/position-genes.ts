import type { Gene, GeneType } from '../gene.js';
import { Form } from '../layout.js';
import { formulaGene } from './formula-gene.js';

type Lags = Gene['lags'] & {};

export const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);
const WINDOWS = [2, 3, 4, 5, 7, 10, 15, 20, 30, 60, 120, 250];

/** Off unless selected. `lags` lists, for each argument, the values that a new node draws from. */
export function measure(name: string, description: string, lags: Lags, form: Form): Gene {
  const args = lags(1).map(() => 'Lag' as const);
  return formulaGene(name, 'Position', args, description, form, { selected: false, lags });
}

function joiner(name: string, returns: GeneType, args: GeneType[], description: string, form: Form): Gene {
  return formulaGene(name, returns, args, description, form, { selected: false });
}

/**
 * Genes that each give one plain measure as a position, on a scale that is alike for every security, and the four that
 * join positions. Deviations are those of the last 50 real returns.
 */
export const POSITION_GENES: readonly Gene[] = [
  measure('move', 'The return of the bar l bars back: ±1 from 3 deviations.', () => [upTo(20)], Form.Move),
  measure('trend', 'The return over the last l bars: ±1 from 3 deviations times √l.', () => [WINDOWS], Form.Trend),
  measure(
    'place',
    "The close's place in the range of the last l bars, from −1 at the low to 1 at the high.",
    () => [[1, 2, 3, 5, 10, 20, 60, 250]],
    Form.Place,
  ),
  measure(
    'opengap',
    'The move from the close before to the open, l bars back: ±1 from 1.5 deviations.',
    () => [upTo(3)],
    Form.OpenGap,
  ),
  measure(
    'unrest',
    'The size of the last l returns against that of the last 250: 0 if as usual, 1 from twice.',
    () => [[1, 2, 3, 5, 10, 20, 60]],
    Form.Unrest,
  ),
  measure(
    'width',
    'The range of the last l bars against that of the last 60: 0 if as usual, 1 from twice.',
    () => [[1, 2, 5]],
    Form.Width,
  ),
  measure(
    'activity',
    'The volume of the last l bars against that of the last 60: 0 if as usual, 1 from twice.',
    () => [[1, 2, 5, 20]],
    Form.Activity,
  ),
  measure(
    'hours',
    "1 if the last bar's time lies in the l2 hours from l1 o'clock, on the market's wall clock; otherwise 0.",
    () => [upTo(24), [1, 6]],
    Form.IsInHours,
  ),
  measure(
    'monthturn',
    '1 if the last bar fell in the last l1 − 1 or the first l2 − 1 days of a month; otherwise 0.',
    () => [
      [1, 2, 4, 7],
      [1, 3, 4, 6],
    ],
    Form.IsAtTurnOfMonth,
  ),
  measure(
    'level',
    'Custom input number l2, l1 bars back, against its last 60 values: ±1 from 3 of their standard deviations.',
    (inputs) => [upTo(2), upTo(inputs)],
    Form.InputLevel,
  ),
  measure(
    'shift',
    'The change of custom input number l2 over the last l1 bars: ±1 from 3 times its usual change in a bar, times √l1.',
    (inputs) => [[1, 2, 5], upTo(inputs)],
    Form.InputShift,
  ),
  measure(
    'lead',
    "The return of the bar l bars back less a portfolio's mean return then: ±1 from 3 deviations; 0 outside a portfolio.",
    () => [upTo(20)],
    Form.Lead,
  ),
  measure(
    'groupmove',
    "The mean of `trend` over a portfolio's securities; 0 outside a portfolio.",
    () => [[1, 2, 5, 20]],
    Form.GroupMove,
  ),
  measure(
    'rank',
    "The rank of the last l bars' return in a portfolio, from −1 for the worst to 1; 0 outside a portfolio.",
    () => [[1, 2, 3, 5, 10, 20, 60, 120, 250]],
    Form.ReturnRank,
  ),
  measure(
    'riskrank',
    "The rank of the last l returns' size in a portfolio, from −1 for the calmest to 1; 0 outside a portfolio.",
    () => [[5, 20, 250]],
    Form.RiskRank,
  ),
  joiner('side_pos', 'Position', ['Bool'], '1 if a holds, otherwise −1.', Form.Side),
  joiner('sharp_pos', 'Position', ['Position'], '8 × a, within ±1.', Form.Sharpened),
  joiner('*_pos', 'Position', ['Position', 'Position'], 'a × b.', Form.Product),
  joiner('>_pos', 'Bool', ['Position', 'Position'], 'Whether a is above b.', Form.Greater),
];
