import type { Gene } from '../gene.js';
import { Form } from '../layout.js';
import { formulaGene } from './formula-gene.js';

const off = { selected: false };

/** Genes that Adaptive Modeler does not have. They let a rule weigh how large a move was, and not only its direction. */
export const EXTRA_GENES: readonly Gene[] = [
  formulaGene(
    'roc',
    'Change',
    ['Lag', 'Lag'],
    'The rate of change of the real close over l2 bars, ending l1 bars back.',
    Form.RateOfChange,
    off,
  ),
  formulaGene('abs', 'Change', ['Change'], 'The size of a change, without its sign.', Form.Size, off),
  formulaGene(
    'scale',
    'Position',
    ['Change'],
    'A position in proportion to a change: ±1 from 3 standard deviations of the last 50 real returns.',
    Form.Scale,
    off,
  ),
];
