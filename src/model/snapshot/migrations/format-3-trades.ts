// biome-ignore lint/suspicious/noExplicitAny: a document of an old format has no schema to lean on.
type Old = any;

const OLD_WIDTH = 9;

/** The sales from one entry share out one whole position, and each is taken to have been held from that entry. */
function sizedRows(old: Float64Array): Float64Array {
  const rows = Array.from({ length: old.length / OLD_WIDTH }, (_, row) => [
    ...old.subarray(row * OLD_WIDTH, (row + 1) * OLD_WIDTH),
  ]);
  const entryOf = ([shares, entryBar]: number[]) => Math.sign(shares) * entryBar;
  const sold = new Map<number, number>();
  for (const row of rows) sold.set(entryOf(row), (sold.get(entryOf(row)) ?? 0) + row[0]);
  return Float64Array.from(
    rows.flatMap((row) => [...row, row[0] / (sold.get(entryOf(row)) ?? 1) || 1, row[4] - row[1]]),
  );
}

/** Changes in place a model's trades, which gain a size and the bars held. It comes before the accounts' migration. */
export function migrateTrades(document: Old): void {
  if (document.kind === 'portfolio') return;
  for (const { pipeline } of [document, ...(document.members ?? [])]) {
    const { trades } = pipeline.trading.simulator;
    trades.rows = sizedRows(trades.rows);
    // A side's sums begin with its count, which is its size while each trade weighs 1.
    for (const total of pipeline.series.retired.totals.filter(({ key }: Old) => key === 'trades')) {
      const [bars, ...sums] = total.sums;
      total.sums = [bars, ...[sums.slice(0, 6), sums.slice(6)].flatMap((side) => [...side, side[0]])];
    }
  }
}
