import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { Ensemble } from '../../model/ensemble.js';
import type { ModelFiles } from '../../model/file-notes.js';
import type { Forecaster } from '../../model/forecaster.js';
import type { ReadQuotesOptions } from '../../quotes/settings.js';
import { KeptAsideError } from '../files/keep-aside.js';
import type { ModelLock } from '../files/model-lock.js';
import { realPathOf } from '../files/real-path.js';
import { removeIfPossible } from '../files/retry.js';
import { modelFileBytes } from '../files/save-model.js';
import { writeAtomically } from '../files/write-atomically.js';
import { type ExportChoice, KeptExport } from './kept-export.js';
import { NewBars, type RevisionPolicy } from './new-bars.js';

/** Where a model is kept, and what feeds it. */
export interface KeepingOptions extends Omit<RevisionPolicy, 'acceptedTo'> {
  /** Absent for a model that is not to be saved. */
  file?: { path: string; lock: ModelLock };
  /** Whether the file holds the model as it is now. */
  isSaved: boolean;
  quotes?: string;
  quoteOptions: ReadQuotesOptions;
  inputs?: ModelFiles['inputs'];
  readMark?: ModelFiles['readMark'];
  /** Left out, the model's own export goes on; false ends it. */
  export?: ExportChoice | false;
}

/** The notices that change what a result means. The rest, such as holidays, stay in the model's log. */
const URGENT_NOTICES = ['SIMULATOR_RUINED', 'FILTER_SOURCE_MISSING'];

/** Standard input and pipes cannot be read again. A link to the latest download stays a link. */
function lastingPath(path: string | undefined): string | undefined {
  if (path === undefined || path === '-' || path.startsWith('/dev/')) return undefined;
  return statSync(path, { throwIfNoEntry: false })?.isFile()
    ? join(realPathOf(dirname(path)), basename(path))
    : undefined;
}

/** Keeps a model's file and its export in step with the model. */
export class ModelKeeper {
  readonly newBars: NewBars;
  private readonly firstBarCount: number;
  private readonly files: ModelFiles;
  /** The bar at which the file holds the model; undefined while it holds something else. */
  private savedBar: number | undefined;
  private noticesRead: number;
  /** The last bar that the saved model takes to be in its export. */
  private savedRow: number | undefined;
  /** The file that has the model since its own refused it. */
  private keptAs: string | undefined;
  private isFailing = false;

  private constructor(
    readonly model: Forecaster,
    private readonly options: KeepingOptions,
    private readonly exported: KeptExport | undefined,
  ) {
    const noted = model.fileNotes.files;
    const acceptedTo = noted?.revisionsAcceptedTo ?? 0;
    this.newBars = new NewBars(model, { ...options, acceptedTo });
    this.firstBarCount = model.barCount;
    this.noticesRead = model.noticeLog.total;
    this.files = {
      quotes: lastingPath(options.quotes) ?? noted?.quotes,
      quoteOptions: options.quoteOptions,
      revisionsAcceptedTo: acceptedTo,
      inputs: options.inputs?.map((input) => ({ ...input, path: lastingPath(input.path) ?? input.path })),
      rounding: noted?.rounding,
      readMark: options.readMark,
      export: exported?.note,
    };
    const hasSameExport = exported ? !(exported.isNew && options.export) : !noted?.export;
    this.savedBar = options.isSaved && hasSameExport ? model.barCount : undefined;
    this.savedRow = noted?.export?.lastBar;
  }

  static async open(model: Forecaster, options: KeepingOptions): Promise<ModelKeeper> {
    const { file, export: asked } = options;
    if (asked && file && realPathOf(asked.path) === realPathOf(file.path)) {
      throw new AdaptiveMarketError(
        'USAGE_EXPORT',
        `${asked.path} cannot hold both the model and the export. Choose another file.`,
      );
    }
    const exported =
      asked === false
        ? undefined
        : await KeptExport.open(model, { asked, noted: model.fileNotes.files?.export, onWarning: options.onWarning });
    if (exported?.isNew && !asked)
      options.onWarning(`${exported.note.path} is gone or empty. It starts again with the new rows.`);
    return new ModelKeeper(model, options, exported);
  }

