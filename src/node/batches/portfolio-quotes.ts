// A batch of portfolios reads its files once. The aligned bars then travel to each job in the place of a quote file's
// bytes: as JSON, which keeps every digit, with a security in each block so that no string grows too long.

import { basename, parse, resolve } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import { type Bar, withCustomNames } from '../../core/bar.js';
import { alignPanel, commonInterval, haveOtherHours, OTHER_HOURS } from '../feeding/portfolio/align-panel.js';
import { notesOfIgnoredColumns } from '../files/quotes/ignored-columns.js';
import { readPanel } from '../files/quotes/read-panel.js';
import type { CheckedBatch } from './batch.js';
import { filesWritten } from './outputs.js';

const LENGTH_BYTES = 4;

/** The securities of all a batch's files together. */
export interface PortfolioQuotes {
  /** What its rows give as their file, and what the names of its portfolios start with. */
  readonly file: string;
  readonly stem: string;
  readonly symbols: string[];
  readonly bytes: Uint8Array;
  readonly warnings: string[];
}

type Block = [symbol: string, inputNames: readonly string[] | null, bars: readonly Bar[]];

function pack(block: Block): Buffer[] {
  const bytes = deflateSync(JSON.stringify(block), { level: 1 });
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32LE(bytes.length);
  return [length, bytes];
}

export function unpackSecurities(packed: Uint8Array): Record<string, Bar[]> {
  const bytes = Buffer.from(packed.buffer, packed.byteOffset, packed.length);
  const securities: [string, Bar[]][] = [];
  for (let start = LENGTH_BYTES; start < bytes.length; ) {
    const end = start + bytes.readUInt32LE(start - LENGTH_BYTES);
    const [symbol, inputNames, bars]: Block = JSON.parse(inflateSync(bytes.subarray(start, end)).toString());
    securities.push([symbol, bars.map((bar) => withCustomNames(bar, inputNames ?? undefined))]);
    start = end + LENGTH_BYTES;
  }
  return Object.fromEntries(securities);
}

function namesOf([source, ...others]: readonly string[]): Pick<PortfolioQuotes, 'file' | 'stem'> {
  if (others.length > 0) return { file: `${basename(source)} and ${others.length} more`, stem: 'portfolio' };
  return { file: source, stem: /[*?]/.test(source) ? 'portfolio' : parse(resolve(source)).name };
}

export async function readPortfolioQuotes(batch: CheckedBatch): Promise<PortfolioQuotes> {
  const warnings: string[] = [];
  const panel = await readPanel(batch.files, {
    quoteOptions: batch.quotes,
    outputs: filesWritten(batch),
    onWarning: (message) => warnings.push(message),
  });
  warnings.push(...notesOfIgnoredColumns(panel.map(({ layout }) => layout)));
  const interval = commonInterval(panel);
  if (haveOtherHours(panel, interval)) warnings.push(OTHER_HOURS);
  const blocks = alignPanel(panel, interval).flatMap(({ symbol, bars }) =>
    pack([symbol, bars[0]?.customNames ?? null, bars]),
  );
  const symbols = panel.map(({ symbol }) => symbol);
  return { ...namesOf(batch.files), symbols, bytes: Buffer.concat(blocks), warnings };
}
