import type { Gene } from '../gene.js';
import { Form } from '../layout.js';
import { formulaGene } from './formula-gene.js';
import { measure, upTo } from './position-genes.js';

const DAYS = [10, 21, 30, 42, 63, 90, 125, 150, 200, 250];
const smoothed = (inputs: number) => [[1, 21, 63], upTo(inputs)];

/**
 * Genes for measures that take weeks or years. Days are Mondays to Fridays whatever the bars' length, and a month is 21
 * of them. Each day's return counts in the standard deviations that were expected of it.
 */
export const SLOW_GENES: readonly Gene[] = [
  measure(
    'slowtrend',
    'The move over l1 trading days, with the last l2 − 1 skipped, in units of risk: ±1 from 2 deviations times √l1.',
    () => [DAYS, [1, 22]],
    Form.SlowTrend,
  ),
  measure(
    'slowlead',
    "The same over the last l trading days, less the mean of a portfolio's securities; 0 outside a portfolio.",
    () => [DAYS],
    Form.SlowLead,
  ),
  measure(
    'longtrend',
    'Like `slowtrend`, in months of 21 trading days: l1 of them, with the last l2 − 1 skipped.',
    () => [
      [18, 24, 36, 60],
      [1, 13],
    ],
    Form.LongTrend,
  ),
  formulaGene(
    'slowunrest',
    'Position',
    [],
    "The last month's volatility against that of the last three years: 0 if as usual, 1 from half as much again.",
    Form.SlowUnrest,
    { selected: false },
  ),
  measure(
    'inputyield',
    'The mean of custom input number l2 over l1 bars, as a yearly return such as carry: ±1 from one yearly volatility.',
    (inputs) => [[21], upTo(inputs)],
    Form.InputYield,
  ),
  measure(
    'inputsize',
    'The mean of custom input number l2 over l1 bars, keeping its sign: ±1 from twice its long-run root mean square.',
    smoothed,
    Form.InputSize,
  ),
  measure(
    'inputexcess',
    'The mean of custom input number l2 over l1 bars, against its long-run mean: ±1 from 2 of its standard deviations.',
    smoothed,
    Form.InputExcess,
  ),
  measure(
    'inputtrend',
    'The change of custom input number l2 over l1 bars: ±1 from 2 of its long-run standard deviations.',
    (inputs) => [[21, 63, 250], upTo(inputs)],
    Form.InputTrend,
  ),
  measure(
    'inputrank',
    "The rank of custom input number l among a portfolio's securities, from −1 for the lowest to 1; 0 outside a portfolio.",
    (inputs) => [upTo(inputs)],
    Form.InputRank,
  ),
];
