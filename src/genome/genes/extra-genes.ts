import { clamp } from '../../core/portable-math.js';
import { type Gene, gene } from '../gene.js';
import { MAX_LAG } from '../layout.js';
import { change } from './formulas.js';

/** A change of this many standard deviations gives a full position. */
const FULL_POSITION_DEVIATIONS = 3;

/** Genes that Adaptive Modeler does not have. They let a rule weigh how large a move was, and not only its direction. */
export const EXTRA_GENES: readonly Gene[] = [
  gene(
    'roc',
    'Change',
    ['Lag', 'Lag'],
    'The rate of change of the real close over l2 bars, ending l1 bars back.',
    ({ real: { close } }, lag, bars) => change(close.at(lag), close.at(Math.min(MAX_LAG + 1, lag + bars))),
    { selected: false },
  ),
  gene('abs', 'Change', ['Change'], 'The size of a change, without its sign.', (_, value) => Math.abs(value), {
    scope: 'settings',
    selected: false,
  }),
  gene(
    'scale',
    'Position',
    ['Change'],
    'A position in proportion to a change: ±1 from 3 standard deviations of the last 50 real returns.',
    ({ real }, value) => clamp(value / (FULL_POSITION_DEVIATIONS * real.recentVolatility() || Infinity), -1, 1),
    { selected: false },
  ),
];
