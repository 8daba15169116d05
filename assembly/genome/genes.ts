import { TYPE_COUNT } from '../../src/genome/layout';
import { allocate } from '../host';

/** What the kernel knows of a gene in the `GeneSet`. */
export class Gene {
  form: u8;
  scope: u8;
  type: u8;
  arity: u8;
  /** A byte for each argument, the first lowest. */
  argumentTypes: u32;
  /** Its value, if its form is `Constant`. */
  constant: f64;
  /** What a node of it adds to the counts of a `Node`. */
  earlyCounts: v128;
  lateCounts: v128;

  argumentType(index: i32): i32 {
    return (this.argumentTypes >> (8 * index)) & 0xff;
  }
}

let genes: usize = 0;

export function geneAt(number: i32): Gene {
  return changetype<Gene>(genes + number * offsetof<Gene>());
}

export function createGenes(count: i32): void {
  genes = allocate(count, offsetof<Gene>());
}

export function describeGene(number: i32, form: u8, scope: u8, type: u8, arity: u8, argumentTypes: u32): void {
  const gene = geneAt(number);
  gene.form = form;
  gene.scope = scope;
  gene.type = type;
  gene.arity = arity;
  gene.argumentTypes = argumentTypes;
  const counts = changetype<StaticArray<u16>>(changetype<usize>(gene) + offsetof<Gene>('earlyCounts'));
  counts[type] = 1;
  counts[TYPE_COUNT] = 1;
}

export function setConstant(number: i32, value: f64): void {
  geneAt(number).constant = value;
}
