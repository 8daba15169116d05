import type { Worker } from 'node:worker_threads';
import type { OrderRules } from '../../agents/trading.js';
import type { AgentEngine } from '../../engine/agent-engine.js';
import { type Executor, ONE_THREAD } from '../../engine/executor.js';
import type { MarketRound } from '../../engine/market-round.js';
import { FastEvaluator } from '../../genome/evaluation/fast-evaluator.js';
import type { ThreadData } from './model-thread.js';
import { Job, ROUND_LENGTH, type Round, type ThreadContext, work, writeRound } from './round.js';
import { TaskBoard } from './task-board.js';
import { startWatcher, threadDied } from './watcher.js';

/** Enough tasks that the threads end a round together, though the model's own joins late. */
const TASKS_PER_THREAD = 16;
const LEAST_CHUNK = 256;

const sharedDoubles = (length: number) =>
  new Float64Array(new SharedArrayBuffer(length * Float64Array.BYTES_PER_ELEMENT));

/**
 * Spreads one model's agents over threads. The model's thread works too, and waits only for tasks that a worker has
 * taken, so workers may join at any bar.
 */
export class ThreadExecutor implements Executor {
  private readonly board = new TaskBoard();
  private context: ThreadContext | undefined;
  private watcher: Worker | undefined;

  constructor(
    private readonly engine: AgentEngine,
    private readonly threads: number,
    private readonly file: string,
  ) {}

  mark(market: MarketRound): number {
    const context = this.post(market, { job: Job.Mark });
    return this.complete(context)
      ? context.counts.reduce((sum, [defaults]) => sum + defaults, 0)
      : ONE_THREAD.mark(market);
  }

  beginOrders(market: MarketRound, rules: OrderRules): void {
    const evaluator = this.sharedEvaluator(market);
    if (evaluator) evaluator.beginPass();
    else ONE_THREAD.beginOrders(market, rules);
    this.post(market, { ...rules, program: evaluator?.program, job: evaluator ? Job.RulesAndOrders : Job.Orders });
  }

  finishOrders(market: MarketRound, rules: OrderRules): number {
    const context = this.contextFor(market);
    if (!this.complete(context)) {
      ONE_THREAD.beginOrders(market, rules);
      return ONE_THREAD.finishOrders(market, rules);
    }
    const { orders } = market;
    const { owners, quantities, limits } = orders;
    const { functions } = market.population.kernel;
    let marginCalls = 0;
    orders.count = 0;
    for (const [chunk, [end, calls]] of context.counts.entries()) {
      const start = chunk * context.chunkSize;
      functions.moveOrders(owners.byteOffset, quantities.byteOffset, limits.byteOffset, orders.count, start, end);
      orders.count += end - start;
      marginCalls += calls;
    }
    return marginCalls;
  }

  /** Between rounds only. */
  stop(): void {
    if (this.engine.executor === this) this.engine.executor = ONE_THREAD;
    void this.watcher?.terminate();
  }

  /** A user's genes are functions, which cannot be sent to another thread. */
  private sharedEvaluator({ evaluator }: MarketRound): FastEvaluator | undefined {
    return evaluator instanceof FastEvaluator && this.engine.geneSet.ownNames.length === 0 ? evaluator : undefined;
  }

  private post(market: MarketRound, round: Partial<Round>): ThreadContext {
    const context = this.contextFor(market);
    const { bar, price, fitnessSpan } = market.population;
    writeRound(context.round, { ...round, bar, price, fitnessSpan });
    this.board.post(context.counts.length + Number(round.job === Job.RulesAndOrders));
    return context;
  }

  /** False when the workers are gone, and the round must be done again without them. */
  private complete(context: ThreadContext): boolean {
    work(context);
    if (this.board.awaitAllFinished() && !this.board.isAbandoned) return true;
    this.stop();
    const { inputs } = this.engine;
    inputs.failure ??= threadDied(inputs.bar);
    return false;
  }

  private contextFor(market: MarketRound): ThreadContext {
    if (this.context) return this.context;
    const { population, orders } = market;
    const { kernel, columns, size } = population;
    const { board, file, threads } = this;
    const chunkSize = Math.max(LEAST_CHUNK, 16 * Math.ceil(size / (16 * TASKS_PER_THREAD * threads)));
    const counts = Array.from({ length: Math.ceil(size / chunkSize) }, () => kernel.allocate(Int32Array, 2));
    const shared = { orders, round: sharedDoubles(ROUND_LENGTH), chunkSize, counts };
    const workerData: ThreadData = {
      ...shared,
      file,
      memory: kernel.memory,
      columns,
      boardWords: board.words,
      workspaces: Array.from({ length: threads - 1 }, () => kernel.functions.createWorkspace()),
    };
    this.watcher = startWatcher(this, file, { workerData }, board.abandon.bind(board));
    this.context = { ...shared, population, board };
    return this.context;
  }
}
