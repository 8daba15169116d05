import { statSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { AdaptiveMarketError } from '../../../core/errors.js';
import type { ExportNote } from '../../../model/file-notes.js';
import { fileError, keepAside } from '../file-error.js';
import { retryAccess } from '../retry.js';
import { RowFile } from '../row-file.js';
import { csvLine, type SeriesCsv } from './csv-text.js';

type LastRow = Pick<ExportNote, 'lastBar' | 'lastRow'>;

export function hasContent(path: string): boolean {
  const status = statSync(path, { throwIfNoEntry: false });
  return status?.isFile() === true && status.size > 0;
}

/**
 * An export that is in its place, where other programs may edit, replace, move, empty or lock it at any moment. It is
 * looked at before each write, and rows wait here for as long as it cannot take them.
 */
export class SharedExport {
  private file: RowFile | undefined;
  private held = '';
  private lastHeld: LastRow | undefined;
  private isFailing = false;

  /** It moves `note` on as rows are written. */
  constructor(
    private readonly note: ExportNote,
    private readonly csv: SeriesCsv,
    private readonly header: string,
    private readonly onWarning: (message: string) => void,
  ) {}

  /** Throws unless the file ends as noted. */
  async open(): Promise<void> {
    this.file = await retryAccess(() => RowFile.resume(this.note, this.header));
  }

  append(rows: string, last: LastRow): void {
    if (rows === '' && this.held === '') return;
    this.held += rows;
    this.lastHeld = last;
    try {
      this.write();
    } catch (error) {
      const { message } = fileError('write', this.note.path, error);
      if (!this.isFailing) this.onWarning(`${message} Its new rows are held until it takes them.`);
      this.isFailing = true;
    }
  }

  async publish({ isFinal, isLast }: { isFinal: boolean; isLast: boolean }): Promise<void> {
    const { note, header } = this;
    try {
      await retryAccess(() =>
        this.write((file) => {
          if (isFinal) file.dropLeftover();
          file.sync();
        }),
      );
    } catch (cause) {
      if (!isLast || this.held === '') throw fileError('write', note.path, cause);
      throw await keepAside(
        note.path,
        cause,
        (path) => writeFile(path, header + this.held, { flag: 'wx' }),
        (path) => `the rows after bar ${note.lastBar} are in ${path}.`,
      );
    }
  }

  close(): void {
    this.file?.close();
    this.file = undefined;
  }

  /** After a failure the file is opened anew, which also finds how much of a write has reached it. */
  private write(finish?: (file: RowFile) => void): void {
    try {
      if (!this.file?.isAsLeft()) this.close();
      this.file ??= this.reopen();
      if (this.held !== '') this.file.append(this.held);
      this.held = '';
      Object.assign(this.note, this.lastHeld);
      finish?.(this.file);
    } catch (error) {
      this.close();
      throw error;
    }
    if (this.isFailing) this.onWarning(`${this.note.path} has all its rows again.`);
    this.isFailing = false;
  }

  private reopen(): RowFile {
    const { note, header } = this;
    if (!hasContent(note.path)) {
      writeFileSync(note.path, header, { flag: 'a' });
      this.onWarning(`${note.path} is gone or empty. It starts again with the new rows.`);
    }
    try {
      return RowFile.resume(note, header);
    } catch (error) {
      if (!(error instanceof AdaptiveMarketError && error.code === 'EXPORT_CHANGED' && this.rewind())) throw error;
      return RowFile.resume(note, header);
    }
  }

  /** An editor saves the file as it was when it was opened. If that is what happened, the rows since are held again. */
  private rewind(): boolean {
    const { note, header } = this;
    const lastBar = RowFile.lastBarIn(note.path);
    if (lastBar === undefined || lastBar >= note.lastBar) return false;
    const linesOf = (fromBar: number, toBar: number) => this.csv.rows({ fromBar, toBar }).map(csvLine);
    const [lastRow, lost] = [linesOf(lastBar, lastBar).at(-1), linesOf(lastBar + 1, note.lastBar)];
    if (lastRow === undefined) return false;
    const earlier = { lastBar, lastRow };
    RowFile.resume({ ...note, ...earlier }, header).close();
    this.onWarning(`${note.path} has lost its rows after bar ${lastBar}. They are written again.`);
    this.lastHeld ??= { lastBar: note.lastBar, lastRow: note.lastRow };
    this.held = `${lost.join('\n')}\n${this.held}`;
    Object.assign(note, earlier);
    return true;
  }
}
