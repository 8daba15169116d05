import { isDeepStrictEqual } from 'node:util';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { NoticeLogView } from '../../core/notice-log.js';
import { Ensemble } from '../../model/ensemble.js';
import type { ModelFiles } from '../../model/file-notes.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { KeptAsideError } from '../files/file-error.js';
import type { ModelLock } from '../files/model-lock.js';
import { realPathOf } from '../files/real-path.js';
import { removeIfPossible } from '../files/retry.js';
import { modelFileBytes } from '../files/save-model.js';
import { writeAtomically } from '../files/write-atomically.js';
import { type ExportChoice, KeptExport } from './kept-export.js';
import type { NewBarFilter } from './stored/new-bar-filter.js';

/** Where a model or a portfolio is kept, and what feeds it. */
export interface KeepingOptions {
  /** Absent for one that is not to be saved. */
  file?: { path: string; lock: ModelLock };
  /** Whether the file holds it as it is now. */
  isSaved: boolean;
  /** What it is to remember of its files, in place of what it did. */
  notes: Partial<ModelFiles>;
  /** Left out, its own export goes on; false ends it. */
  export?: ExportChoice | false;
  /** What compares a model's quotes with its past, as they come. */
  newBars?: NewBarFilter;
  onWarning(message: string): void;
}

/** The notices that change what a result means. The rest, such as holidays, stay in the log. */
const URGENT_NOTICES = [
  'SIMULATOR_RUINED',
  'FILTER_SOURCE_MISSING',
  'SECURITY_ENDED',
  'RULE_INPUT_MISSING',
  'RULE_ON_TRIAL',
];
/** These come of settings, which are applied before the first new bar. */
const SETTINGS_NOTICES = ['SETTING_IGNORED', 'TRUST_LOST'];

export const nounOf = (model: Forecaster | Portfolio) => (model instanceof Portfolio ? 'portfolio' : 'model');

/** A read mark only saves time, so a new one is no reason to write the file. */
const contentOf = (files: ModelFiles | undefined): unknown =>
  JSON.parse(JSON.stringify({ ...files, readMark: undefined, readMarks: undefined }));

/** Keeps the file and the export of a model or a portfolio in step with it. */
export class ModelKeeper<Kind extends Forecaster | Portfolio = Forecaster> {
  private readonly firstBarCount: number;
  private readonly files: ModelFiles;
  /** What the file holds of the model; undefined while it holds something else. */
  private saved: { bar: number; notes: unknown } | undefined;
  private noticesRead: number;
  /** The file that has the model since its own refused it. */
  private keptAs: string | undefined;
  private isFailing = false;

  private constructor(
    readonly model: Kind,
    private readonly options: KeepingOptions,
    private readonly exported: KeptExport | undefined,
  ) {
    const noted = model.fileNotes.files;
    this.firstBarCount = model.barCount;
    this.noticesRead = this.log.total;
    for (const { bar, code, message } of this.log.notices)
      if (bar === model.barCount && SETTINGS_NOTICES.includes(code)) options.onWarning(message);
    this.files = { quoteOptions: {}, revisionsAcceptedTo: 0, ...noted, ...options.notes, export: exported?.note };
    this.saved = options.isSaved ? { bar: model.barCount, notes: contentOf(noted) } : undefined;
  }

  static async open<Kind extends Forecaster | Portfolio>(model: Kind, options: KeepingOptions) {
    const { file, export: asked } = options;
    if (asked && file && realPathOf(asked.path) === realPathOf(file.path)) {
      throw new AdaptiveMarketError(
        'USAGE_EXPORT',
        `${asked.path} cannot hold both the ${nounOf(model)} and the export. Choose another file.`,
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
    return this.saved !== undefined || this.firstBarCount > 0 || this.isFailing;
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
    const { file, newBars } = this.options;
    file?.lock.assertHeld();
    if (newBars?.hasAccepted) files.revisionsAcceptedTo = Math.max(files.revisionsAcceptedTo, firstBarCount);
    this.exported?.flush();
    model.fileNotes.files = files;
    const present = { bar: model.barCount, notes: contentOf(files) };
    const isSaved = isDeepStrictEqual(present, this.saved);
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
      this.saved = present;
    } catch (error) {
      if (error instanceof KeptAsideError) this.keptAs = error.keptAs;
      note(error);
    }
    this.passOnNotices();
    return failures;
  }

  private get log(): NoticeLogView {
    return this.model instanceof Portfolio ? this.model.cycle.log : this.model.noticeLog;
  }

  /** Warns of what has happened since it last did. */
  passOnNotices(): void {
    const { notices, total } = this.log;
    const unread = notices.slice(Math.max(0, notices.length - (total - this.noticesRead)));
    this.noticesRead = total;
    for (const { bar, code, message } of unread) {
      const isGap =
        code === 'MISSING_QUOTE' && bar === this.firstBarCount + 1 && this.options.newBars?.hasCheckedLastBar === false;
      if (isGap || URGENT_NOTICES.includes(code)) this.options.onWarning(`Bar ${bar}: ${message}`);
    }
  }

  private warnOfBlankColumns(): void {
    const blank =
      this.exported?.isNew && this.options.export && this.options.export.columns.length > 0
        ? this.exported.blankColumns()
        : [];
    if (blank.length === 0) return;
    const hint = this.model instanceof Ensemble ? ' An ensemble has no series about agents, orders or genes.' : '';
    this.options.onWarning(`The export has no value at any bar for: ${blank.join(', ')}.${hint}`);
  }
}
