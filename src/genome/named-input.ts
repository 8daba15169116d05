import { LITERAL_GENE } from './gene.js';
import type { Rule } from './rule.js';

/** The custom input that a gene reads. */
export interface NamedInput {
  name: string;
  /** How many of the gene's last arguments only choose it. */
  choosers: number;
}

/** These choose an input by two digits, from 0. */
const BY_DIGITS = /^(?:avg|min|max)?custom$/;
/** These choose it by their last argument, from 1. */
const BY_NUMBER = /^(?:level|shift|input(?:yield|size|excess|trend|rank))$/;

/** Undefined for a gene that reads none, and unless the inputs have names and `args` has the values that choose one. */
export function namedInputOf(
  gene: string,
  args: readonly (number | undefined)[],
  names: readonly string[],
): NamedInput | undefined {
  const [last = Number.NaN, before = Number.NaN] = [args.at(-1), args.at(-2)];
  const isByDigits = BY_DIGITS.test(gene);
  const number = isByDigits ? 10 * before + last : BY_NUMBER.test(gene) ? last - 1 : Number.NaN;
  const name = names[number % names.length];
  return name === undefined ? undefined : { name, choosers: isByDigits ? 2 : 1 };
}

/** A name as a rule spells it: without what would end the word. */
export const asWord = (name: string) => name.replace(/[\s()]+/g, '_');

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
