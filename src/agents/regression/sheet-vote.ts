import type { Kernel } from '../../core/kernel/kernel.js';
import type { Regression } from './regression.js';
import type { Row } from './track-record.js';

/** What the agents say of one security, and the vote on its next bar in standard deviations. */
export interface Sheet extends Row {
  expectedMove: number;
}

/** A vote of the agents on one security or many, each of which has a sheet, by a regression on their track record. */
export abstract class SheetVote<Own extends Sheet = Sheet> {
  abstract readonly regression: Regression;
  /** One for each security. */
  readonly sheets: Own[] = [];
  /** The kernel frees nothing, so the columns of a sheet that has gone are kept for the next. */
  private readonly spareColumns: Int8Array[] = [];

  constructor(
    protected readonly kernel: Kernel,
    protected readonly agents: number,
  ) {}

  /** The passes over the track record, to refit and to breed, are made so many times less often than at first. */
  get patience(): number {
    return 1;
  }

  addSheet(index: number): void {
    this.sheets.splice(index, 0, this.createSheet());
  }

  removeSheet(index: number): void {
    this.spareColumns.push(...this.columnsOf(this.sheets.splice(index, 1)[0]));
  }

  /** Writes the agents' desired positions on a sheet. */
  take({ positions }: Sheet, desired: Float64Array): void {
    this.kernel.functions.notePositions(desired.byteOffset, positions.byteOffset, positions.length);
  }

  /** Gives a newborn a clean record. */
  admit(slot: number, handicap: number): void {
    this.regression.admit(slot, handicap);
    for (const sheet of this.sheets) for (const column of this.columnsOf(sheet)) column[slot] = 0;
  }

  /** Gives a newborn that was just admitted the past of the join that was last kept, and fits its weight. */
  abstract inherit(slot: number, knownRows: number): void;

  /** By agent: its part of a sheet's expected move. */
  abstract contributions(sheet: Own): Float64Array;

  /** Whether an agent must stay, whatever its odds of having an effect. */
  abstract hasSay(slot: number): boolean;

  protected abstract createSheet(): Own;

  /** All that it has from `createColumn`. */
  protected abstract columnsOf(sheet: Own): readonly Int8Array[];

  /** A byte for each agent, in the kernel's memory. */
  protected createColumn(): Int8Array {
    return this.spareColumns.pop()?.fill(0) ?? this.kernel.allocate(Int8Array, this.agents);
  }
}
