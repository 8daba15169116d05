/** The custom input that a gene reads. */
export interface NamedInput {
  name: string;
  /** How many of the gene's last arguments only choose it. */
  choosers: number;
}

/** These choose an input by two digits, from 0. */
export const BY_DIGITS = /^(?:avg|min|max)?custom$/;
/** These choose it by their last argument, from 1. */
export const BY_NUMBER = /^(?:level|shift|input(?:yield|size|excess|trend|rank))$/;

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

/** The names that a rule's text gives its inputs, as in `(level:PE 1 1)`, that are not among these in any case. */
export function missingInputsIn(text: string, names: readonly string[]): string[] {
  const known = new Set(names.map((name) => asWord(name).toLowerCase()));
  return [...text.matchAll(/\(\s*(\w+):([^\s()]+)/g)]
    .filter(([, gene, name]) => (BY_DIGITS.test(gene) || BY_NUMBER.test(gene)) && !known.has(name.toLowerCase()))
    .map(([, , name]) => name);
}
