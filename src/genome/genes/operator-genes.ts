import { type Gene, type GeneType, gene } from '../gene.js';
import { Form } from '../layout.js';
import * as formulas from './formulas.js';

/** A function of its arguments alone. It is selected when the genes that give its arguments are. */
function operator(
  name: string,
  returns: GeneType,
  args: GeneType[],
  description: string,
  form: Form,
  evaluate: Gene['evaluate'],
): Gene {
  const selected = args.includes('Custom') ? 'withCustomInputs' : !args.includes('Volume');
  return gene(name, returns, args, description, evaluate, { scope: 'settings', form, selected });
}

function comparison(name: string, type: GeneType): Gene {
  return operator(name, 'Bool', [type, type], 'Whether a is above b.', Form.Greater, (_, a, b) =>
    formulas.greater(a, b),
  );
}

function relativeChange(name: string, type: GeneType): Gene {
  return operator(name, 'Change', [type, type], 'a / b − 1; 0 when b is 0.', Form.Change, (_, a, b) =>
    formulas.change(a, b),
  );
}

function choice(name: string, type: GeneType): Gene {
  return operator(name, type, ['Bool', type, type], 'b if a holds, otherwise c.', Form.Choice, (_, a, b, c) =>
    a ? b : c,
  );
}

export const OPERATOR_GENES: readonly Gene[] = [
  comparison('>_quote', 'Quote'),
  comparison('>_volume', 'Volume'),
  comparison('>_custom', 'Custom'),
  comparison('>_change', 'Change'),
  relativeChange('change_qt', 'Quote'),
  relativeChange('change_vo', 'Volume'),
  relativeChange('change_cu', 'Custom'),
  operator('+_lag', 'Lag', ['Lag', 'Lag'], 'a + b, at most 250.', Form.LagSum, (_, a, b) => formulas.lagSum(a, b)),
  operator('+_lev', 'Leverage', ['Leverage', 'Leverage'], 'a + b, at most 1.', Form.LeverageSum, (_, a, b) =>
    formulas.leverageSum(a, b),
  ),
  operator('*', 'Change', ['Change', 'Lag', 'Direction'], 'a × b × c.', Form.ScaledChange, (_, a, b, c) =>
    formulas.scaledChange(a, b, c),
  ),
  operator('pos', 'Position', ['Direction', 'Leverage'], 'Direction × leverage.', Form.Product, (_, a, b) =>
    formulas.product(a, b),
  ),
  gene(
    'addpos',
    'Position',
    ['Direction', 'Leverage'],
    "Direction × leverage, plus the agent's position.",
    ({ agent }, a, b) => a * b + agent.position(),
    { scope: 'agent', selected: false },
  ),
  operator(
    'lim',
    'Limit',
    ['Quote', 'Quote', 'Lag', 'Direction'],
    'q1 + l × 0.1 × d × (q2 − q1).',
    Form.Limit,
    (_, a, b, c, d) => formulas.limitBetween(a, b, c, d),
  ),
  // Evaluators read an advice's two arguments themselves; as one number it stands for its position.
  operator(
    'advice',
    'Advice',
    ['Position', 'Limit'],
    'A desired position, and the limit for the order that reaches it.',
    Form.Advice,
    (_, position) => position,
  ),
  operator('and', 'Bool', ['Bool', 'Bool'], 'Whether both hold.', Form.And, (_, a, b) => formulas.and(a, b)),
  operator('or', 'Bool', ['Bool', 'Bool'], 'Whether either holds.', Form.Or, (_, a, b) => formulas.or(a, b)),
  operator('not', 'Bool', ['Bool'], 'Whether a does not hold.', Form.Not, (_, a) => formulas.not(a)),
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
