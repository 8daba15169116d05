import cliProgress from 'cli-progress';
import type { RunProgress } from '../model/run-bars.js';
import { EXIT } from './exit-codes.js';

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

/** Until something is done, the estimate is no number. */
const formatTime: cliProgress.TimeFormatter = (seconds, ...rest) =>
  Number.isFinite(seconds) ? cliProgress.Format.TimeFormat(seconds, ...rest) : '?';

/** Draws on standard error, and only if that is a terminal. */
export function progressBar(unit = 'bars'): ProgressBar {
  let bar: cliProgress.SingleBar | undefined;
  return {
    update({ done, total }) {
      if (!process.stderr.isTTY) return;
      if (!bar) {
        // Line wrapping and the cursor are left alone, so that being killed leaves the terminal as it was.
        const format = total ? `{bar} {percentage}%  {value}/{total} ${unit}  {eta_formatted} left` : `{value} ${unit}`;
        bar = new cliProgress.SingleBar(
          { format, formatTime, barsize: 30, clearOnComplete: true, linewrap: true, etaBuffer: 100 },
          cliProgress.Presets.shades_classic,
        );
        bar.start(total ?? Infinity, done);
      }
      bar.update(done);
    },
    stop() {
      bar?.stop();
      bar = undefined;
    },
  };
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Under npm or npx, one Ctrl-C arrives twice within this many milliseconds. */
const ECHO_TIME = 1000;

/** Turns Ctrl-C, or a request to end, into an abort while `work` runs. Asking again ends the process at once. */
export async function untilInterrupted<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  let firstTime: number | undefined;
  const interrupt = () => {
    firstTime ??= performance.now();
    if (performance.now() - firstTime > ECHO_TIME) process.exit(EXIT.interrupted);
    controller.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    // After an interruption the listeners stay, or its echo would cut the output short.
    if (!controller.signal.aborted) for (const name of STOP_SIGNALS) process.off(name, interrupt);
  }
}
