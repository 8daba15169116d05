import { type Gene, type GeneTraits, type GeneType, gene } from '../gene.js';
import { Form } from '../layout.js';
import { calculate, isArithmetic } from './formulas.js';
import { indicator, reading } from './readings.js';

function evaluatorOf(form: Form): Gene['evaluate'] {
  if (form < Form.RevertingLimit) return (inputs, lag, market) => indicator(form, inputs.market(market), lag);
  if (form <= Form.FollowingLimit) return (inputs, market, lag) => indicator(form, inputs.market(market), lag);
  if (isArithmetic(form)) return (_, a, b, c, d) => calculate(form, a, b, c, d);
  return (inputs, a, b, c) => reading(form, inputs, a, b, c);
}

/** A gene that the kernel works out by itself, by the formula that its form has in formulas.ts or readings.ts. */
export function formulaGene(
  name: string,
  returns: GeneType,
  args: readonly GeneType[],
  description: string,
  form: Form,
  traits?: GeneTraits,
): Gene {
  const scope = isArithmetic(form) ? 'settings' : form >= Form.AgentPosition ? 'agent' : 'bar';
  return gene(name, returns, args, description, evaluatorOf(form), { ...traits, form, scope });
}
