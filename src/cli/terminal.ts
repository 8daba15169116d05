import cliProgress from 'cli-progress';
import type { RunProgress } from '../model/run-bars.js';

/** A result, for people or programs. */
export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Something to know that is not the result. */
export function notify(text: string): void {
  process.stderr.write(`${text}\n`);
}

export interface ProgressBar {
  update(progress: RunProgress): void;
  /** Wipes the bar. A later update draws it again. */
  stop(): void;
}

/** Draws on standard error, and only if that is a terminal and the number of bars is known. */
export function progressBar(): ProgressBar {
  let bar: cliProgress.SingleBar | undefined;
  return {
    update({ done, total }) {
      if (!process.stderr.isTTY || total === undefined) return;
      if (!bar) {
        // Line wrapping and the cursor are left alone, so that being killed leaves the terminal as it was.
        const format = '{bar} {percentage}%  {value}/{total} bars  {eta_formatted} left';
        bar = new cliProgress.SingleBar(
          { format, barsize: 30, clearOnComplete: true, linewrap: true, etaBuffer: 100 },
          cliProgress.Presets.shades_classic,
        );
        bar.start(total, done);
      }
      bar.update(done);
    },
    stop() {
      bar?.stop();
      bar = undefined;
    },
  };
}
