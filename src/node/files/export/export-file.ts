import type { BigIntStats } from 'node:fs';
import { type FileHandle, open, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { AdaptiveMarketError, messageOf } from '../../../core/errors.js';
import { retryAccess } from '../retry.js';
import { type CsvRow, csvText } from './csv-text.js';

/** Rows are turned into text so many at a time, so that a long history is never one huge string. */
const ROWS_PER_WRITE = 5000;
/** Spreadsheets put this before the header when they save a file. */
const BYTE_ORDER_MARK = /^\uFEFF/;

function cannotWrite(path: string, cause: unknown): AdaptiveMarketError {
  if (cause instanceof AdaptiveMarketError) return cause;
  const remedy = 'Check that its folder exists and has room, and that no other program has the file open.';
  return new AdaptiveMarketError('EXPORT_UNWRITABLE', `Cannot write ${path} (${messageOf(cause)}). ${remedy}`, {
    cause,
  });
}

async function readText(handle: FileHandle, position: number, length: number): Promise<string> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
  return buffer.toString('utf8', 0, bytesRead);
}

/** What must be written before rows can follow: the header, a missing line end, or nothing. */
async function preamble(handle: FileHandle, path: string, header: string): Promise<string> {
  const { size } = await handle.stat();
  if (size === 0) return header;
  const start = (await readText(handle, 0, Buffer.byteLength(header) + 8)).replace(BYTE_ORDER_MARK, '');
  const names = header.slice(0, -1);
  if (!start.startsWith(names) || !/^(\r?\n|$)/.test(start.slice(names.length))) {
    throw new AdaptiveMarketError(
      'EXPORT_COLUMNS_DIFFER',
      `Cannot append to ${path}: its first line is not ${names}. Export the same series, or choose another file.`,
    );
  }
  return (await readText(handle, size - 1, 1)) === '\n' ? '' : '\n';
}

async function openForRows(path: string, header: string, append: boolean): Promise<FileHandle> {
  const handle = await retryAccess(() => open(path, append ? 'a+' : 'w'));
  try {
    await handle.appendFile(append ? await preamble(handle, path, header) : header);
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}

/** A CSV file that has its header and is open for rows. They go to whichever file has its path by then. */
export class ExportFile {
  private constructor(
    private handle: FileHandle,
    private readonly path: string,
    private readonly header: string,
    /** As it was after the last write. */
    private status: BigIntStats,
  ) {}

  static async open(path: string, header: CsvRow, append: boolean): Promise<ExportFile> {
    try {
      const headerText = await csvText([header]);
      const handle = await openForRows(path, headerText, append);
      // The working folder may change while it is open.
      return new ExportFile(handle, resolve(path), headerText, await handle.stat({ bigint: true }));
    } catch (error) {
      throw cannotWrite(path, error);
    }
  }

  async write(rows: readonly CsvRow[]): Promise<void> {
    try {
      await this.reopenIfChanged();
      for (let first = 0; first < rows.length; first += ROWS_PER_WRITE) {
        await this.handle.appendFile(await csvText(rows.slice(first, first + ROWS_PER_WRITE)));
      }
      this.status = await this.handle.stat({ bigint: true });
    } catch (error) {
      throw cannotWrite(this.path, error);
    }
  }

  /** An editor or a sync tool may have replaced, moved or emptied it. */
  private async reopenIfChanged(): Promise<void> {
    if (!this.status.isFile()) return;
    const present = await stat(this.path, { bigint: true }).catch(() => undefined);
    if (present?.ino === this.status.ino && present.size === this.status.size) return;
    const former = this.handle;
    this.handle = await openForRows(this.path, this.header, true);
    await former.close().catch(() => {});
  }

  async close(): Promise<void> {
    await this.handle.close().catch((error) => Promise.reject(cannotWrite(this.path, error)));
  }
}
