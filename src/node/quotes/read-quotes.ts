import { readFile } from 'node:fs/promises';
import { parseString } from 'fast-csv';
import type { Bar } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';

export type ReadQuotesOptions = Record<string, unknown>;

export interface Quotes {
  bars: Bar[];
  warnings: { code: string; message: string; count: number; lines: number[] }[];
  customNames: string[];
}

/** Reads a comma-separated quote file that has a header and ISO dates. The bars come oldest first. */
export async function readQuotes(path: string, _options: ReadQuotesOptions = {}): Promise<Quotes> {
  const [header, ...rows]: string[][] = await parseString(await readFile(path, 'utf8')).toArray();
  const names = header.map((name) => name.toLowerCase());
  const bars = rows.map((row) => {
    const bar: Bar = { time: Date.parse(row[0]), close: Number(row[names.indexOf('close')]) };
    if (Number.isNaN(bar.time + bar.close)) {
      throw new AdaptiveMarketError('QUOTE_ROW_INVALID', `${path}: a row lacks an ISO date or a close.`);
    }
    for (const field of ['open', 'high', 'low', 'volume'] as const) {
      const value = Number(row[names.indexOf(field)]);
      if (value) bar[field] = value;
    }
    return bar;
  });
  return { bars: bars.sort((a, b) => a.time - b.time), warnings: [], customNames: [] };
}
