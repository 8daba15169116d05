import { createReadStream } from 'node:fs';
import { text } from 'node:stream/consumers';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { ExportNote } from '../../model/file-notes.js';
import type { Forecaster } from '../../model/forecaster.js';
import type { Portfolio } from '../../model/portfolio/portfolio.js';
import { type CsvRow, csvLine, csvText, SeriesCsv } from '../files/export/csv-text.js';
import { NewExport } from '../files/export/new-export.js';
import { hasContent, SharedExport } from '../files/export/shared-export.js';
import { fileError } from '../files/file-error.js';
import { realPathOf } from '../files/real-path.js';

/** An export that the user asks for now. */
export type ExportChoice = Pick<ExportNote, 'path' | 'columns' | 'dateFormat'>;

/** What a portfolio's export has if its note names no series. */
export const PORTFOLIO_SERIES = ['security.price', 'security.score', 'security.weight', 'simulator.wealth'] as const;

const CHARACTERS_PER_WRITE = 64 * 1024;
/** Also as a spreadsheet saves it again. */
const EXPORT_START = /^\uFEFF?"?Bar\W+Date\W+Time\W/;

/** A slip such as `--export *.csv` must not cost the user a quote file or a model. */
export async function assertReplaceable(path: string): Promise<void> {
  if (!hasContent(path) || EXPORT_START.test(await text(createReadStream(path, { end: 64 })))) return;
  throw new AdaptiveMarketError(
    'USAGE_EXPORT',
    `--export would write over ${path}, which is not an export. Choose another file, or remove it first.`,
  );
}

/** Where the export goes on, and whether that is in a new file. */
function planExport(asked: ExportChoice | undefined, noted: ExportNote | undefined) {
  if (asked) {
    const path = realPathOf(asked.path);
    const isNew = path !== noted?.path || !hasContent(path);
    if (isNew) return { note: { ...asked, path, lastBar: 0, lastRow: '' }, isNew };
    if (asked.dateFormat === noted.dateFormat) return { note: { ...noted, columns: asked.columns }, isNew };
    throw new AdaptiveMarketError(
      'USAGE_EXPORT',
      `${asked.path} has its dates in the ${noted.dateFormat} format. Keep that, or export to another file.`,
    );
  }
  if (!noted) return undefined;
  const isNew = !hasContent(noted.path);
  // The path comes from the model file, which may be a stranger's.
  if (!isNew || [noted.path, realPathOf(noted.path)].every((path) => /\.csv$/i.test(path)))
    return { note: { ...noted }, isNew };
  throw new AdaptiveMarketError(
    'EXPORT_CHANGED',
    `The model's export ${noted.path} is gone or empty. Name a file with --export, or end the export with --no-export.`,
  );
}

interface Choices {
  asked?: ExportChoice;
  noted?: ExportNote;
  onWarning(message: string): void;
}

/** An export that gets one row for each of a model's bars, across saves and kills. */
export class KeptExport {
  private waiting = '';
  private lastRow: Pick<ExportNote, 'lastBar' | 'lastRow'>;
  private unsubscribe = () => {};
  /** By column: whether any of the rows that were added has a value there. */
  private readonly hasValue: boolean[] = [];

  private constructor(
    /** The file until it is in its place. */
    private draft: NewExport | undefined,
    private readonly shared: SharedExport,
    private readonly header: CsvRow,
    /** As of the last row that was written. The next update takes any later ones from the model's history. */
    readonly note: ExportNote,
    readonly isNew: boolean,
  ) {
    this.lastRow = { lastBar: note.lastBar, lastRow: note.lastRow };
  }

  /** A new file that was asked for gets all of history. One that has gone missing gets only the rows to come. */
  static async open(
    model: Forecaster | Portfolio,
    { asked, noted, onWarning }: Choices,
  ): Promise<KeptExport | undefined> {
    let kept: KeptExport | undefined;
    try {
      const plan = planExport(asked, noted);
      if (!plan) return undefined;
      const { note, isNew } = plan;
      const csv = new SeriesCsv(model, note.columns.length > 0 ? note.columns : PORTFOLIO_SERIES, note.dateFormat);
      if (isNew && asked) await assertReplaceable(asked.path);
      const header = await csvText([csv.header]);
      const shared = new SharedExport(note, csv, header, onWarning);
      if (!isNew) await shared.open();
      const draft = isNew ? await NewExport.create(asked?.path ?? note.path) : undefined;
      kept = new KeptExport(draft, shared, csv.header, note, isNew);
      if (isNew) kept.waiting = header;
      kept.unsubscribe = csv.subscribe(kept.add.bind(kept));
      for (const row of csv.rows({ fromBar: note.lastBar + 1 })) kept.add(row);
      return kept;
    } catch (error) {
      kept?.close();
      throw 'syscall' in Object(error) ? fileError('write', (asked ?? noted)?.path ?? '', error) : error;
    }
  }

  blankColumns(): string[] {
    return this.header.filter((_, column) => this.hasValue[column] === false);
  }

  flush(): void {
    if (this.draft) {
      this.draft.append(this.waiting);
      Object.assign(this.note, this.lastRow);
    } else this.shared.append(this.waiting, this.lastRow);
    this.waiting = '';
  }

  /**
   * Once it resolves, the rows so far are in the file and outlast a power cut. With `isFinal`, rows beyond the model's
   * last bar are taken out: the quotes no longer lead to them. With `isLast`, what the file refuses is kept in another.
   */
  async publish(options: { isFinal: boolean; isLast: boolean }): Promise<void> {
    this.flush();
    if (!this.draft) return this.shared.publish(options);
    if (!(await this.draft.publish(options))) return;
    this.draft.close();
    this.draft = undefined;
  }

  close(): void {
    this.unsubscribe();
    this.draft?.close();
    this.shared.close();
  }

  private add(row: CsvRow): void {
    for (const [column, cell] of row.entries()) this.hasValue[column] ||= cell !== '';
    this.lastRow = { lastBar: Number(row[0]), lastRow: csvLine(row) };
    this.waiting += `${this.lastRow.lastRow}\n`;
    if (this.waiting.length >= CHARACTERS_PER_WRITE) this.flush();
  }
}
