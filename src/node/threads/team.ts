import { Worker } from 'node:worker_threads';
import type { OrderRules } from '../../agents/trading.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { FastEvaluator } from '../../genome/evaluation/fast-evaluator.js';
import { allocateIndicatorTable } from '../../genome/evaluation/rule-machine.js';
import type { Engine } from '../../model/engine.js';
import { ONE_THREAD, type Workforce, type Workplace } from '../../model/workforce.js';
import { threadArguments } from '../thread-file.js';
import { InputsMirror, MIRROR_LENGTH } from './inputs-mirror.js';
import type { TeamData } from './model-thread.js';
import { type Desk, Job, ROUND_LENGTH, type Round, work, writeRound } from './round.js';
import { TaskBoard } from './task-board.js';

/** Enough tasks that the threads end a round together, though the model's own joins late. */
const TASKS_PER_THREAD = 16;
const LEAST_CHUNK = 256;

const sharedDoubles = (length: number) =>
  new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));

/** Ends the threads of a model that was dropped without being stopped. */
const orphans = new FinalizationRegistry<Worker>((watcher) => void watcher.terminate());

/**
 * Spreads one model's agents over threads. The model's thread works too, and waits only for tasks that a worker has
 * taken, so workers may join at any bar.
 */
export class Team implements Workforce {
  private readonly board = new TaskBoard();
  private readonly mirrored = sharedDoubles(MIRROR_LENGTH);
  private readonly mirror = new InputsMirror(this.mirrored);
  private desk: Desk | undefined;
  private watcher: Worker | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly threads: number,
    private readonly file: string,
  ) {}

  mark(workplace: Workplace): number {
    const desk = this.post(workplace, { job: Job.Mark });
    return this.complete(desk)
      ? desk.counts.reduce((sum, [defaults]) => sum + defaults, 0)
      : ONE_THREAD.mark(workplace);
  }

  beginOrders(workplace: Workplace, rules: OrderRules): void {
    const evaluator = this.sharedEvaluator(workplace);
    if (evaluator) this.mirror.write(this.engine.inputs);
    else ONE_THREAD.beginOrders(workplace, rules);
    this.post(workplace, { ...rules, ...evaluator?.program(), job: evaluator ? Job.RulesAndOrders : Job.Orders });
  }

  awaitSharedValues(workplace: Workplace): void {
    const evaluator = this.sharedEvaluator(workplace);
    if (!evaluator) return;
    // In case no worker has begun.
    work(this.deskAt(workplace), 1);
    if (!this.board.awaitGate()) evaluator.machine.runSchedule(evaluator.program());
  }

  finishOrders(workplace: Workplace, rules: OrderRules): number {
    const desk = this.deskAt(workplace);
    if (!this.complete(desk)) {
      ONE_THREAD.beginOrders(workplace, rules);
      return ONE_THREAD.finishOrders(workplace, rules);
    }
    const { orders } = workplace;
    const { owners, quantities, limits } = orders;
    const { functions } = workplace.population.kernel;
    let marginCalls = 0;
    orders.count = 0;
    for (const [chunk, [end, calls]] of desk.counts.entries()) {
      const start = chunk * desk.chunkSize;
      functions.moveOrders(owners.byteOffset, quantities.byteOffset, limits.byteOffset, orders.count, start, end);
      orders.count += end - start;
      marginCalls += calls;
    }
    return marginCalls;
  }

  /** Between rounds only. */
  disband(): void {
    if (this.engine.workforce === this) this.engine.workforce = ONE_THREAD;
    void this.watcher?.terminate();
  }

  /** A user's genes are functions, which cannot be sent to another thread. */
  private sharedEvaluator({ evaluator }: Workplace): FastEvaluator | undefined {
    return evaluator instanceof FastEvaluator && !this.engine.geneSet.hasUserGenes ? evaluator : undefined;
  }

  private post(workplace: Workplace, round: Partial<Round>): Desk {
    const desk = this.deskAt(workplace);
    const { bar, price, fitnessSpan } = workplace.population;
    writeRound(desk.round, { ...round, bar, price, fitnessSpan });
    this.board.post(desk.counts.length + Number(round.job === Job.RulesAndOrders));
    return desk;
  }

  /** False when the workers are gone, and the round must be done again without them. */
  private complete(desk: Desk): boolean {
    work(desk);
    if (this.board.awaitAllFinished() && !this.board.isAbandoned) return true;
    this.disband();
    const { inputs } = this.engine;
    inputs.failure ??= new AdaptiveMarketError(
      'MODEL_THREAD_DIED',
      `One of the model's threads died by bar ${inputs.bar}, most likely for want of memory. The bar was processed, and the model now runs on one thread.`,
    );
    return false;
  }

  private deskAt(workplace: Workplace): Desk {
    if (this.desk) return this.desk;
    const { population, orders } = workplace;
    const { kernel, columns, size } = population;
    const { board, file, threads } = this;
    const chunkSize = Math.max(LEAST_CHUNK, 16 * Math.ceil(size / (16 * TASKS_PER_THREAD * threads)));
    const counts = Array.from({ length: Math.ceil(size / chunkSize) }, () => kernel.allocate(Int32Array, 2));
    const shared = { orders, round: sharedDoubles(ROUND_LENGTH), chunkSize, counts };
    const workerData: TeamData = {
      ...shared,
      file,
      memory: kernel.memory,
      seed: this.engine.view.seed,
      columns,
      boardWords: board.words,
      mirror: this.mirrored,
      indicatorTables: Array.from({ length: threads - 1 }, () => allocateIndicatorTable(kernel, this.engine.geneSet)),
    };
    this.watcher = startWatcher(workerData, board);
    if (this.watcher) orphans.register(this, this.watcher);
    this.desk = { ...shared, population, board, machine: this.sharedEvaluator(workplace)?.machine };
    return this.desk;
  }
}

/** It must not throw, since it runs within a step. */
function startWatcher(workerData: TeamData, board: TaskBoard): Worker | undefined {
  try {
    const watcher = new Worker(workerData.file, { workerData, execArgv: threadArguments() });
    watcher.on('error', () => {}).on('exit', () => board.abandon());
    watcher.unref();
    return watcher;
  } catch {
    board.abandon();
    return undefined;
  }
}
