import type { Kernel } from '../../core/kernel/kernel.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { TAPE_ROOM, type Tape } from '../inputs/tape.js';
import { SHEET_LENGTH, SHEET_SLOW, Sheet, Slow } from '../layout.js';

/** Shows `GeneInputs` to the kernel, each on a sheet. Their tapes move into its memory at first sight, so a bar copies none. */
export class InputSheets {
  /** One sheet after another. */
  cells: Float64Array;
  /** How many of each one's tapes have moved. */
  private readonly moved = new WeakMap<GeneInputs, number>();
  private readonly spareRooms: Float64Array[] = [];

  constructor(private readonly kernel: Kernel) {
    this.cells = kernel.allocate(Float64Array, SHEET_LENGTH);
  }

  /** What the sheets held may be lost. */
  makeRoom(sheets: number): void {
    if (this.cells.length < sheets * SHEET_LENGTH)
      this.cells = this.kernel.allocate(Float64Array, 2 * sheets * SHEET_LENGTH);
  }

  write(inputs: GeneInputs, sheet = 0): void {
    const { cells } = this;
    const { tapes, longAverages, slowMeasures, custom } = inputs;
    const at = sheet * SHEET_LENGTH;
    if ((this.moved.get(inputs) ?? 0) !== tapes.length) this.admit(inputs);
    cells[at + Sheet.Bar] = inputs.bar;
    cells[at + Sheet.WallTime] = inputs.wallTime;
    cells[at + Sheet.Weekday] = inputs.weekday;
    cells[at + Sheet.DayOfMonth] = inputs.dayOfMonth;
    cells[at + Sheet.DaysInMonth] = inputs.daysInMonth;
    cells[at + Sheet.ChanceKey] = inputs.chanceKey;
    cells[at + Sheet.RealVolatility] = inputs.real.recentVolatility();
    cells[at + Sheet.VirtualVolatility] = inputs.virtual.recentVolatility();
    cells[at + Sheet.TapeCount] = tapes.length;
    for (let index = 0; index < longAverages.length; index++)
      cells[at + Sheet.LongAverages + index] = longAverages[index];
    for (let index = 0; index < tapes.length; index++) cells[at + Sheet.Tapes + index] = tapes[index].address();
    for (let index = 0; index < Slow.Inputs + 2 * custom.length; index++)
      cells[at + SHEET_SLOW + index] = slowMeasures[index];
  }

  /** Moves its tapes out again. The kernel frees nothing, so their room is kept for the next newcomer. */
  dismiss(inputs: GeneInputs): void {
    for (const tape of distinctTapes(inputs, 0, this.moved.get(inputs) ?? 0))
      this.spareRooms.push(tape.moveTo(new Float64Array(TAPE_ROOM)));
    this.moved.delete(inputs);
  }

  /** Moves in those of its tapes that are new. */
  admit(inputs: GeneInputs): void {
    for (const tape of distinctTapes(inputs, this.moved.get(inputs) ?? 0, inputs.tapes.length))
      tape.moveTo(this.spareRooms.pop() ?? this.kernel.allocate(Float64Array, TAPE_ROOM));
    this.moved.set(inputs, inputs.tapes.length);
  }
}

/** Without a virtual market, the real one's tapes are listed twice. */
function distinctTapes({ tapes }: GeneInputs, from: number, to: number): Set<Tape> {
  return new Set(tapes.slice(from, to));
}
