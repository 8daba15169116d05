import type { Population } from '../../agents/population.js';
import { type OrderRules, placeOrders } from '../../agents/trading.js';
import { runTask, TaskKind } from '../../core/kernel/tasks.js';
import type { OrderList } from '../../virtual-market/order-list.js';
import type { TaskBoard } from './task-board.js';

/** A model's. A portfolio's jobs are `TaskKind`s. */
export enum Job {
  Mark,
  /** For rules that only the model's thread can evaluate, and has. */
  Orders,
  /** Has one more task, taken first: the values that all agents share. */
  RulesAndOrders,
}

/** What the tasks of one round are to do, in shared memory. */
enum Cell {
  Job,
  /** Of the rules' program, or of a portfolio's tasks. */
  Address,
  Bar,
  Price,
  FitnessSpan,
  Rules,
}

const NO_RULES: OrderRules = {
  leastChange: 0,
  wholeShares: 0,
  lowestLimit: 0,
  highestLimit: 0,
  ticksPerUnit: 0,
  tickSize: 0,
};
const RULES = Object.keys(NO_RULES) as (keyof OrderRules)[];

export const ROUND_LENGTH = Cell.Rules + RULES.length;

export function writeRound(
  round: Float64Array,
  job: Job | TaskKind,
  address: number,
  { bar, price, fitnessSpan }: Population,
): void {
  round[Cell.Job] = job;
  round[Cell.Address] = address;
  round[Cell.Bar] = bar;
  round[Cell.Price] = price;
  round[Cell.FitnessSpan] = fitnessSpan;
}

export function writeRules(round: Float64Array, rules: OrderRules): void {
  for (const [index, name] of RULES.entries()) round[Cell.Rules + index] = rules[name];
}

function readRules(round: Float64Array): OrderRules {
  const rules = { ...NO_RULES };
  for (const [index, name] of RULES.entries()) rules[name] = round[Cell.Rules + index];
  return rules;
}

/** What a model's rounds work on, besides its agents. */
export interface Trading {
  orders: OrderList;
  /** Agents to a task. A multiple of 4, since the kernel takes four at a time. */
  chunkSize: number;
  /** By chunk, in the kernel's memory: its defaults; or where its orders end, and its margin calls. */
  counts: Int32Array[];
}

/** One thread's hold on the model or portfolio. */
export interface ThreadContext {
  /** The calling thread is number 0. */
  thread: number;
  population: Population;
  board: TaskBoard;
  round: Float64Array;
  trading: Trading | undefined;
}

/** Does tasks, as long as any is open. A task writes only what is its own, and doing it twice does no harm. */
export function work(context: ThreadContext): void {
  const { thread, population, board, round, trading } = context;
  for (let task = board.take(); task >= 0; task = board.take()) {
    const job = round[Cell.Job];
    const readsAgents = trading || job === TaskKind.Securities;
    if (thread > 0 && readsAgents) population.moveTo(round[Cell.Bar], round[Cell.Price], round[Cell.FitnessSpan]);
    if (!trading) runTask(population.kernel.functions, job, round[Cell.Address], task, thread);
    else if (!workOnAgents(context, trading, job, task)) return;
    board.finish();
  }
}

/** False if the board was abandoned first. */
function workOnAgents(
  { population, board, round }: ThreadContext,
  { orders, chunkSize, counts }: Trading,
  job: Job,
  task: number,
): boolean {
  const { functions } = population.kernel;
  const { desiredPosition, advisedLimit } = population.columns;
  const from = task * chunkSize;
  const to = Math.min(population.size, from + chunkSize);
  if (task === counts.length) {
    functions.runSchedule(round[Cell.Address]);
    board.openGate();
  } else if (job === Job.Mark) {
    counts[task][0] = population.mark(from, to);
  } else {
    if (job === Job.RulesAndOrders) {
      if (!board.awaitGate()) return false;
      functions.adviseAgents(round[Cell.Address], desiredPosition.byteOffset, advisedLimit.byteOffset, from, to);
    }
    placeOrders(population, readRules(round), orders, counts[task], from, to);
  }
  return true;
}
