import type { Kernel } from '../../core/kernel/kernel.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { TAPE_ROOM } from '../inputs/tape.js';
import { MOST_TAPES, Sheet } from '../layout.js';

/** Shows a `GeneInputs` to the kernel. Its tapes move into the kernel's memory at first sight, so a bar copies none. */
export class InputSheet {
  readonly cells: Float64Array;
  /** How many of each one's tapes have moved. */
  private readonly moved = new WeakMap<GeneInputs, number>();
  private readonly spareRooms: Float64Array[] = [];

  constructor(private readonly kernel: Kernel) {
    this.cells = kernel.allocate(Float64Array, Sheet.Tapes + MOST_TAPES);
  }

  write(inputs: GeneInputs): void {
    const { cells } = this;
    const { tapes, longAverages } = inputs;
    if (this.moved.get(inputs) !== tapes.length) this.moveIn(inputs);
    cells[Sheet.Bar] = inputs.bar;
    cells[Sheet.WallTime] = inputs.wallTime;
    cells[Sheet.Weekday] = inputs.weekday;
    cells[Sheet.DayOfMonth] = inputs.dayOfMonth;
    cells[Sheet.DaysInMonth] = inputs.daysInMonth;
    cells[Sheet.ChanceKey] = inputs.chanceKey;
    cells[Sheet.RealVolatility] = inputs.real.recentVolatility();
    cells[Sheet.VirtualVolatility] = inputs.virtual.recentVolatility();
    cells[Sheet.TapeCount] = tapes.length;
    for (let index = 0; index < longAverages.length; index++) cells[Sheet.LongAverages + index] = longAverages[index];
    for (let index = 0; index < tapes.length; index++) cells[Sheet.Tapes + index] = tapes[index].address();
  }

  /** Moves its tapes out again. The kernel frees nothing, so their room is kept for the next newcomer. */
  dismiss(inputs: GeneInputs): void {
    for (const tape of inputs.tapes.slice(0, this.moved.get(inputs) ?? 0))
      this.spareRooms.push(tape.moveTo(new Float64Array(TAPE_ROOM)));
    this.moved.delete(inputs);
  }

  private moveIn(inputs: GeneInputs): void {
    for (const tape of inputs.tapes.slice(this.moved.get(inputs) ?? 0))
      tape.moveTo(this.spareRooms.pop() ?? this.kernel.allocate(Float64Array, TAPE_ROOM));
    this.moved.set(inputs, inputs.tapes.length);
  }
}
