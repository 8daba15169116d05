import type { Kernel } from '../core/kernel/kernel.js';
import { exp, log } from '../core/portable-math.js';
import type { AgentInputs } from '../genome/inputs/gene-inputs.js';
import { type AgentColumns, LONGEST_FITNESS_SPAN, SMOOTHING_WEIGHT, WEALTH_ROWS, wealthRow } from './agent-columns.js';
import type { PackedWealth } from './packed-wealth.js';

/** An agent this rich is replaced like one that defaulted, so that no sum of wealth can overflow. */
const MOST_WEALTH = 1e100;

/** The agents at the present bar: what follows from their columns and the last close. */
export class Population implements AgentInputs {
  readonly size: number = 0;
  bar = 0;
  /** The last real close. */
  price = Number.NaN;
  fitnessSpan = 0;
  /** The agent whose rule is being evaluated. */
  slot = 0;
  /** Where the rows of this bar, and of `fitnessSpan` bars ago, start in `smoothedWealth`. */
  private presentRow = 0;
  private spanRow = 0;
  /** After a restore: the rows older than fitness needs. Most are never read, and they are most of the cost of opening. */
  private packedPast: PackedWealth | undefined;

  /** The columns must live in the kernel's memory. */
  constructor(
    readonly kernel: Kernel,
    readonly columns: AgentColumns,
  ) {
    this.size = columns.cash.length;
  }

  moveTo(bar: number, price: number, minAge: number): void {
    this.bar = bar;
    this.price = price;
    this.fitnessSpan = Math.min(minAge, LONGEST_FITNESS_SPAN);
    this.presentRow = wealthRow(bar, this.size);
    this.spanRow = wealthRow(bar - this.fitnessSpan, this.size);
    const past = this.packedPast;
    if (past && (this.fitnessSpan >= past.rows || bar - past.bar + past.rows >= WEALTH_ROWS)) this.unpackPast();
    const { cash, shares, birthBar } = this.columns;
    this.kernel.functions.bindAgents(
      cash.byteOffset,
      shares.byteOffset,
      birthBar.byteOffset,
      this.addressOf(this.presentRow),
      this.addressOf(this.spanRow),
      price,
      bar,
      this.fitnessSpan,
    );
  }

  /** Takes the agents' saved past. */
  resume(past: PackedWealth): void {
    past.unpackInto(this.columns.smoothedWealth, this.fitnessSpan + 1);
    this.packedPast = past;
  }

  /** Completes the ring, but for the rows that newer bars have taken since. */
  unpackPast(): void {
    const past = this.packedPast;
    past?.unpackInto(this.columns.smoothedWealth, WEALTH_ROWS - (this.bar - past.bar));
    this.packedPast = undefined;
  }

  /** Marks some agents to the last close, and returns how many of them have defaulted. `from` must be even. */
  mark(from: number, to: number): number {
    const previousRow = this.addressOf(wealthRow(this.bar - 1, this.size));
    return this.kernel.functions.markAgents(previousRow, SMOOTHING_WEIGHT, MOST_WEALTH, from, to);
  }

  hasDefaulted(slot: number): boolean {
    const wealth = this.wealth(slot);
    return !(wealth > 0 && wealth < MOST_WEALTH);
  }

  /** Puts a new agent in the slot. The caller sees to the genome's references. */
  settle(slot: number, genome: number, generation: number, wealth: number, shares: number): void {
    const { columns, price } = this;
    columns.cash[slot] = wealth - shares * price;
    columns.shares[slot] = shares;
    columns.initialWealth[slot] = wealth;
    columns.birthPrice[slot] = price;
    columns.desiredPosition[slot] = 0;
    columns.birthBar[slot] = this.bar;
    columns.generation[slot] = generation;
    columns.offspring[slot] = 0;
    columns.transactions[slot] = 0;
    columns.genome[slot] = genome;
    columns.smoothedWealth[this.presentRow + slot] = wealth;
  }

  age(slot: number): number {
    return this.bar - this.columns.birthBar[slot];
  }

  wealth(slot: number): number {
    return this.columns.cash[slot] + this.columns.shares[slot] * this.price;
  }

  /** Undoes the smoothing. */
  pastWealth(slot: number, barsAgo: number): number {
    const age = this.age(slot);
    if (!(barsAgo >= 0 && barsAgo <= Math.min(age, LONGEST_FITNESS_SPAN))) return Number.NaN;
    if (barsAgo === age) return this.columns.initialWealth[slot];
    if (this.packedPast) this.unpackPast();
    const { smoothedWealth } = this.columns;
    const before = smoothedWealth[wealthRow(this.bar - barsAgo - 1, this.size) + slot];
    return before + (smoothedWealth[wealthRow(this.bar - barsAgo, this.size) + slot] - before) / SMOOTHING_WEIGHT;
  }

  positionOf(slot: number): number {
    return (this.columns.shares[slot] * this.price) / this.wealth(slot);
  }

  /** The return of smoothed wealth over the fitness span, for an agent that is at least that old. */
  breedingFitness(slot: number): number {
    const { smoothedWealth } = this.columns;
    return smoothedWealth[this.presentRow + slot] / smoothedWealth[this.spanRow + slot] - 1;
  }

  /** (smoothed wealth / initial wealth) ^ (1 / age) − 1 */
  replacementFitness(slot: number): number {
    const { smoothedWealth, initialWealth } = this.columns;
    return exp(log(smoothedWealth[this.presentRow + slot] / initialWealth[slot]) / this.age(slot)) - 1;
  }

  position(): number {
    return this.positionOf(this.slot);
  }

  recentReturn(): number {
    return this.age(this.slot) >= this.fitnessSpan ? this.breedingFitness(this.slot) : 0;
  }

  private addressOf(row: number): number {
    return this.columns.smoothedWealth.byteOffset + row * Float64Array.BYTES_PER_ELEMENT;
  }
}
