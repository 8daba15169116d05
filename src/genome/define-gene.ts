import * as z from 'zod/mini';
import { optional } from '../core/schema.js';
import { validate } from '../core/validate.js';
import { GENE_TYPES, type GeneType, MAX_ARGUMENTS } from './gene.js';

/** A market's recent bars. Lag 1 is the bar that just closed, 250 the furthest; before the first bar, the first is read. */
export interface GeneMarket {
  /** The open, `lag` bars back. */
  open(lag: number): number;
  /** The high, `lag` bars back. */
  high(lag: number): number;
  /** The low, `lag` bars back. */
  low(lag: number): number;
  /** The close, `lag` bars back. */
  close(lag: number): number;
  /** The volume, `lag` bars back. */
  volume(lag: number): number;
  /** The bid, `lag` bars back; the close if there was none. */
  bid(lag: number): number;
  /** The ask, `lag` bars back; the close if there was none. */
  ask(lag: number): number;
}

/** What a gene can read. */
export interface GeneContext {
  /** The security's own market. */
  readonly real: GeneMarket;
  /** The agents' market. */
  readonly virtual: GeneMarket;
  /** The last bar's time on the market's wall clock, in epoch milliseconds: read it with the UTC methods of `Date`. */
  readonly wallTime: number;
  /** The last bar's weekday, from 0 for Sunday. */
  readonly weekday: number;
  /** The agent's position and its breeding fitness return, as fractions. Only a `perAgent` gene may read it. */
  readonly agent: { readonly position: number; readonly recentReturn: number };
  /** Custom input number `index` (from 0), `lag` bars back; 0 if there is no such input. */
  custom(index: number, lag: number): number;
}

/** How a value of a gene type reaches or leaves your function. */
export type GeneValue<Type extends GeneType> = Type extends 'Bool'
  ? boolean
  : Type extends 'Market'
    ? GeneMarket
    : number;

/** A gene of your own. */
export interface UserGene<Returns extends GeneType = GeneType, Args extends readonly GeneType[] = readonly GeneType[]> {
  /** Its name in rules, settings and saved models: no spaces or brackets, and not a number. */
  readonly name: string;
  /** Any type but `Advice`. The result is brought into the type's range: a Lag to a whole number from 1 to 250, say. */
  readonly returns: Returns;
  /** Up to four types, none of them `Advice` or `Limit`. Default: none. */
  readonly args?: Args;
  /** One sentence for lists of genes. */
  readonly description?: string;
  /** Whether it reads `context.agent`. It then runs once per agent, not once per bar. Default: false. */
  readonly perAgent?: boolean;
  /**
   * Must depend on the context and the arguments alone: it may be called any number of times a bar, in any order. A
   * result that is not finite counts as 0.
   */
  evaluate(context: GeneContext, ...args: { [Index in keyof Args]: GeneValue<Args[Index]> }): GeneValue<Returns>;
}

const geneTypeExcept = (...excluded: GeneType[]) => z.enum(GENE_TYPES.filter((type) => !excluded.includes(type)));
const definitionSchema = z.strictObject({
  name: z.string().check(
    z.regex(/^[^\s()]{1,64}$/, 'use 1 to 64 characters, with no space or bracket'),
    z.refine((name) => Number.isNaN(Number(name)) && name !== '__proto__', 'that name is reserved'),
  ),
  returns: geneTypeExcept('Advice'),
  args: optional(z.array(geneTypeExcept('Advice', 'Limit')).check(z.maxLength(MAX_ARGUMENTS))),
  description: optional(z.string()),
  perAgent: optional(z.boolean()),
  evaluate: z
    .custom((value) => typeof value === 'function', 'expected a function')
    .check(
      z.refine(
        (evaluate) => Object.prototype.toString.call(evaluate) !== '[object AsyncFunction]',
        'it must give its result at once, so it cannot be async',
      ),
    ),
});

/** Checks a gene of your own and gives its arguments their types. Pass the result in a model's `genes`. */
export function defineGene<Returns extends GeneType, const Args extends readonly GeneType[] = []>(
  definition: UserGene<Returns, Args>,
): UserGene {
  const fields = validate(definitionSchema, definition, { code: 'GENE_INVALID', noun: 'gene field' });
  // Bound, since it may be a method of a class.
  return { ...fields, evaluate: definition.evaluate.bind(definition) } as unknown as UserGene;
}
