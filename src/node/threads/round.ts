import type { Population } from '../../agents/population.js';
import { type OrderRules, placeOrders } from '../../agents/trading.js';
import type { OrderList } from '../../virtual-market/order-list.js';
import type { TaskBoard } from './task-board.js';

export enum Job {
  Mark,
  /** For rules that only the model's thread can evaluate, and has. */
  Orders,
  /** Has one more task, taken first: the values that all agents share. */
  RulesAndOrders,
}

/** What the tasks of one round are to do. Only numbers, so that it fits in shared memory. */
export interface Round extends OrderRules {
  job: Job;
  /** The address of the rules' program. */
  program: number;
  bar: number;
  price: number;
  fitnessSpan: number;
}

const BLANK_ROUND: Round = {
  ...{ job: Job.Mark, program: 0, bar: 0, price: 0, fitnessSpan: 0 },
  ...{ leastChange: 0, wholeShares: 0, lowestLimit: 0, highestLimit: 0, ticksPerUnit: 0, tickSize: 0 },
};
const FIELDS = Object.keys(BLANK_ROUND) as (keyof Round)[];

export const ROUND_LENGTH = FIELDS.length;

export function writeRound(shared: Float64Array, round: Partial<Round>): void {
  for (const [index, field] of FIELDS.entries()) shared[index] = round[field] ?? 0;
}

/** One thread's hold on the model. */
export interface ThreadContext {
  population: Population;
  orders: OrderList;
  board: TaskBoard;
  round: Float64Array;
  /** Agents to a task. Even, since the kernel takes two at a time. */
  chunkSize: number;
  /** By chunk, in the kernel's memory: its defaults; or where its orders end, and its margin calls. */
  counts: Int32Array[];
  /** Brings the thread up to the round's bar. */
  catchUp?(round: Round): void;
}

/** Does tasks, as long as any is open. A task writes only to its own agents, and doing it twice does no harm. */
export function work({ population, orders, board, round: shared, chunkSize, counts, catchUp }: ThreadContext): void {
  const { functions } = population.kernel;
  const { desiredPosition, advisedLimit } = population.columns;
  const round = { ...BLANK_ROUND };
  for (;;) {
    const task = board.take();
    if (task < 0) return;
    for (const [index, field] of FIELDS.entries()) round[field] = shared[index];
    catchUp?.(round);
    const from = task * chunkSize;
    const to = Math.min(population.size, from + chunkSize);
    if (task === counts.length) {
      functions.runSchedule(round.program);
      board.openGate();
    } else if (round.job === Job.Mark) {
      counts[task][0] = population.mark(from, to);
    } else {
      if (round.job === Job.RulesAndOrders) {
        if (!board.awaitGate()) return;
        functions.adviseAgents(round.program, desiredPosition.byteOffset, advisedLimit.byteOffset, from, to);
      }
      placeOrders(population, round, orders, counts[task], from, to);
    }
    board.finish();
  }
}
