import { guessNumber } from '../cells/number.js';
import { wordsOf } from './column-name.js';
import { findAdjustedClose, type ValueColumns } from './named-columns.js';
import { shareOf } from './row.js';
import type { Sample } from './sample.js';

/** Columns that are no part of a bar, but tell something about it. */
export interface SideColumns {
  /** Beside a raw close that is read. */
  adjustedClose?: number;
  /** The ratio of a split on that day. */
  split?: number;
  /** Whether the bar is finished, as some brokers and exchanges say. */
  isFinished?: number;
}

const SPLIT_NAME = /^(?:stock)?splits?(?:ratio|factor|coefficient)?$/;
const FINISHED_NAME = /^(?:is)?(?:completed?|final|finished|confirm(?:ed)?)$/;

export const saysNo = (cell = '') => /^(?:false|0)$/i.test(cell);

export function findSideColumns(sample: Sample, values: ValueColumns, unused: readonly number[]): SideColumns {
  const { rows, names } = sample;
  const nameOf = (column: number) => wordsOf(names[column].replace(/^\d+\. /, '')).join('');
  const holds = (column: number, pattern: RegExp) => rows.every(({ cells }) => pattern.test(cells[column] ?? ''));
  const saysFinished = (column: number) =>
    names[column] === 'x'
      ? holds(column, /^(?:true|false)$/) && names.includes('c')
      : FINISHED_NAME.test(nameOf(column)) &&
        holds(column, /^(?:true|false|0|1)$/i) &&
        (rows.length === 1 || rows.some(({ cells }) => !saysNo(cells[column])));
  const isRaw = values.close !== undefined && values.adjustedClose === undefined;
  return {
    adjustedClose: isRaw ? findAdjustedClose(sample, values.close) : undefined,
    split: unused.find((column) => SPLIT_NAME.test(nameOf(column))),
    isFinished: unused.find(saysFinished),
  };
}

/** An unused column that moves with the close, as an adjusted close under another name would. */
export function likeTheClose({ rows }: Sample, close: number, unused: readonly number[]): number | undefined {
  return unused.find((column) => {
    const factors = rows.map(({ cells }) => guessNumber(cells[column] ?? '') / guessNumber(cells[close] ?? ''));
    return shareOf(factors.slice(1), (factor, index) => Math.abs(factor / factors[index] - 1) < 0.002) > 0.8;
  });
}
