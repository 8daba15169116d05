import { MAX_CUSTOM_INPUTS } from '../../core/bar.js';
import { type GeneInputs, LONG_AVERAGE_BARS } from '../../genome/inputs/gene-inputs.js';
import { QUOTE_FIELDS, type Quote } from '../../genome/inputs/market-tapes.js';
import { TAPE_LENGTH } from '../../genome/inputs/tape.js';

// The header, and then a ring with a row for each bar that a gene can reach.
const BAR = 0;
const WALL_TIME = 1;
const POSITION_STEP = 2;
const LONG_AVERAGES = 3;
const HEADER_LENGTH = LONG_AVERAGES + LONG_AVERAGE_BARS.length;
// A row: the real quote, the virtual one, the number of custom inputs, and their values.
const CUSTOM_COUNT = 2 * QUOTE_FIELDS.length;
const ROW_LENGTH = CUSTOM_COUNT + 1 + MAX_CUSTOM_INPUTS;

export const MIRROR_LENGTH = HEADER_LENGTH + TAPE_LENGTH * ROW_LENGTH;

/** Carries gene inputs from one thread to others, each of which may have missed any number of bars. */
export class InputsMirror {
  /** The last bar that this thread wrote or read. */
  private lastBar = -Infinity;

  constructor(private readonly shared: Float64Array) {}

  write(inputs: GeneInputs): void {
    const { shared } = this;
    shared.set([inputs.bar, inputs.wallTime, inputs.positionStep, ...inputs.longAverages]);
    this.forEachNewRow((row, lag) => {
      let at = row;
      for (const market of inputs.markets) for (const field of QUOTE_FIELDS) shared[at++] = market[field].at(lag);
      shared[at++] = inputs.custom.length;
      for (const tape of inputs.custom) shared[at++] = tape.at(lag);
    });
  }

  readInto(inputs: GeneInputs): void {
    const { shared } = this;
    const quoteAt = (at: number) =>
      Object.fromEntries(QUOTE_FIELDS.map((field, index) => [field, shared[at + index]])) as Quote;
    this.forEachNewRow((row, lag) => {
      const custom = row + CUSTOM_COUNT + 1;
      inputs.bar = shared[BAR] - lag;
      inputs.push(shared[WALL_TIME], quoteAt(row), quoteAt(row + QUOTE_FIELDS.length), [
        ...shared.subarray(custom, custom + shared[custom - 1]),
      ]);
    });
    inputs.positionStep = shared[POSITION_STEP];
    inputs.longAverages.set(shared.subarray(LONG_AVERAGES, HEADER_LENGTH));
  }

  private forEachNewRow(visit: (row: number, lag: number) => void): void {
    const bar = this.shared[BAR];
    for (let lag = Math.min(TAPE_LENGTH, bar - this.lastBar); lag >= 1; lag--) {
      visit(HEADER_LENGTH + ((bar - lag + TAPE_LENGTH) % TAPE_LENGTH) * ROW_LENGTH, lag);
    }
    this.lastBar = bar;
  }
}
