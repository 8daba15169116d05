import type { Kernel } from '../../core/kernel/kernel.js';
import { IN_THIS_THREAD, TaskKind, type Tasks } from '../../core/kernel/tasks.js';
import { Sum, SumWord } from './layout.js';

/** Handing a task to another thread takes about as long as a tenth of so many cells. */
const LEAST_CELLS = 1 << 15;
const TASKS_PER_THREAD = 4;
/** Keeps the sums of two tasks off one cache line, and leaves room for the three that a sweep may add. */
const SUMS_GAP = 16;

/** Sums over rows of the track record's columns (assembly/track-record.ts). They are exact, however threads share them out. */
export class RowSums {
  runner = IN_THIS_THREAD;
  /** A row for each task. The first gets the totals. */
  private sums: Float64Array;
  private readonly width: number;
  private readonly words: Int32Array;
  private readonly tasks: Tasks;

  constructor(kernel: Kernel, mostColumns: number, stride: number) {
    this.width = mostColumns + SUMS_GAP;
    this.sums = kernel.allocate(Float64Array, this.width);
    this.words = kernel.allocate(Int32Array, SumWord.Length);
    this.words[SumWord.Stride] = stride;
    this.words[SumWord.SumsWidth] = this.width;
    this.tasks = { kernel, kind: TaskKind.Rows, address: this.words.byteOffset, count: 0 };
  }

  /** Σ value × vector, and Σ value². Like the others, it takes addresses, and rows in multiples of 16. */
  ofColumn(column: number, vector: number, to: number): Float64Array {
    return this.total(Sum.Column, column, vector, 0, to, 1, 2);
  }

  /** The same of two columns' product, and then Σ value. */
  ofJoin(one: number, oneShape: number, other: number, otherShape: number, vector: number, to: number): Float64Array {
    const { words } = this;
    words[SumWord.Shape] = oneShape;
    words[SumWord.OtherColumn] = other;
    words[SumWord.OtherShape] = otherShape;
    return this.total(Sum.Join, one, vector, 0, to, 2, 3);
  }

  /** Σ value × vector for each of `count` columns. */
  ofEach(first: number, count: number, vector: number, from: number, to: number): Float64Array {
    this.words[SumWord.Count] = count;
    return this.total(Sum.Sweep, first, vector, from, to, count, count);
  }

  private total(
    kind: Sum,
    column: number,
    vector: number,
    from: number,
    to: number,
    columns: number,
    results: number,
  ): Float64Array {
    const { words, tasks, runner, width } = this;
    const most = runner.threads > 1 ? TASKS_PER_THREAD * runner.threads : 1;
    const wanted = Math.max(1, Math.min(most, Math.floor(((to - from) * columns) / LEAST_CELLS)));
    const span = 16 * Math.max(1, Math.ceil((to - from) / (16 * wanted)));
    tasks.count = Math.max(1, Math.ceil((to - from) / span));
    if (this.sums.length < tasks.count * width) this.sums = tasks.kernel.allocate(Float64Array, most * width);
    const { sums } = this;
    words[SumWord.Kind] = kind;
    words[SumWord.From] = from;
    words[SumWord.To] = to;
    words[SumWord.Span] = span;
    words[SumWord.Vector] = vector;
    words[SumWord.Sums] = sums.byteOffset;
    words[SumWord.Column] = column;
    const doer = tasks.count > 1 ? runner : IN_THIS_THREAD;
    doer.begin(tasks);
    doer.finish(tasks);
    for (let task = 1; task < tasks.count; task++)
      for (let index = 0; index < results; index++) sums[index] += sums[task * width + index];
    return sums;
  }
}
