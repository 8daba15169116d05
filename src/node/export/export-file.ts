import { type FileHandle, open } from 'node:fs/promises';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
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

/** A CSV file that has its header and is open for rows. */
export class ExportFile {
  private constructor(
    private readonly handle: FileHandle,
    private readonly path: string,
  ) {}

  static async open(path: string, header: CsvRow, append: boolean): Promise<ExportFile> {
    let handle: FileHandle | undefined;
    try {
      const headerText = await csvText([header]);
      handle = await open(path, append ? 'a+' : 'w');
      await handle.appendFile(append ? await preamble(handle, path, headerText) : headerText);
      return new ExportFile(handle, path);
    } catch (error) {
      await handle?.close();
      throw cannotWrite(path, error);
    }
  }

  async write(rows: readonly CsvRow[]): Promise<void> {
    try {
      for (let first = 0; first < rows.length; first += ROWS_PER_WRITE) {
        await this.handle.appendFile(await csvText(rows.slice(first, first + ROWS_PER_WRITE)));
      }
    } catch (error) {
      throw cannotWrite(this.path, error);
    }
  }

  async close(): Promise<void> {
    await this.handle.close().catch((error) => Promise.reject(cannotWrite(this.path, error)));
  }
}
