import * as fs from 'node:fs';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { ExportNote } from '../../model/file-notes.js';

const FIRST_SEARCH_BYTES = 64 * 1024;
/** An editor may add blank lines, and a power cut may leave zeros. */
const PADDING = /[\s\0]+$/;

function read(descriptor: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  return bytes.subarray(0, fs.readSync(descriptor, bytes, 0, length, position));
}

function endOfHeader(descriptor: number, path: string, header: string): number {
  const names = header.slice(0, -1);
  const start = read(descriptor, 0, Buffer.byteLength(header) + 3).toString();
  const found = `${start.startsWith('\uFEFF') ? '\uFEFF' : ''}${names}`;
  if (start.startsWith(found) && /^([\r\n]|$)/.test(start.slice(found.length))) return Buffer.byteLength(found);
  throw new AdaptiveMarketError(
    'EXPORT_COLUMNS_DIFFER',
    `Cannot append to ${path}: its first line is not ${names}. Export the same series, or choose another file with --export.`,
  );
}

/** Searches from the end, where the row nearly always is. */
function endOfRow(descriptor: number, size: number, row: string): number | undefined {
  for (let length = FIRST_SEARCH_BYTES; row !== ''; length *= 8) {
    const start = Math.max(0, size - length);
    const found = read(descriptor, start, size - start).lastIndexOf(`\n${row}`);
    if (found >= 0) return start + found + 1 + Buffer.byteLength(row);
    if (start === 0) break;
  }
  return undefined;
}

/** Differs once another program has changed or replaced the file. */
function stampOf(status: fs.BigIntStats | undefined): string | undefined {
  return status && `${status.ino} ${status.size} ${status.mtimeNs}`;
}

/**
 * The file of an export that a model keeps. Rows reach it before the model is saved, so a killed process may leave rows
 * that the saved model has yet to give. When they come again, they are left in place as far as they are the same.
 */
export class RowFile {
  /** Where the rows that a killed process left begin and end. */
  private leftover = { start: 0, end: 0 };
  private missingLineEnd = '';
  private stamp: string | undefined;

  private constructor(
    private readonly descriptor: number,
    private readonly path: string,
  ) {
    this.takeStamp();
  }

  /** The bar of the last whole row; undefined if the file does not end in rows. */
  static lastBarIn(path: string): number | undefined {
    const descriptor = fs.openSync(path, 'r');
    try {
      const start = Math.max(0, fs.fstatSync(descriptor).size - FIRST_SEARCH_BYTES);
      const bars = [
        ...read(descriptor, start, FIRST_SEARCH_BYTES)
          .toString('latin1')
          .matchAll(/\n(\d+),.*(?=\r?\n)/g),
      ];
      return bars.length > 0 ? Number(bars[bars.length - 1][1]) : undefined;
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** Goes on after the noted row, or after the header if the rows up to it have been taken out. It changes nothing yet. */
  static resume({ path, lastBar, lastRow }: ExportNote, header: string): RowFile {
    const descriptor = fs.openSync(path, 'a+');
    try {
      const { size } = fs.fstatSync(descriptor);
      const headerEnd = endOfHeader(descriptor, path, header);
      const end = endOfRow(descriptor, size, lastRow) ?? headerEnd;
      const following = read(descriptor, end, 256).toString('latin1');
      const [lineEnd] = /^\r?\n?/.exec(following) ?? [''];
      const nextStart = `${lastBar + 1},`;
      const next = following.slice(lineEnd.length).replace(PADDING, '');
      if (!nextStart.startsWith(next.slice(0, nextStart.length))) {
        throw new AdaptiveMarketError(
          'EXPORT_CHANGED',
          `Cannot append to ${path}: it does not end with the row that this model wrote for bar ${lastBar}. Move it away and pass --export to write it anew.`,
        );
      }
      const file = new RowFile(descriptor, path);
      file.leftover = { start: end + lineEnd.length, end: size };
      file.missingLineEnd = lineEnd.endsWith('\n') ? '' : '\n';
      return file;
    } catch (error) {
      fs.closeSync(descriptor);
      throw error;
    }
  }

  append(text: string): void {
    const { descriptor, leftover } = this;
    let bytes = Buffer.from(this.missingLineEnd + text);
    this.missingLineEnd = '';
    if (leftover.start < leftover.end) {
      const present = read(descriptor, leftover.start, Math.min(bytes.length, leftover.end - leftover.start));
      if (present.equals(bytes.subarray(0, present.length))) {
        leftover.start += present.length;
        bytes = bytes.subarray(present.length);
      } else this.dropLeftover();
    }
    fs.writeFileSync(descriptor, bytes);
    this.takeStamp();
  }

  dropLeftover(): void {
    const { leftover } = this;
    if (leftover.start < leftover.end) fs.truncateSync(this.path, leftover.start);
    leftover.end = leftover.start;
    this.takeStamp();
  }

  /** Whether the path still leads to this file, and nobody else has written to it. */
  isAsLeft(): boolean {
    return stampOf(fs.statSync(this.path, { bigint: true, throwIfNoEntry: false })) === this.stamp;
  }

  /** Makes the rows so far outlast a power cut. */
  sync(): void {
    fs.fsyncSync(this.descriptor);
  }

  close(): void {
    try {
      fs.closeSync(this.descriptor);
    } catch {
      // A network drive may refuse even this. What matters was synced, or is written again.
    }
  }

  private takeStamp(): void {
    this.stamp = stampOf(fs.fstatSync(this.descriptor, { bigint: true }));
  }
}
