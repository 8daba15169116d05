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
