import { expect, it } from 'vitest';
import { Sum } from '../../../src/agents/regression/layout.js';
import { RowSums } from '../../../src/agents/regression/row-sums.js';
import { Kernel } from '../../../src/core/kernel/kernel.js';
import { IN_THIS_THREAD } from '../../../src/core/kernel/tasks.js';
import { RandomStream } from '../../../src/core/random-stream.js';
import { sum, times } from '../../support/engine.js';

const ROWS = 70_000;
const COLUMNS = 7;

it.each([1, 3])('sums exactly in the tasks of %i threads, even with the largest values', (threads) => {
  const kernel = new Kernel();
  const random = new RandomStream(1, 'sums');
  const cells = kernel.allocate(Int8Array, COLUMNS * ROWS);
  const vector = kernel.allocate(Int16Array, ROWS);
  const isExtreme = (at) => at % ROWS < 5000;
  cells.set(cells.map((_, at) => (isExtreme(at) ? -127 : random.below(255) - 127)));
  vector.set(vector.map((_, at) => (isExtreme(at) ? -32_768 : random.below(65_536) - 32_768)));
  const dot = (column, other, from = 0) =>
    sum(times(ROWS - from, (at) => cells[column * ROWS + from + at] * other[from + at]));

  const sums = new RowSums(kernel, ROWS);
  sums.runner = { ...IN_THIS_THREAD, threads };
  const totalsOf = (kind, items, from, results) => {
    sums.total(kind, cells.byteOffset, items, vector.byteOffset, from, ROWS);
    return [...sums.totals.subarray(0, results)];
  };
  const ofColumns = times(COLUMNS, (column) => [dot(column, vector), dot(column, cells.subarray(column * ROWS)), 0]);
  const swept = times(COLUMNS, (column) => dot(column, vector, 48));
  // Few items are shared out by row, and many by item.
  for (const items of [1, 3, COLUMNS]) {
    expect(totalsOf(Sum.Columns, items, 0, 3 * items)).toEqual(ofColumns.slice(0, items).flat());
    expect(totalsOf(Sum.Sweep, items, 48, items)).toEqual(swept.slice(0, items));
  }
});
