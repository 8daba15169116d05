import * as z from 'zod/mini';
import { DAY, MAX_CUSTOM_INPUTS, weekdayOf } from '../../core/bar.js';
import type { AdaptiveMarketError } from '../../core/errors.js';
import { deriveSeed } from '../../core/random-stream.js';
import { type Rescaling, scale } from '../../core/rescaling.js';
import { count } from '../../core/state-schema.js';
import { MarketTapes, marketTapesState, QUOTE_FIELDS, type Quote, tapeState } from './market-tapes.js';
import { rescaleSlowInput, SlowTapes, slowTapesState } from './slow-tapes.js';
import { Tape } from './tape.js';

export const LONG_AVERAGE_BARS = [10, 20, 50, 100, 200] as const;

/** The agent whose rule is being evaluated. */
export interface AgentInputs {
  slot: number;
  position(): number;
  /** Its breeding fitness return; 0 while it is too young to have one. */
  recentReturn(): number;
}

/** A security among the others in its portfolio, which only the kernel sees: see assembly/rules/peer-group.ts. */
export interface PeerInputs {
  /** These are over its last so many bars, and from −1 to 1. */
  meanTrend(bars: number): number;
  returnRank(bars: number): number;
  riskRank(bars: number): number;
  /** By its custom input's last value. */
  inputRank(index: number): number;
  /** Its path's move over the last so many trading days, less the mean of all. */
  leadOver(days: number): number;
}

export const geneInputsState = z.strictObject({
  bar: count,
  wallTime: z.number(),
  real: marketTapesState,
  virtual: marketTapesState,
  custom: z.array(tapeState).check(z.maxLength(MAX_CUSTOM_INPUTS)),
  longAverages: z.array(z.number()).check(z.length(LONG_AVERAGE_BARS.length)),
  /** Without them, as before format 3, they start afresh. */
  slow: z.optional(slowTapesState),
});

export function rescaleGeneInputs(
  state: z.infer<typeof geneInputsState>,
  { price, volume, custom = [] }: Rescaling,
): void {
  for (const field of QUOTE_FIELDS) {
    scale(state.real[field], field === 'volume' ? volume : price);
    scale(state.virtual[field], field === 'volume' ? 1 / price : price);
  }
  scale(state.longAverages, price);
  for (const [index, factor] of custom.entries()) {
    scale(state.custom[index], factor);
    if (state.slow) rescaleSlowInput(state.slow, index, factor);
  }
}

export const NO_AGENT: AgentInputs = { slot: 0, position: () => 0, recentReturn: () => 0 };
const NO_PEERS: PeerInputs = {
  meanTrend: () => 0,
  returnRank: () => 0,
  riskRank: () => 0,
  inputRank: () => 0,
  leadOver: () => 0,
};
const NO_CUSTOM_INPUT = new Tape();

/** Everything that a gene may read. */
export class GeneInputs {
  readonly real = new MarketTapes();
  readonly virtual: MarketTapes;
  /** In a portfolio: its log returns less the mean of all that had a bar at the same time. Otherwise zeros. */
  readonly leads = new Tape();
  readonly slow = new SlowTapes();
  readonly days = this.slow.days;
  readonly months = this.slow.months;
  readonly slowMeasures = this.slow.measures;
  readonly custom: Tape[] = [];
  /** Those of both markets, the leads, the days, the months, and then the custom inputs. */
  readonly tapes: Tape[];
  /** Exponential averages of all real closes so far, in the order of `LONG_AVERAGE_BARS`. */
  readonly longAverages = new Float64Array(LONG_AVERAGE_BARS.length);
  bar = 0;
  wallTime = 0;
  weekday = 0;
  dayOfMonth = 0;
  daysInMonth = 0;
  agent = NO_AGENT;
  peers = NO_PEERS;
  /** The first error at this bar from a user's gene or a thread. It is thrown once the step is whole. */
  failure: AdaptiveMarketError | undefined;
  /** With the bar and the agent's slot, it fixes what the random genes draw. */
  readonly chanceKey: number;

  /** Where the virtual market only ever mirrors the real one, they are one. */
  constructor(
    seed: number,
    public positionStep: number,
    { isMirrored = false } = {},
  ) {
    this.virtual = isMirrored ? this.real : new MarketTapes();
    this.tapes = [...this.real.all, ...this.virtual.all, this.leads, this.days, this.months];
    this.chanceKey = deriveSeed(seed, 'genes');
  }

  /** Takes the real bar that just closed, and the virtual market's bar for the same period. */
  push(wallTime: number, real: Quote, virtual: Quote, custom: readonly number[] | undefined): void {
    this.setClock(this.bar + 1, wallTime);
    this.real.push(real);
    if (this.virtual !== this.real) this.virtual.push(virtual);
    while (custom && this.custom.length < custom.length) this.addCustomInput();
    for (let index = 0; index < this.custom.length; index++) {
      this.custom[index].push(custom?.[index] ?? this.custom[index].at(1));
    }
    this.slow.push(wallTime, real.close / this.real.close.at(2) - 1, this.custom);
    const { longAverages } = this;
    for (let index = 0; index < longAverages.length; index++) {
      const weight = this.bar === 1 ? 1 : 2 / (LONG_AVERAGE_BARS[index] + 1);
      longAverages[index] += weight * (real.close - longAverages[index]);
    }
  }

  get customCount(): number {
    return this.custom.length;
  }

  /** By Market value. */
  market(number: number): MarketTapes {
    return number === 0 ? this.real : this.virtual;
  }

  /** From 0, modulo the number of inputs. All zeros when there are none. */
  customInput(number: number): Tape {
    return this.custom.length > 0 ? this.custom[number % this.custom.length] : NO_CUSTOM_INPUT;
  }

  saveState(): z.infer<typeof geneInputsState> {
    return {
      bar: this.bar,
      wallTime: this.wallTime,
      real: this.real.saveState(),
      virtual: this.virtual.saveState(),
      custom: this.custom.map((tape) => tape.oldestFirst()),
      longAverages: Array.from(this.longAverages),
      slow: this.slow.saveState(),
    };
  }

  /** Into new inputs, or over an earlier state of the same. */
  loadState(state: z.infer<typeof geneInputsState>): void {
    this.setClock(state.bar, state.wallTime);
    this.real.loadState(state.real);
    if (this.virtual !== this.real) this.virtual.loadState(state.virtual);
    for (const [index, values] of state.custom.entries()) {
      const tape = this.custom[index] ?? this.addCustomInput();
      for (const value of values) tape.push(value);
    }
    this.longAverages.set(state.longAverages);
    if (state.slow) this.slow.loadState(state.slow);
  }

  private addCustomInput(): Tape {
    const tape = new Tape();
    this.custom.push(tape);
    this.tapes.push(tape);
    return tape;
  }

  private setClock(bar: number, wallTime: number): void {
    this.bar = bar;
    const days = Math.floor(wallTime / DAY) - Math.floor(this.wallTime / DAY);
    this.dayOfMonth += days;
    if (days < 0 || this.dayOfMonth > this.daysInMonth || this.daysInMonth === 0) {
      const date = new Date(wallTime);
      this.dayOfMonth = date.getUTCDate();
      date.setUTCMonth(date.getUTCMonth() + 1, 0);
      this.daysInMonth = date.getUTCDate();
    }
    this.wallTime = wallTime;
    this.weekday = weekdayOf(wallTime);
  }
}
