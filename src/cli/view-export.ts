import { basename } from 'node:path';
import { AdaptiveMarketError } from '../core/errors.js';
import type { Forecaster } from '../model/forecaster.js';
import { assertReplaceable } from '../node/feeding/kept-export.js';
import { SeriesCsv } from '../node/files/export/csv-text.js';
import { type LiveExport, startExport } from '../node/files/export/start-export.js';
import { realPathOf } from '../node/files/real-path.js';
import { type ExportFlags, exportRequestOf } from './export-options.js';

/** What `view --export` asks for: the history of the model on show, and then a row for each bar that it takes. */
export class ViewExport {
  isOn = true;
  private running: LiveExport | undefined;
  /** Starts the rows of the model on show. */
  private resume: (() => Promise<LiveExport>) | undefined;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly flags: ExportFlags & { save?: string },
    private readonly inputFiles: readonly string[],
  ) {}

  get name(): string {
    return basename(this.flags.export ?? '');
  }

  /** Starts the file anew for a model. Series that it lacks are refused before the former model's rows are given up. */
  follow(model: Forecaster): Promise<void> {
    return this.inTurn(() => this.start(model));
  }

  /** The bars that pass while it is off get no rows. */
  switchTo(isOn: boolean): Promise<void> {
    return this.inTurn(async () => {
      if (isOn) this.running ??= await this.resume?.();
      this.isOn = isOn;
      if (!isOn) await this.stop();
    });
  }

  async close(): Promise<void> {
    await this.turn;
    await this.stop();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  private async stop(): Promise<void> {
    const former = this.running;
    this.running = undefined;
    await former?.close();
  }

  private async start(model: Forecaster): Promise<void> {
    const request = exportRequestOf(this.flags, this.inputFiles, model.settings.sizing.enabled);
    if (!request) return;
    const { path, columns, dateFormat } = request;
    const { save } = this.flags;
    if ([model.fileNotes.files?.export?.path, save && realPathOf(save)].includes(realPathOf(path))) {
      const message = `--export would write over ${path}, which is the model's file or the export that update keeps. Choose another file.`;
      throw new AdaptiveMarketError('USAGE_EXPORT', message);
    }
    await assertReplaceable(path);
    new SeriesCsv(model, columns, dateFormat);
    await this.stop();
    // While it is off, the file keeps the former model's rows.
    let isBegun = false;
    this.resume = async () => {
      const started = await startExport(model, path, columns, { dateFormat, history: !isBegun, append: isBegun });
      isBegun = true;
      return started;
    };
    if (this.isOn) this.running = await this.resume();
  }
}
