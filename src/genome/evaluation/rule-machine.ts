import type { Kernel } from '../../core/kernel/kernel.js';
import type { GeneSet } from '../gene-set.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { WINDOWS_PER_GENE } from '../layout.js';
import type { AdviceColumns } from './rule-evaluator.js';

/** Where the kernel finds the population's rules, as addresses, which hold in every thread. */
export interface Program {
  nodes: number;
  values: number;
  forms: number;
  code: number;
  batches: number;
  batchLimit: number;
  /** Room for one integer per agent. */
  pending: number;
  /** Differs for each evaluation, so that no indicator is carried over from another bar or security. */
  pass: number;
}

/** Each thread needs a table of its own. */
export function allocateIndicatorTable(kernel: Kernel, geneSet: GeneSet): Float64Array {
  return kernel.allocate(Float64Array, 2 * WINDOWS_PER_GENE * geneSet.genes.length);
}

/** Runs a program in one thread's kernel, and answers the kernel's calls for genes. */
export class RuleMachine {
  constructor(
    private readonly kernel: Kernel,
    { genes }: GeneSet,
    public inputs: GeneInputs,
    private readonly indicators: Float64Array,
  ) {
    kernel.callGene = (gene, slot, a, b, c, d) => {
      this.inputs.agent.slot = slot;
      return genes[gene].evaluate(this.inputs, a, b, c, d);
    };
  }

  /** Works out the values that all agents share. Once a bar, in one thread, before any `advise`. */
  runSchedule(program: Program): void {
    this.bind(program);
    this.kernel.functions.runSchedule(program.code, program.batches, program.batchLimit);
  }

  /** `from` must be even. */
  advise(program: Program, { genome, desiredPosition, advisedLimit }: AdviceColumns, from: number, to: number): void {
    this.bind(program);
    this.kernel.functions.adviseAgents(
      genome.byteOffset,
      desiredPosition.byteOffset,
      advisedLimit.byteOffset,
      program.pending,
      from,
      to,
    );
  }

  private bind({ nodes, values, forms, pass }: Program): void {
    this.kernel.functions.bindProgram(nodes, values, forms, this.indicators.byteOffset, pass);
  }
}
