import { type Gene, type GeneType, gene } from '../gene.js';
import { Form } from '../layout.js';
import { formulaGene } from './formula-gene.js';

/** An operator is selected when the genes that give its arguments are. */
const selectedWith = (args: GeneType[]) => (args.includes('Custom') ? 'withCustomInputs' : !args.includes('Volume'));

function operator(name: string, returns: GeneType, args: GeneType[], description: string, form: Form): Gene {
  return formulaGene(name, returns, args, description, form, { selected: selectedWith(args) });
}

function comparison(name: string, type: GeneType): Gene {
  return operator(name, 'Bool', [type, type], 'Whether a is above b.', Form.Greater);
}

function relativeChange(name: string, type: GeneType): Gene {
  return operator(name, 'Change', [type, type], 'a / b − 1; 0 when b is 0.', Form.Change);
}

function choice(name: string, type: GeneType): Gene {
  const traits = { scope: 'settings', form: Form.Choice, selected: selectedWith([type]) } as const;
  return gene(name, type, ['Bool', type, type], 'b if a holds, otherwise c.', (_, a, b, c) => (a ? b : c), traits);
}

export const OPERATOR_GENES: readonly Gene[] = [
  comparison('>_quote', 'Quote'),
  comparison('>_volume', 'Volume'),
  comparison('>_custom', 'Custom'),
  comparison('>_change', 'Change'),
  relativeChange('change_qt', 'Quote'),
  relativeChange('change_vo', 'Volume'),
  relativeChange('change_cu', 'Custom'),
  operator('+_lag', 'Lag', ['Lag', 'Lag'], 'a + b, at most 250.', Form.LagSum),
  operator('+_lev', 'Leverage', ['Leverage', 'Leverage'], 'a + b, at most 1.', Form.LeverageSum),
  operator('*', 'Change', ['Change', 'Lag', 'Direction'], 'a × b × c.', Form.ScaledChange),
  operator('pos', 'Position', ['Direction', 'Leverage'], 'Direction × leverage.', Form.Product),
  formulaGene(
    'addpos',
    'Position',
    ['Direction', 'Leverage'],
    "Direction × leverage, plus the agent's position.",
    Form.AddedPosition,
    { selected: false },
  ),
  operator('lim', 'Limit', ['Quote', 'Quote', 'Lag', 'Direction'], 'q1 + l × 0.1 × d × (q2 − q1).', Form.Limit),
  // Evaluators read an advice's two arguments themselves; as one number it stands for its position.
  gene(
    'advice',
    'Advice',
    ['Position', 'Limit'],
    'A desired position, and the limit for the order that reaches it.',
    (_, position) => position,
    { scope: 'settings', form: Form.Advice },
  ),
  operator('and', 'Bool', ['Bool', 'Bool'], 'Whether both hold.', Form.And),
  operator('or', 'Bool', ['Bool', 'Bool'], 'Whether either holds.', Form.Or),
  operator('not', 'Bool', ['Bool'], 'Whether a does not hold.', Form.Not),
  choice('if_quote', 'Quote'),
  choice('if_lag', 'Lag'),
  choice('if_change', 'Change'),
  choice('if_bool', 'Bool'),
  choice('if_advice', 'Advice'),
  choice('if_market', 'Market'),
  choice('if_dir', 'Direction'),
  choice('if_limit', 'Limit'),
  choice('if_lev', 'Leverage'),
  choice('if_pos', 'Position'),
  choice('if_volume', 'Volume'),
  choice('if_custom', 'Custom'),
];
