import type { Worker } from 'node:worker_threads';
import type { Population } from '../../agents/population.js';
import type { TaskKind } from '../../core/kernel/tasks.js';
import type { ThreadData } from './model-thread.js';
import { type Job, ROUND_LENGTH, type ThreadContext, type Trading, work, writeRound } from './round.js';
import { TaskBoard } from './task-board.js';
import { startWatcher } from './watcher.js';

/**
 * Workers that share one population's memory, and do rounds of tasks on it. The calling thread works too, and waits only
 * for tasks that a worker has taken, so workers may join at any bar.
 */
export class Crew {
  readonly context: ThreadContext;
  private readonly watcher: Worker | undefined;

  /** `threads` counts the calling one. */
  constructor(population: Population, threads: number, file: string, trading?: Trading) {
    const { kernel, columns } = population;
    const board = new TaskBoard();
    const round = new Float64Array(new SharedArrayBuffer(ROUND_LENGTH * Float64Array.BYTES_PER_ELEMENT));
    const workerData: ThreadData = {
      ...{ file, round, trading, columns },
      memory: kernel.memory,
      boardWords: board.words,
      workspaces: Array.from({ length: threads - 1 }, () => kernel.functions.createWorkspace()),
    };
    this.watcher = startWatcher(this, file, { workerData }, board.abandon.bind(board));
    this.context = { population, board, round, trading, thread: 0 };
  }

  /** `address` is that of what the job needs in the kernel. */
  post(job: Job | TaskKind, address: number, tasks: number): void {
    const { round, population, board } = this.context;
    writeRound(round, job, address, population);
    board.post(tasks);
  }

  /** False when the workers are gone, and the round must be done again without them. */
  complete(): boolean {
    const { board } = this.context;
    work(this.context);
    return board.awaitAllFinished() && !board.isAbandoned;
  }

  /** Between rounds only. */
  dismiss(): void {
    void this.watcher?.terminate();
  }
}
