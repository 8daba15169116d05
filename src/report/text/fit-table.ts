import { LINE_WIDTH, wrap } from './wrap.js';

export type Row = readonly string[];

/** Gives a function that writes any of these rows as a line: the first cell to the left, and figures to the right. */
export function columnAligner(rows: readonly Row[]): (row: Row) => string {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  }
  const pad = (cell: string, column: number) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]));
  return (row) => row.map(pad).join('  ').trimEnd();
}

/** What the names keep for themselves, however many columns there are. */
const LEAST_NAME_WIDTH = 6;
const GAP = 2;

const widthOf = (rows: readonly Row[], column: number) =>
  rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);

/** The width of a table whose every row is one line. */
export function tableWidth(rows: readonly Row[]): number {
  const length = rows.reduce((most, row) => Math.max(most, row.length), 0);
  return Array.from({ length }, (_, column) => widthOf(rows, column)).reduce((sum, width) => sum + GAP + width, -GAP);
}

function block(rows: readonly Row[]): string {
  const room = LINE_WIDTH - (tableWidth(rows) - widthOf(rows, 0));
  const beside = rows.map(([name, ...cells]) => [name.length > room ? '' : name, ...cells]);
  const line = columnAligner(beside);
  return rows.flatMap(([name], index) => [...(name.length > room ? [wrap(name)] : []), line(beside[index])]).join('\n');
}

/**
 * A table that fits a terminal with nothing cut. The first row is its head, and the first column holds names. A name that
 * is too long gets a line to itself, and columns that do not fit go on in a table below.
 */
export function fitTable(rows: readonly Row[]): string {
  const blocks: number[][] = [];
  let used = Infinity;
  for (let column = 1; column < rows[0].length; column++) {
    const width = GAP + widthOf(rows, column);
    if (used + width > LINE_WIDTH) {
      blocks.push([]);
      used = Math.min(LEAST_NAME_WIDTH, widthOf(rows, 0));
    }
    blocks[blocks.length - 1].push(column);
    used += width;
  }
  const part = (columns: number[]) => rows.map((row) => [row[0], ...columns.map((column) => row[column] ?? '')]);
  return blocks.map(part).map(block).join('\n\n');
}
