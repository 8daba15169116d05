import type { GeneInputs } from './inputs/gene-inputs.js';
import { Form } from './layout.js';

export const GENE_TYPES = [
  'Advice',
  'Position',
  'Limit',
  'Direction',
  'Leverage',
  'Quote',
  'Volume',
  'Market',
  'Change',
  'Lag',
  'Bool',
  'Custom',
  'Digit',
] as const satisfies GeneType[];

/** The type of a gene's result or argument. A rule as a whole gives an `Advice`. */
export type GeneType =
  | 'Advice'
  | 'Position'
  | 'Limit'
  | 'Direction'
  | 'Leverage'
  | 'Quote'
  | 'Volume'
  | 'Market'
  | 'Change'
  | 'Lag'
  | 'Bool'
  | 'Custom'
  | 'Digit';

export const MAX_ARGUMENTS = 4;
/** The gene whose nodes hold a number. */
export const LITERAL_GENE = 'Bars';

/** Inside the engine every value is a finite number: a Bool is 0 or 1, and a Market is 0 (real) or 1 (virtual). */
export interface Gene {
  readonly name: string;
  readonly returns: GeneType;
  readonly args: readonly GeneType[];
  readonly description: string;
  /** What the result depends on besides its arguments. */
  readonly scope: 'settings' | 'bar' | 'agent';
  readonly form: Form;
  /** Whether new rules use it when the settings do not say. */
  readonly selected: boolean | 'withCustomInputs';
  /** For each argument, the lags that a new node draws from, given the number of custom inputs. Otherwise they are grown. */
  readonly lags?: (customInputs: number) => readonly (readonly number[])[];
  readonly evaluate: (inputs: GeneInputs, a: number, b: number, c: number, d: number) => number;
}

export type GeneTraits = Partial<Pick<Gene, 'scope' | 'form' | 'selected' | 'lags'>>;

/** Fills in the usual traits: a gene that reads the bar, is called, and is selected. */
export function gene(
  name: string,
  returns: GeneType,
  args: readonly GeneType[],
  description: string,
  evaluate: Gene['evaluate'],
  { scope = 'bar', form = Form.Call, selected = true, lags }: GeneTraits = {},
): Gene {
  return { name, returns, args, description, scope, form, selected, lags, evaluate };
}
