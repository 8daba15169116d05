import { AdaptiveMarketError } from '../core/errors.js';
import { didYouMean } from '../core/nearest-match.js';
import { showValue } from '../core/validate.js';
import { type GeneType, LITERAL_GENE } from './gene.js';
import type { GeneSet } from './gene-set.js';
import type { GenomeGraph } from './genome-graph.js';

import { DEEPEST_GENOME, Form, LARGEST_GENOME, MAX_LAG } from './layout.js';
import { asWord, BY_DIGITS, BY_NUMBER, namedInputOf } from './named-input.js';

/** A trading rule, or a part of one, as a tree. */
export interface Rule {
  /** The gene's name. */
  readonly gene: string;
  /** Its arguments; empty for a terminal. */
  readonly args: readonly Rule[];
  /** The number that a `Bars` node holds. */
  readonly value?: number;
  /** The name of the custom input that the gene reads, if it has one. Its arguments are what choose the input. */
  readonly input?: string;
}

const numberIn = ({ gene, value }: Rule) => value ?? Number(/^Digit(\d)$/.exec(gene)?.[1]);

/** The gene's name, and after a colon that of its input. */
const headOf = ({ gene, input }: Rule) => (input === undefined ? gene : `${gene}:${asWord(String(input))}`);

export function ruleOf(graph: GenomeGraph, node: number, inputNames: readonly string[] = []): Rule {
  const gene = graph.geneSet.names[graph.gene(node)];
  const value = graph.literal(node);
  const args = Array.from({ length: graph.arity(node) }, (_, index) =>
    ruleOf(graph, graph.argument(node, index), inputNames),
  );
  const input = inputNames.length > 0 && namedInputOf(gene, args.map(numberIn), inputNames);
  if (input) return { gene, args, input: input.name };
  return value === undefined ? { gene, args } : { gene, args, value };
}

/** The rule, with each gene that names an input choosing the input of that name, in any case. Undefined if there is none. */
export function withInputsByName(rule: Rule, names: readonly string[]): Rule | undefined {
  const args = rule.args.map((argument) => withInputsByName(argument, names));
  if (!args.every((argument) => argument !== undefined)) return undefined;
  const { gene, input } = rule;
  if (input === undefined || !(BY_DIGITS.test(gene) || BY_NUMBER.test(gene))) return { ...rule, args };
  const index = names.findIndex((name) => asWord(name).toLowerCase() === input.toLowerCase());
  if (index < 0) return undefined;
  const choosers: Rule[] = BY_DIGITS.test(gene)
    ? [Math.floor(index / 10), index % 10].map((digit) => ({ gene: `Digit${digit}`, args: [] }))
    : [{ gene: LITERAL_GENE, args: [], value: index + 1 }];
  return { ...rule, args: [...args.slice(0, -choosers.length), ...choosers] };
}

/** For a rule that is known to be well typed. The node is not retained. */
export function internRule(graph: GenomeGraph, { gene, args, value }: Rule): number {
  const [a = value ?? 0, b = 0, c = 0, d = 0] = args.map((argument) => internRule(graph, argument));
  return graph.intern(graph.geneSet.numberOf(gene) as number, a, b, c, d);
}

/**
 * Writes a rule as an s-expression, such as `(advice (pos Long LevUnit) (tflim Rmarket Bar))`. With a `width`, a part
 * that would pass that many columns is broken into indented lines.
 */
export function printRule(rule: Rule, options: { width?: number } = {}): string {
  const { width = Infinity } = options ?? {};
  if (typeof options !== 'object' || typeof width !== 'number' || !(width >= 0)) {
    throw new AdaptiveMarketError(
      'USAGE_INVALID_OPTION',
      `Expected options such as { width: 80 }, with a width from 0 up (got ${showValue(typeof options === 'object' ? width : options)}).`,
    );
  }
  const inline = (part: Rule, depth = 1): string => {
    if (depth > DEEPEST_GENOME) {
      throw new AdaptiveMarketError(
        'GENE_SYNTAX',
        `The rule contains itself, or has more than ${DEEPEST_GENOME} levels.`,
      );
    }
    if (typeof part?.gene !== 'string' || !Array.isArray(part.args)) {
      throw new AdaptiveMarketError(
        'GENE_SYNTAX',
        `Expected a rule as { gene, args } (got ${showValue(part)}). Pass an agent's tree, or what parseRule gives.`,
      );
    }
    const { gene, args, value } = part;
    return args.length === 0
      ? String(value ?? gene)
      : `(${headOf(part)} ${args.map((argument) => inline(argument, depth + 1)).join(' ')})`;
  };
  const indented = (part: Rule, indent: string): string => {
    const line = inline(part);
    if (indent.length + line.length <= width || part.args.length === 0) return line;
    const deeper = `${indent}  `;
    return `(${headOf(part)}${part.args.map((argument) => `\n${deeper}${indented(argument, deeper)}`).join('')})`;
  };
  return indented(rule, '');
}

/** Reads an s-expression, checking every gene's name, argument count and types. */
export function readRule(text: string, geneSet: GeneSet, rootType: GeneType = 'Advice'): Rule {
  if (typeof text !== 'string')
    throw new AdaptiveMarketError('GENE_SYNTAX', `A rule must be text (got ${showValue(text)}).`);
  const tokens = text.matchAll(/[()]|[^\s()]+/g);
  let token = '';
  let offset = 0;
  let size = 0;
  const advance = () => {
    const match = tokens.next().value;
    [token, offset] = match ? [match[0], match.index] : ['', text.length];
  };
  const fault = (problem: string) =>
    new AdaptiveMarketError('GENE_SYNTAX', `At character ${offset + 1} of the rule: ${problem}`);
  const found = () => (token === '' ? 'the end' : showValue(token));

  const read = (type: GeneType, depth: number): Rule => {
    if (depth > DEEPEST_GENOME || ++size > LARGEST_GENOME)
      throw fault(`a rule has at most ${DEEPEST_GENOME} levels and ${LARGEST_GENOME} nodes.`);
    const isCall = token === '(';
    if (isCall) advance();
    if (token === '' || token === ')' || token === '(')
      throw fault(`expected a gene of type ${type}, found ${found()}.`);
    const value = /^\d+$/.test(token) ? Number(token) : undefined;
    const [, name = token, input] = (geneSet.numberOf(token) === undefined && /^([^:]+):(.+)$/.exec(token)) || [];
    const gene = geneSet.genes[geneSet.numberOf(value === undefined ? name : LITERAL_GENE) ?? -1];
    if (!gene) throw fault(`unknown gene ${found()}.${didYouMean(token, geneSet.names)}`);
    if (gene.returns !== type) throw fault(`expected type ${type}, but ${found()} gives ${gene.returns}.`);
    if (gene.form === Form.Literal && !(value && value <= MAX_LAG))
      throw fault(`write a lag as a number from 1 to ${MAX_LAG}.`);
    if (!isCall && gene.args.length > 0) throw fault(`write (${gene.name} ${gene.args.join(' ')}).`);
    advance();
    const args = gene.args.map((argumentType) => read(argumentType, depth + 1));
    if (isCall) {
      if (token !== ')') throw fault(`expected ")" to close "${gene.name}", found ${found()}.`);
      advance();
    }
    if (input !== undefined) return { gene: gene.name, args, input };
    return value === undefined ? { gene: gene.name, args } : { gene: gene.name, args, value };
  };

  advance();
  const rule = read(rootType, 1);
  if (token !== '') throw fault(`expected the end, found ${found()}.`);
  return rule;
}
