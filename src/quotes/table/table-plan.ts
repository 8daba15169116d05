import type { DecimalMark } from '../cells/number.js';
import type { WarningCode } from '../warnings.js';
import type { Head } from './header.js';
import type { ValueColumns } from './named-columns.js';
import type { SideColumns } from './side-columns.js';
import type { Stamps } from './stamp-column.js';

/** All that is needed to turn rows into bars. Columns count from 0. */
export interface TablePlan extends Stamps {
  head: Head;
  names: string[];
  /** The number of cells in a complete row, without and with empty ones at the end. */
  width: number;
  paddedWidth: number;
  symbol: number | undefined;
  values: ValueColumns;
  custom: number[];
  side: SideColumns;
  /** Unused columns: those that may hold symbols, those of numbers, and one that may hold the time of day. */
  spare: { labels: number[]; numbers: number[]; clock?: number };
  decimal: DecimalMark | undefined;
  /** Where securities stand side by side and all are wanted, the plan of each. */
  groups?: Map<string, TablePlan>;
  /** Of such a plan: the columns that are the security's. */
  columns?: readonly number[];
  /** Warnings about the table as a whole, which are given once the plan is adopted. */
  notes: [code: WarningCode, line: number, detail?: string][];
}
