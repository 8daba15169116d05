import type { OrderRules } from '../../agents/trading.js';
import type { AgentEngine } from '../../engine/agent-engine.js';
import { type Executor, ONE_THREAD } from '../../engine/executor.js';
import type { MarketRound } from '../../engine/market-round.js';
import { FastEvaluator } from '../../genome/evaluation/fast-evaluator.js';
import { Crew } from './crew.js';
import { Job, type Trading, writeRules } from './round.js';
import { threadDied } from './watcher.js';

/** Enough tasks that the threads end a round together, though the model's own joins late. */
const TASKS_PER_THREAD = 16;
const LEAST_CHUNK = 256;

/** Spreads one model's agents over threads. */
export class ThreadExecutor implements Executor {
  private hired: { crew: Crew; trading: Trading } | undefined;

  constructor(
    private readonly engine: AgentEngine,
    private readonly threads: number,
    private readonly file: string,
  ) {}

  mark(market: MarketRound): number {
    const { crew, trading } = this.hire(market);
    crew.post(Job.Mark, 0, trading.counts.length);
    return this.complete(crew)
      ? trading.counts.reduce((sum, [defaults]) => sum + defaults, 0)
      : ONE_THREAD.mark(market);
  }

  beginOrders(market: MarketRound, rules: OrderRules): void {
    const { crew, trading } = this.hire(market);
    const evaluator = this.sharedEvaluator(market);
    writeRules(crew.context.round, rules);
    if (evaluator) {
      evaluator.beginPass();
      crew.post(Job.RulesAndOrders, evaluator.program, trading.counts.length + 1);
    } else {
      ONE_THREAD.beginOrders(market, rules);
      crew.post(Job.Orders, 0, trading.counts.length);
    }
  }

  finishOrders(market: MarketRound, rules: OrderRules): number {
    const { crew, trading } = this.hire(market);
    if (!this.complete(crew)) {
      ONE_THREAD.beginOrders(market, rules);
      return ONE_THREAD.finishOrders(market, rules);
    }
    const { orders } = market;
    const { owners, quantities, limits } = orders;
    const { functions } = market.population.kernel;
    let marginCalls = 0;
    orders.count = 0;
    for (const [chunk, [end, calls]] of trading.counts.entries()) {
      const start = chunk * trading.chunkSize;
      functions.moveOrders(owners.byteOffset, quantities.byteOffset, limits.byteOffset, orders.count, start, end);
      orders.count += end - start;
      marginCalls += calls;
    }
    return marginCalls;
  }

  /** Between rounds only. */
  stop(): void {
    if (this.engine.executor === this) this.engine.executor = ONE_THREAD;
    this.hired?.crew.dismiss();
  }

  /** A user's genes are functions, which cannot be sent to another thread. */
  private sharedEvaluator({ evaluator }: MarketRound): FastEvaluator | undefined {
    return evaluator instanceof FastEvaluator && this.engine.geneSet.ownNames.length === 0 ? evaluator : undefined;
  }

  /** False when the workers are gone, and the round must be done again without them. */
  private complete(crew: Crew): boolean {
    if (crew.complete()) return true;
    this.stop();
    const { inputs } = this.engine;
    inputs.failure ??= threadDied(inputs.bar);
    return false;
  }

  private hire({ population, orders }: MarketRound): { crew: Crew; trading: Trading } {
    if (this.hired) return this.hired;
    const { kernel, size } = population;
    const chunkSize = Math.max(LEAST_CHUNK, 16 * Math.ceil(size / (16 * TASKS_PER_THREAD * this.threads)));
    const counts = Array.from({ length: Math.ceil(size / chunkSize) }, () => kernel.allocate(Int32Array, 2));
    const trading = { orders, chunkSize, counts };
    this.hired = { crew: new Crew(population, this.threads, this.file, trading), trading };
    return this.hired;
  }
}
