import { CommanderError } from 'commander';
import { AdaptiveMarketError } from '../core/errors.js';

export const EXIT = { done: 0, failed: 1, usage: 2, busy: 3, bug: 70, interrupted: 130 } as const;

export const EXIT_CODES_HELP = `Exit codes:
  0    Done.
  1    A file or its data was refused, or a job failed.
  2    The command line or a setting is wrong.
  3    Another process is updating the model, or writing the batch's output.
  70   A fault in this program or a plug-in.
  130  Interrupted before the end.`;

/** How the codes start of the errors that a wrong command line or setting causes. */
const USAGE_CODES = [
  'USAGE_',
  'CONFIG_',
  'QUOTE_OPTION_',
  'BATCH_INVALID',
  'BATCH_TOO_LARGE',
  'QUEUE_INVALID_',
  'DASHBOARD_INVALID_OPTION',
  'SERIES_UNKNOWN',
  'SERIES_INVALID_PARAMETER',
  'SERIES_INVALID_COLUMN',
];

export const misuse = (message: string) => new AdaptiveMarketError('USAGE_INVALID_OPTION', message);

export function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  if (!(error instanceof AdaptiveMarketError)) return EXIT.bug;
  if (error.code.endsWith('_LOCKED')) return EXIT.busy;
  return USAGE_CODES.some((start) => error.code.startsWith(start)) ? EXIT.usage : EXIT.failed;
}
