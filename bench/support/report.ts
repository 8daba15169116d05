/** Prints a figure beside its target. A miss sets the exit code. */
export function report(figure: string, target: string, holds: boolean): void {
  console.log(`${figure} (target: ${target}): ${holds ? 'holds' : 'MISSED'}`);
  if (!holds) process.exitCode = 1;
}

/** Prints rows as a Markdown table. The first row is its head. */
export function printTable(rows: (string | number)[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => String(row[column]).length)));
  const line = (cells: (string | number)[]) =>
    `| ${cells.map((cell, column) => String(cell).padEnd(widths[column])).join(' | ')} |`;
  console.log(
    [line(rows[0]), line(widths.map((width) => '-'.repeat(width))), ...rows.slice(1).map(line), ''].join('\n'),
  );
}

/** For a ratio with an upper limit. */
export function reportRatio(label: string, ratio: number, most: number): void {
  report(`${label}: ${ratio.toFixed(2)}×`, `at most ${most}×`, ratio <= most);
}
