/**
 * The entry of a model's other threads. The first only starts the workers and watches them: the model's own thread is
 * busy or blocked during a step, and would not hear of one's death.
 */
import { Worker, workerData } from 'node:worker_threads';
import type { AgentColumns } from '../../agents/agent-columns.js';
import { Population } from '../../agents/population.js';
import { Kernel } from '../../core/kernel/kernel.js';
import { type ThreadContext, work } from './round.js';
import { TaskBoard } from './task-board.js';

/** Every array is shared with the model's thread. */
export interface ThreadData extends Pick<ThreadContext, 'orders' | 'round' | 'chunkSize' | 'counts'> {
  file: string;
  memory: WebAssembly.Memory;
  columns: AgentColumns;
  boardWords: TaskBoard['words'];
  /** By worker: the address of its room for evaluating rules. */
  workspaces: number[];
  /** Undefined for the thread that watches. */
  worker?: number;
}

async function watch(data: ThreadData): Promise<void> {
  const workers: Worker[] = [];
  try {
    await new Promise((onEnd) => {
      for (const worker of data.workspaces.keys()) {
        workers.push(new Worker(data.file, { workerData: { ...data, worker } }).on('error', onEnd).on('exit', onEnd));
      }
    });
  } finally {
    // The model's thread will do the round again, so no other may still be writing.
    await Promise.all(workers.map((worker) => worker.terminate()));
    new TaskBoard(data.boardWords).abandon();
  }
}

function serve(data: ThreadData, worker: number): never {
  const kernel = new Kernel(data.memory);
  const population = new Population(kernel, data.columns);
  kernel.functions.useWorkspace(data.workspaces[worker]);
  const context: ThreadContext = {
    ...data,
    population,
    board: new TaskBoard(data.boardWords),
    catchUp: ({ bar, price, fitnessSpan }) => population.moveTo(bar, price, fitnessSpan),
  };
  for (;;) {
    context.board.awaitTasks();
    work(context);
  }
}

const data: ThreadData = workerData;
if (data.worker === undefined) void watch(data);
else serve(data, data.worker);
