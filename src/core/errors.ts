import { escapeControls } from './escape-controls.js';

/** The stable identifier of an error. Its prefix names the area, as in `CONFIG_INVALID` or `QUOTE_TIME_BACKWARDS`. */
export type ErrorCode =
  `${'CONFIG' | 'QUOTE' | 'GENE' | 'MODEL' | 'SERIES' | 'EXPORT' | 'SNAPSHOT' | 'UPDATE' | 'BATCH' | 'QUEUE' | 'DASHBOARD' | 'FILE' | 'USAGE'}_${string}`;

/** The class of every error that this library throws on purpose. The message names the place, cause and remedy. */
export class AdaptiveMarketError extends Error {
  /** The same for every code. */
  override readonly name = 'AdaptiveMarketError';
  /** What went wrong. Programs should test this rather than the message. */
  readonly code: ErrorCode;

  /** Your own plug-ins and quote sources may throw it too. */
  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    // It quotes keys, file names and plug-ins, and is likely to be printed.
    super(escapeControls(String(message ?? '')), options);
    this.code = code;
  }
}

/** The error for saved state that cannot be right. `problem` completes "The saved model is damaged: …". */
export function damaged(problem: string, cause?: unknown): AdaptiveMarketError {
  return new AdaptiveMarketError('SNAPSHOT_DAMAGED', `The saved model is damaged: ${problem}. Use another copy.`, {
    cause,
  });
}

/** Among many securities, an error must say whose it is. The user's own errors stay as they are. */
export function naming(symbol: string, error: unknown): unknown {
  return error instanceof AdaptiveMarketError
    ? new AdaptiveMarketError(error.code, `${symbol}: ${error.message}`, { cause: error })
    : error;
}

/** Never throws, since it is called where an error is being held back. */
export function messageOf(error: unknown): string {
  try {
    // One from outside Jest's sandbox, such as Node's own, is no instance of the `Error` inside.
    const isError = error instanceof Error || Object.prototype.toString.call(error) === '[object Error]';
    return isError ? (error as Error).message : String(error);
  } catch {
    return 'a value that has no text';
  }
}
