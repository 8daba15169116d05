/** The entry of a model's or a portfolio's other threads: first of the one that watches, and then of each worker. */
import { workerData } from 'node:worker_threads';
import type { AgentColumns } from '../../agents/agent-columns.js';
import { Population } from '../../agents/population.js';
import { Kernel } from '../../core/kernel/kernel.js';
import { type ThreadContext, work } from './round.js';
import { TaskBoard } from './task-board.js';
import { watchWorkers } from './watch-workers.js';

/** Every array is shared with the model's thread. */
export interface ThreadData extends Pick<ThreadContext, 'round' | 'trading'> {
  file: string;
  memory: WebAssembly.Memory;
  columns: AgentColumns;
  boardWords: TaskBoard['words'];
  /** By worker: the address of its room for evaluating rules. */
  workspaces: number[];
  /** Undefined for the thread that watches. */
  worker?: number;
}

function watch(data: ThreadData): Promise<void> {
  const each = data.workspaces.map((_, worker) => ({ workerData: { ...data, worker } }));
  return watchWorkers(data.file, each, () => new TaskBoard(data.boardWords).abandon());
}

function serve(data: ThreadData, worker: number): never {
  const kernel = new Kernel(data.memory);
  const population = new Population(kernel, data.columns);
  kernel.functions.useWorkspace(data.workspaces[worker]);
  const { round, trading } = data;
  const context: ThreadContext = {
    thread: worker + 1,
    population,
    board: new TaskBoard(data.boardWords),
    round,
    trading,
  };
  for (;;) {
    context.board.awaitTasks();
    work(context);
  }
}

const data: ThreadData = workerData;
if (data.worker === undefined) void watch(data);
else serve(data, data.worker);
