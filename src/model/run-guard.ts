import { AdaptiveMarketError } from '../core/errors.js';

/** One call of `run`. Once its signal aborts, it takes no further bar from its source. */
export interface Run {
  readonly signal: AbortSignal | undefined;
}

/** Keeps other bars from getting between those of a run. One that is waiting for a live feed holds nobody up. */
export class RunGuard {
  private working: Run | undefined;
  private isRunsOwnStep = false;

  /** Throws while a run is working through bars. */
  admit(method: 'step' | 'run'): void {
    if (!this.isBusyFor(undefined) || (method === 'step' && this.isRunsOwnStep)) return;
    throw new AdaptiveMarketError(
      'MODEL_BUSY',
      `${method} was called while a run is working through its bars. Await that run first, or abort it.`,
    );
  }

  isBusyFor(run: Run | undefined): boolean {
    return this.working !== undefined && this.working !== run && !this.working.signal?.aborted;
  }

  claim(run: Run): void {
    this.working = run;
  }

  release(run: Run): void {
    if (this.working === run) this.working = undefined;
  }

  /** Lets a run's own call of `step` through. */
  allow<Input>(step: (input: Input) => unknown, input: Input): void {
    this.isRunsOwnStep = true;
    try {
      step(input);
    } finally {
      this.isRunsOwnStep = false;
    }
  }
}

/** Keeps a gene, a series or a listener from calling into the step that called it. */
export class StepGuard {
  /** The state is between two bars while computing. It is whole again when listeners are told. */
  phase: 'idle' | 'computing' | 'notifying' = 'idle';

  /** A listener may do anything but step. */
  admit(method: string): void {
    if (this.phase === 'idle' || (this.phase === 'notifying' && method !== 'step')) return;
    throw new AdaptiveMarketError(
      'MODEL_BUSY',
      `${method} was called from inside a step. Call it after the step has returned.`,
    );
  }
}
