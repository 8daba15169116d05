import type { GeneType } from '../../genome/gene.js';
import { BUILT_IN_GENES } from '../../genome/gene-set.js';
import { Form } from '../../genome/layout.js';
import { namedInputOf } from '../../genome/named-input.js';
import { GENE_WORDS } from './gene-words.js';
import type { Term } from './simplifier.js';

const LONGEST_TEXT = 300;

const number = (value: number) => String(Number(value.toPrecision(4)));
const percent = (value: number) => `${number(100 * value)}%`;
const sideOf = (value: number) => ['short', 'cash', 'long'][Math.sign(value) + 1];

const CONSTANTS: Partial<Record<GeneType, (value: number) => string>> = {
  Position: (value) => (value === 0 ? 'cash' : `${sideOf(value)} ${percent(Math.abs(value))}`),
  Direction: sideOf,
  Leverage: percent,
  Bool: (value) => (value ? 'true' : 'false'),
  Market: (value) => (value ? 'virtual' : 'real'),
  Limit: () => 'the market price',
};

const SIGNS = new Map([
  ['long', '1'],
  ['short', '−1'],
]);

type Wording = (...args: string[]) => string;

const OPERATORS: Partial<Record<Form, Wording>> = {
  [Form.Choice]: (condition, whenTrue, whenFalse) => `if ${condition} then ${whenTrue} else ${whenFalse}`,
  [Form.Greater]: (a, b) => `${a} is above ${b === 'cash' ? '0' : b}`,
  [Form.And]: (a, b) => `${a} and ${b}`,
  [Form.Or]: (a, b) => `${a} or ${b}`,
  [Form.Not]: (a) => `it is not so that ${a}`,
  [Form.Change]: (a, b) => `the change from ${b} to ${a}`,
  [Form.ScaledChange]: (change, lag, direction) =>
    `${change} × ${lag} × ${SIGNS.get(direction) ?? direction}`.replace(/ × 1(?= ×|$)/g, ''),
  [Form.Product]: (direction, leverage) => `${direction} ${leverage}`,
  [Form.LagSum]: (a, b) => `${a} + ${b}`,
  [Form.LeverageSum]: (a, b) => `${a} + ${b}`,
  [Form.Advice]: (position, limit) => `${position} at ${limit}`,
};

const isRealMarket = ({ gene, value }: Term) => gene.returns === 'Market' && value === 0;

/** A gene that is no operator. One of the user's own reads as its name, with its arguments in brackets. */
function describe({ gene, args }: Term, levels: number, names: readonly string[]): string {
  const wordsOf = (argument: Term) => {
    const text = write(argument, levels - 1, true, names);
    return argument.gene.returns === 'Lag' && /^the /.test(text) ? `(${text})` : text;
  };
  if (!BUILT_IN_GENES.includes(gene)) {
    const shown = args.filter((argument) => !isRealMarket(argument));
    return args.length === 0 ? gene.name : `${gene.name}(${shown.map(wordsOf).join(', ')})`;
  }
  const market = args.find((argument) => argument.gene.returns === 'Market');
  const input = namedInputOf(
    gene.name,
    args.map(({ value }) => value),
    names.length > 0 ? names : ['input'],
  );
  const shown = args.slice(0, args.length - (input?.choosers ?? 0)).filter((argument) => argument !== market);
  const text = GENE_WORDS[gene.name](...shown.map(wordsOf), ...(input ? [input.name] : []));
  return market && !isRealMarket(market) ? `${text} on the ${wordsOf(market)} market` : text;
}

function write(term: Term, levels: number, isOperand: boolean, names: readonly string[]): string {
  const { gene, args, value } = term;
  if (value !== undefined) return (CONSTANTS[gene.returns] ?? number)(value);
  if (levels === 0 && args.length > 0) return '…';
  const wording: Wording | undefined = gene.name === '*_pos' ? (a, b) => `${a} times ${b}` : OPERATORS[gene.form];
  if (!wording) return describe(term, levels, names);
  // The words if, then and else set their parts off, so only a choice before the else needs brackets.
  const needsBrackets = (argument: Term, index: number) =>
    gene.form !== Form.Choice || (index < 2 && argument.gene.form === Form.Choice);
  const text = wording(
    ...args.map((argument, index) => write(argument, levels - 1, needsBrackets(argument, index), names)),
  );
  return isOperand ? `(${text})` : text;
}

/** A simplified rule in words. The real market goes unsaid, and in a long rule the deepest parts become "…". */
export function phrase(term: Term, inputNames: readonly string[] = []): string {
  let text = write(term, 1, false, inputNames);
  for (let levels = 2; text.includes('…') && levels <= 64; levels++) {
    const deeper = write(term, levels, false, inputNames);
    if (deeper.length > LONGEST_TEXT) break;
    text = deeper;
  }
  return text;
}
