import type { Kernel } from './kernel.js';
import type { KernelFunctions } from './kernel-functions.js';

export enum TaskKind {
  /** Evaluates every rule on some of a portfolio's securities. */
  Securities,
  /** Sums some rows of the regression's track record. */
  Rows,
}

/** Work in a kernel that is cut into numbered tasks. None depends on another, and doing one twice does no harm. */
export interface Tasks {
  readonly kernel: Kernel;
  readonly kind: TaskKind;
  /** Of what describes them. */
  readonly address: number;
  count: number;
}

/** Does tasks, on one thread or on several. */
export interface TaskRunner {
  readonly threads: number;
  /** May start on them. Until `finish`, the caller may change nothing that they read. */
  begin(tasks: Tasks): void;
  finish(tasks: Tasks): void;
}

/** The calling thread is number 0. */
export function runTask(
  functions: KernelFunctions,
  kind: TaskKind,
  address: number,
  task: number,
  thread: number,
): void {
  if (kind === TaskKind.Securities) functions.adviseSecurities(address, task, thread);
  else functions.sumRows(address, task);
}

export const IN_THIS_THREAD: TaskRunner = {
  threads: 1,
  begin() {},
  finish({ kernel, kind, address, count }) {
    for (let task = 0; task < count; task++) runTask(kernel.functions, kind, address, task, 0);
  },
};
