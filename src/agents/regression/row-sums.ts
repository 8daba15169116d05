import type { Kernel } from '../../core/kernel/kernel.js';
import { IN_THIS_THREAD, TaskKind, type Tasks } from '../../core/kernel/tasks.js';
import { FEW_ITEMS, JOIN_WORDS, SUMS_PER_ITEM, Sum, SumWord, TASK_SUMS } from './layout.js';

/** The most columns or joins in one call. */
export const MOST_ITEMS = 256;
/** By kind of sum: the cells of the smallest task, which take several times as long as handing it to another thread. */
const LEAST_CELLS = [1 << 15, 1 << 13, 1 << 16];
const TASKS_PER_THREAD = 6;
const MOST_TASKS = (SUMS_PER_ITEM * MOST_ITEMS) / TASK_SUMS;

const inSteps = (amount: number, tasks: number, unit: number) => unit * Math.ceil(amount / (unit * tasks));

/** Sums over rows of the track record's columns (assembly/track-record.ts). They are exact, however threads share them out. */
export class RowSums {
  runner = IN_THIS_THREAD;
  /** The caller lists the joins here. */
  readonly joins: Int32Array;
  /** Of the last call, item by item: see `Sum`. */
  readonly totals: Float64Array;
  private readonly words: Int32Array;
  private readonly tasks: Tasks;

  constructor(kernel: Kernel, stride: number) {
    this.joins = kernel.allocate(Int32Array, JOIN_WORDS * MOST_ITEMS);
    this.totals = kernel.allocate(Float64Array, SUMS_PER_ITEM * MOST_ITEMS);
    this.words = kernel.allocate(Int32Array, SumWord.Length);
    this.words[SumWord.Stride] = stride;
    this.words[SumWord.Joins] = this.joins.byteOffset;
    this.words[SumWord.Sums] = this.totals.byteOffset;
    this.tasks = { kernel, kind: TaskKind.Rows, address: this.words.byteOffset, count: 0 };
  }

  /** `columns` and `vector` are addresses, and `from` and `to` multiples of 16. */
  total(kind: Sum, columns: number, items: number, vector: number, from: number, to: number): void {
    const { words, tasks, runner, totals } = this;
    const most = runner.threads > 1 ? Math.min(MOST_TASKS, TASKS_PER_THREAD * runner.threads) : 1;
    const wanted = Math.min(most, Math.floor(((to - from) * items) / LEAST_CELLS[kind]));
    const isByRow = wanted > 1 && items <= FEW_ITEMS;
    const rowStep = isByRow ? inSteps(to - from, wanted, 16) : 0;
    // A sweep takes four columns at a time.
    const itemStep = isByRow ? 0 : inSteps(items, Math.max(1, wanted), kind === Sum.Sweep ? 4 : 1);
    tasks.count = Math.ceil(isByRow ? (to - from) / rowStep : items / itemStep);
    words[SumWord.Kind] = kind;
    words[SumWord.Columns] = columns;
    words[SumWord.Vector] = vector;
    words[SumWord.Items] = items;
    words[SumWord.ItemStep] = itemStep;
    words[SumWord.From] = from;
    words[SumWord.To] = to;
    words[SumWord.RowStep] = rowStep;
    const doer = tasks.count > 1 ? runner : IN_THIS_THREAD;
    doer.begin(tasks);
    doer.finish(tasks);
    const results = kind === Sum.Sweep ? items : SUMS_PER_ITEM * items;
    for (let task = 1; isByRow && task < tasks.count; task++)
      for (let index = 0; index < results; index++) totals[index] += totals[task * TASK_SUMS + index];
  }
}
