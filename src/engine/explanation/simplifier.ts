import type { Gene } from '../../genome/gene.js';
import type { GenomeGraph } from '../../genome/genome-graph.js';
import type { GeneInputs } from '../../genome/inputs/gene-inputs.js';
import { Form } from '../../genome/layout.js';

/** A part of a rule. Equal parts are one object. */
export interface Term {
  readonly id: number;
  readonly gene: Gene;
  readonly args: readonly Term[];
  /** Set when the part is the same at every bar; then it has no `args`, and of its gene only the type counts. */
  readonly value?: number;
}

/** The conditions whose truth is known at a place in a rule. */
type Known = ReadonlyMap<Term, boolean>;

/** Rewrites rules into shorter ones that mean the same: constants are folded, and branches that cannot matter dropped. */
export class Simplifier {
  private readonly terms = new Map<string, Term>();

  constructor(
    private readonly graph: GenomeGraph,
    private readonly inputs: GeneInputs,
  ) {}

  simplify(node: number, known: Known = new Map()): Term {
    const term = this.reduce(node, known);
    return known.has(term) ? this.constant(term.gene, Number(known.get(term))) : term;
  }

  /** A whole rule's desired position, without its limits. */
  positionOf(advice: Term): Term {
    if (advice.gene.form === Form.Advice) return advice.args[0];
    const [condition, ...branches] = advice.args;
    const [whenTrue, whenFalse] = branches.map((branch) => this.positionOf(branch));
    return whenTrue === whenFalse ? whenTrue : this.term(advice.gene, [condition, whenTrue, whenFalse]);
  }

  private reduce(node: number, known: Known): Term {
    const { graph } = this;
    const gene = graph.geneSet.genes[graph.gene(node)];
    const argument = (index: number, given = known) => this.simplify(graph.argument(node, index), given);
    if (gene.form === Form.Literal) return this.constant(gene, graph.argument(node, 0));
    if (gene.form === Form.Choice) {
      const condition = argument(0);
      if (condition.value !== undefined) return argument(condition.value ? 1 : 2);
      const whenTrue = argument(1, assuming(known, condition, true));
      const whenFalse = argument(2, assuming(known, condition, false));
      if (whenTrue === whenFalse) return whenTrue;
      if (gene.returns === 'Bool' && whenTrue.value === 1 && whenFalse.value === 0) return condition;
      return this.term(gene, [condition, whenTrue, whenFalse]);
    }
    if (gene.form === Form.And || gene.form === Form.Or) {
      const neutral = Number(gene.form === Form.And);
      const first = argument(0);
      const second = argument(1, assuming(known, first, neutral === 1));
      if (first.value !== undefined) return first.value === neutral ? second : first;
      if (second.value !== undefined) return second.value === neutral ? first : second;
      return this.term(gene, [first, second]);
    }
    return this.operate(
      gene,
      gene.args.map((_, index) => argument(index)),
    );
  }

  private operate(gene: Gene, args: Term[]): Term {
    const [a, b, c, d] = args;
    const { form, scope } = gene;
    if (scope === 'settings' && form !== Form.Advice && args.every(({ value }) => value !== undefined)) {
      return this.constant(
        gene,
        gene.evaluate(this.inputs, a?.value ?? 0, b?.value ?? 0, c?.value ?? 0, d?.value ?? 0),
      );
    }
    if (form === Form.Not && a.gene.form === Form.Not) return a.args[0];
    if ((form === Form.Greater || form === Form.Change) && a === b) return this.constant(gene, 0);
    if ((form === Form.Product || form === Form.ScaledChange) && args.some(({ value }) => value === 0))
      return this.constant(gene, 0);
    if (gene.name === 'pos' && a.gene.form === Form.Choice && a.value === undefined && b.value !== undefined) {
      const [condition, ...directions] = a.args;
      return this.term(a.gene, [condition, ...directions.map((direction) => this.operate(gene, [direction, b]))]);
    }
    if (form === Form.Limit && (a === b || d.value === 0)) return a;
    return this.term(gene, args);
  }

  private constant(gene: Gene, value: number): Term {
    return this.intern(`${gene.returns}=${value}`, { gene, args: [], value });
  }

  private term(gene: Gene, args: Term[]): Term {
    // All choices mean the same, and their branches tell their type.
    const name = gene.form === Form.Choice ? 'if' : gene.name;
    return this.intern(`${name} ${args.map(({ id }) => id).join(' ')}`, { gene, args });
  }

  private intern(key: string, parts: Omit<Term, 'id'>): Term {
    const term = this.terms.get(key) ?? { ...parts, id: this.terms.size };
    this.terms.set(key, term);
    return term;
  }
}

function assuming(known: Known, condition: Term, holds: boolean): Known {
  const isNegation = condition.value === undefined && condition.gene.form === Form.Not;
  return new Map(known).set(isNegation ? condition.args[0] : condition, holds !== isNegation);
}
