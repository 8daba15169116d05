/** The custom input that a gene reads. */
export interface NamedInput {
  name: string;
  /** How many of the gene's last arguments only choose it. */
  choosers: number;
}

/** Undefined for a gene that reads none, and unless the inputs have names and `args` has the values that choose one. */
export function namedInputOf(
  gene: string,
  args: readonly (number | undefined)[],
  names: readonly string[],
): NamedInput | undefined {
  const [, first = Number.NaN, second = Number.NaN] = args;
  const isByDigits = /^(?:avg|min|max)?custom$/.test(gene);
  const number = isByDigits ? 10 * first + second : gene === 'level' || gene === 'shift' ? first - 1 : Number.NaN;
  const name = names[number % names.length];
  return name === undefined ? undefined : { name, choosers: isByDigits ? 2 : 1 };
}
