import { Kernel } from '../../core/kernel/kernel.js';
import { IN_THIS_THREAD, runTask, TaskKind, type TaskRunner } from '../../core/kernel/tasks.js';
import type { AgentEngine } from '../../engine/agent-engine.js';
import { TaskBoard } from './task-board.js';

/** Each side has a cache line or two: its board, and then whose tasks are on it and their address. */
const SIDE_BYTES = 128;
const MEMBER = 8;
const ADDRESS = 9;

/**
 * Evens out the bars of two of an ensemble's threads. Under the regression a member's bar is now and then ten times as
 * long as usual, mostly in sums over its track record. So each thread posts those, and the other joins in while it waits.
 */
export class MutualHelp {
  private readonly own: { board: TaskBoard; words: Int32Array };
  private readonly other: { board: TaskBoard; words: Int32Array };
  /** By member of the other thread: a kernel on its memory. */
  private readonly kernels = new Map<number, Kernel>();

  /** The worker passes the buffer that the ensemble's thread made. */
  constructor(
    given?: SharedArrayBuffer,
    readonly buffer = given ?? new SharedArrayBuffer(2 * SIDE_BYTES),
  ) {
    [this.own, this.other] = (given ? [1, 0] : [0, 1]).map((side) => {
      const words = new Int32Array(buffer, side * SIDE_BYTES, ADDRESS + 1);
      return { board: new TaskBoard(words), words };
    });
  }

  /** Has a member of this thread post its sums. Returns its memory, which the other must `meet` before the next bar. */
  offer(member: number, engine: AgentEngine): WebAssembly.Memory | undefined {
    const record = recordOf(engine);
    if (record) record.sums.runner = this.runnerFor(member);
    return record?.kernel.memory;
  }

  /** Undoes an `offer`. */
  withdraw(engine: AgentEngine): void {
    const record = recordOf(engine);
    if (record) record.sums.runner = IN_THIS_THREAD;
  }

  /** Without a memory, it forgets the member. */
  meet(member: number, memory: WebAssembly.Memory | undefined): void {
    if (memory) this.kernels.set(member, new Kernel(memory));
    else this.kernels.delete(member);
  }

  /** Does one of the other thread's tasks. False if none is open. */
  help(): boolean {
    const { board, words } = this.other;
    const task = board.take();
    if (task < 0) return false;
    runTask((this.kernels.get(words[MEMBER]) as Kernel).functions, TaskKind.Rows, words[ADDRESS], task, 1);
    board.finish();
    return true;
  }

  /** For when the worker has ended. */
  abandon(): void {
    this.own.board.abandon();
    this.other.board.abandon();
  }

  private runnerFor(member: number): TaskRunner {
    const { board, words } = this.own;
    return {
      threads: 2,
      begin({ address, count }) {
        words[MEMBER] = member;
        words[ADDRESS] = address;
        board.post(count);
      },
      finish(tasks) {
        for (let task = board.take(); task >= 0; task = board.take()) {
          runTask(tasks.kernel.functions, tasks.kind, tasks.address, task, 0);
          board.finish();
        }
        if (!board.awaitAllFinished()) IN_THIS_THREAD.finish(tasks);
      },
    };
  }
}

function recordOf({ started }: AgentEngine) {
  return started?.evolution.regression?.votes.regression.record;
}
