import { once } from 'node:events';
import { createRequire } from 'node:module';
import type * as CliProgress from 'cli-progress';
import { escapeControls } from '../core/escape-controls.js';
import type { RunProgress } from '../model/run-bars.js';
import { wrapIndented } from '../report/text/wrap.js';
import { EXIT } from './exit-codes.js';
import { startInterruptWatchdog } from './interrupt-watchdog.js';

/** A result, for people or programs. */
export function print(text: string): void {
  process.stdout.write(`${escapeControls(text)}\n`);
}

/** Something to know that is not the result. A message starts at the margin, and its further lines are indented. */
export function notify(text: string): void {
  process.stderr.write(`${wrapIndented(escapeControls(text), 2)}\n`);
}

/** A followed file may give warnings without end. */
const MOST_WARNINGS_KEPT = 200;

/** Every warning and note so far, each once, for a report or a dashboard to carry. */
export const warningsTold: string[] = [];

function tell(label: string, message: string): void {
  notify(`${label}: ${message}`);
  if (warningsTold.length < MOST_WARNINGS_KEPT && !warningsTold.includes(message)) warningsTold.push(message);
}

export const warn = (message: string) => tell('Warning', message);
export const note = (message: string) => tell('Note', message);

export interface ProgressBar {
  update(progress: RunProgress): void;
  /** Wipes the bar. A later update draws it again. */
  stop(): void;
}

/** Draws on standard error, and only if that is a terminal. */
export function progressBar(unit = 'bars'): ProgressBar {
  let bar: CliProgress.SingleBar | undefined;
  return {
    update({ done, total }) {
      if (!process.stderr.isTTY) return;
      if (!bar) {
        // Loaded only here, since a scheduled command has no terminal.
        const cliProgress: typeof CliProgress = createRequire(import.meta.url)('cli-progress');
        // Until something is done, the estimate is no number.
        const formatTime: CliProgress.TimeFormatter = (seconds, ...rest) =>
          Number.isFinite(seconds) ? cliProgress.Format.TimeFormat(seconds, ...rest) : '?';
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
const ECHO_TIME = 500;

const endAtOnce = () => process.exit(EXIT.interrupted);
/** The work that a signal now stops. With none, it ends the process. */
let current: AbortController | undefined;
let isListening = false;

/** The listeners stay for good, or an echo would cut the output short. */
function listen(): void {
  let firstTime: number | undefined;
  const interrupt = () => {
    const isEcho = firstTime !== undefined && performance.now() - firstTime <= ECHO_TIME;
    if (isEcho) return;
    if (firstTime !== undefined || !current) endAtOnce();
    firstTime = performance.now();
    current?.abort();
  };
  for (const name of STOP_SIGNALS) process.on(name, interrupt);
  startInterruptWatchdog(ECHO_TIME, { onFirst: () => process.emit('SIGINT', 'SIGINT'), onAgain: endAtOnce });
  isListening = true;
}

/** Turns Ctrl-C, or a request to end, into an abort while `work` runs. Asking again ends the process at once. */
export async function untilInterrupted<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  if (!isListening) listen();
  current = new AbortController();
  try {
    return await work(current.signal);
  } finally {
    current = undefined;
  }
}

/** Calls `announce` once it is listening, and resolves at Ctrl-C or a request to end. */
export async function interruption(announce: () => void): Promise<void> {
  await untilInterrupted((signal) => {
    announce();
    return once(signal, 'abort');
  });
}