  /** How many bars the model has taken since it was opened. */
  get barsTaken(): number {
    return this.model.barCount - this.firstBarCount;
  }

  /** Whether any file but a draft has been written, or was there to go on from. */
  get hasBegun(): boolean {
    return this.savedBar !== undefined || this.firstBarCount > 0 || this.isFailing;
  }

  /** Hands the rows so far to whoever reads the export. */
  flushExport(): void {
    this.options.file?.lock.assertHeld();
    this.exported?.flush();
    this.passOnNotices();
  }

  /** Saves while there is more to come. A file that cannot be written just now is warned of, and is tried again next time. */
  async checkpoint(): Promise<void> {
    const { onWarning } = this.options;
    const failures = await this.write({ isFinal: false, isLast: false });
    if (!this.isFailing)
      for (const { message } of failures) onWarning(`${message} Going on, to try again at each checkpoint.`);
    else if (failures.length === 0) onWarning('Saving works again.');
    this.isFailing = failures.length > 0;
  }

  /** Saves for the last time. `isFinal` says that the quotes were taken to their end. */
  async save({ isFinal }: { isFinal: boolean }): Promise<void> {
    const failures = await this.write({ isFinal, isLast: true });
    const last = failures.pop();
    for (const { message } of failures) this.options.onWarning(message);
    if (last) throw last;
    if (isFinal) this.warnOfBlankColumns();
  }

  close(): void {
    this.exported?.close();
  }

  /**
   * Makes the rows last and then saves the model, if it has changed. In that order, a kill can leave the export ahead of
   * the model's note of it, which the next run puts right, but never behind. The model may step on meanwhile. Each file
   * is written whatever becomes of the other, and their refusals are returned.
   */
  private async write(options: { isFinal: boolean; isLast: boolean }): Promise<AdaptiveMarketError[]> {
    const { model, files, firstBarCount } = this;
    const { file } = this.options;
    file?.lock.assertHeld();
    if (this.newBars.hasAccepted && files.revisionsAcceptedTo < firstBarCount) {
      files.revisionsAcceptedTo = firstBarCount;
      this.savedBar = undefined;
    }
    this.exported?.flush();
    const [bar, row] = [model.barCount, files.export?.lastBar];
    model.fileNotes.files = files;
    const isSaved = this.savedBar === bar && this.savedRow === row;
    const bytes = file && !isSaved ? modelFileBytes(model, file.path) : undefined;
    const failures: AdaptiveMarketError[] = [];
    const note = (error: unknown) => {
      if (!(error instanceof AdaptiveMarketError)) throw error;
      failures.push(error);
    };
    await this.exported?.publish(options).catch(note);
    // It frees the name that was told, in case the model is refused again.
    if (this.keptAs !== undefined) await removeIfPossible(this.keptAs);
    this.keptAs = undefined;
    try {
      if (file && bytes) await writeAtomically(file.path, bytes);
      [this.savedBar, this.savedRow] = [bar, row];
    } catch (error) {
      if (error instanceof KeptAsideError) this.keptAs = error.keptAs;
      note(error);
    }
    this.passOnNotices();
    return failures;
  }

  private passOnNotices(): void {
    const { notices, total } = this.model.noticeLog;
    const unread = notices.slice(Math.max(0, notices.length - (total - this.noticesRead)));
    this.noticesRead = total;
    for (const { bar, code, message } of unread) {
      const isGap = code === 'MISSING_QUOTE' && bar === this.firstBarCount + 1 && !this.newBars.hasCheckedLastBar;
      if (isGap || URGENT_NOTICES.includes(code)) this.options.onWarning(`Bar ${bar}: ${message}`);
    }
  }

  private warnOfBlankColumns(): void {
    const blank = this.exported?.isNew && this.options.export ? this.exported.blankColumns() : [];
    if (blank.length === 0) return;
    const hint = this.model instanceof Ensemble ? ' An ensemble has no series about agents, orders or genes.' : '';
    this.options.onWarning(`The export has no value at any bar for: ${blank.join(', ')}.${hint}`);
  }
}
