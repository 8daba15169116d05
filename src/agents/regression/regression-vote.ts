import * as z from 'zod/mini';
import { damaged } from '../../core/errors.js';
import type { Kernel } from '../../core/kernel/kernel.js';
import { clamp } from '../../core/portable-math.js';
import { copyArrays, float64Array, int8Array } from '../../core/state-schema.js';
import { Ballot, ballotState } from '../consensus/ballot.js';
import { Calibration, calibrationState } from '../consensus/calibration.js';
import type { EvolutionSettings } from '../settings.js';
import { Regression, regressionState } from './regression.js';
import { SheetVote } from './sheet-vote.js';
import { type Row, TrackRecord } from './track-record.js';

/** The bars over which an agent's usual position is averaged. */
const POSITION_MEMORY = 1000;
/** The memories of the two ballots, as multiples of the short one in the settings. */
const BALLOT_MEMORIES = [1, 5];
/** What each vote is taken to be worth before it has a record. */
const VOTE_PRIORS = [
  { value: 1, strength: 10 },
  { value: 0.5, strength: 3 },
];
/** A newborn's weight in a ballot is at most 1. */
const WEIGHT_WITH_A_SAY = 20;

/** Patience grows by one with each so many rows and bars. */
const PATIENCE_ROWS = 8192;
const PATIENCE_BARS = 500;
const MOST_PATIENCE = 4;

const sheetState = z.strictObject({
  positions: int8Array,
  calls: int8Array,
  lasting: z.number(),
  recent: z.number(),
  expectedMove: z.number(),
});

/** What the agents say of one security, and the votes on it in standard deviations. */
export type NextBarSheet = Row & z.infer<typeof sheetState>;

export const regressionVoteState = z.strictObject({
  regression: regressionState,
  ballots: z.array(ballotState).check(z.length(BALLOT_MEMORIES.length)),
  calibration: calibrationState,
  sheets: z.array(sheetState),
  agents: z.strictObject({ usual: float64Array, counts: float64Array }),
});

/**
 * Forecasts one security or many by two votes of the agents. The lasting vote is a regression on their whole track
 * record. The recent one is a ballot on what that has missed lately, which follows a change of regime.
 */
export class RegressionVote extends SheetVote<NextBarSheet> {
  readonly regression: Regression;
  readonly calibration: Calibration;
  private readonly ballots: Ballot[];
  /** By agent, for the ballots: the calls of one sheet, and the weights that newborns start with. */
  private readonly calls: Float32Array;
  private readonly priors: Float32Array;
  private readonly sums: Float64Array;
  /** By agent: the position that its calls are measured from, and over how many bars that has been averaged. */
  private readonly usual: Float64Array;
  private readonly counts: Float64Array;
  private residuals = new Float64Array(1);

  /** With `isAcross`, a call is a position less the agent's mean over the securities; otherwise less its mean over time. */
  constructor(
    kernel: Kernel,
    generations: Int32Array,
    mostRows: number,
    private readonly isAcross: boolean,
  ) {
    const agents = generations.length;
    super(kernel, agents);
    this.regression = new Regression(new TrackRecord(kernel, agents, mostRows), generations);
    this.calibration = new Calibration(VOTE_PRIORS);
    this.calls = kernel.allocate(Float32Array, agents);
    this.priors = kernel.allocate(Float32Array, agents);
    this.sums = kernel.allocate(Float64Array, 2);
    this.ballots = BALLOT_MEMORIES.map(() => new Ballot(kernel, this.calls, 1));
    this.usual = kernel.allocate(Float64Array, agents);
    this.counts = kernel.allocate(Float64Array, agents);
  }

  /** One more bar changes little of a long record of many securities, and a pass over that is most of a bar's work. */
  override get patience(): number {
    const { rows } = this.regression.record;
    const steps = Math.min(rows / PATIENCE_ROWS, rows / this.sheets.length / PATIENCE_BARS);
    return this.isAcross ? clamp(Math.floor(steps), 1, MOST_PATIENCE) : 1;
  }

  override admit(slot: number, handicap: number): void {
    super.admit(slot, handicap);
    this.usual[slot] = this.counts[slot] = 0;
    this.priors[slot] = this.priorOf(handicap);
    for (const ballot of this.ballots) ballot.admit(slot, this.priors[slot]);
  }

  inherit(slot: number, knownRows: number): void {
    this.usual[slot] = this.regression.record.inherit(slot, knownRows, this.isAcross);
    this.counts[slot] = Math.min(knownRows, POSITION_MEMORY);
    this.regression.refit(slot);
  }

  /** Sets the votes and the expected move of each sheet. */
  vote(sheets: readonly NextBarSheet[]): void {
    const { usual, sums, calibration } = this;
    this.findUsual(sheets);
    calibration.solve();
    for (const sheet of sheets) {
      const { positions, calls } = sheet;
      this.kernel.functions.makeCalls(positions.byteOffset, usual.byteOffset, calls.byteOffset, usual.length);
      this.show(sheet);
      sums[0] = sums[1] = 0;
      for (const ballot of this.ballots) ballot.count(sums);
      sheet.lasting = this.regression.weigh(calls);
      sheet.recent = sums[0] / sums[1];
      sheet.expectedMove = calibration.expectedMove(sheet.lasting, sheet.recent);
    }
  }

  /** Learns from the returns, in standard deviations, that followed the votes on these sheets. */
  learn(sheets: readonly NextBarSheet[], outcomes: Float64Array, settings: EvolutionSettings): void {
    const { regression, calibration, ballots } = this;
    const securities = sheets.length;
    if (this.residuals.length < securities) this.residuals = new Float64Array(securities);
    regression.record.allow(settings.skillMemory * securities);
    const { drift } = calibration;
    for (let index = 0; index < securities; index++) {
      const sheet = sheets[index];
      const outcome = outcomes[index];
      this.residuals[index] = outcome - drift;
      this.show(sheet);
      const missed = outcome - drift - sheet.lasting;
      for (let ballot = 0; ballot < ballots.length; ballot++)
        ballots[ballot].learn(
          missed,
          sheet.recent,
          settings.shortSkillMemory * BALLOT_MEMORIES[ballot] * securities,
          this.priors,
        );
      calibration.learn(outcome, securities, sheet.lasting, sheet.recent);
    }
    regression.learn(sheets, this.residuals, { patience: this.patience });
  }

  contributions(sheet: NextBarSheet): Float64Array {
    const { sums, ballots, calibration, calls } = this;
    this.show(sheet);
    sums.fill(0);
    for (const ballot of ballots) ballot.count(sums);
    return this.regression.weights.map((weight, slot) => {
      const recent = ballots.reduce((sum, ballot) => sum + ballot.weightedEstimate(slot), 0) / sums[1];
      return calibration.worthOf(0) * weight * calls[slot] + calibration.worthOf(1) * recent;
    });
  }

  /** Whether the recent vote leans on this agent. */
  hasSay(slot: number): boolean {
    return this.ballots.some(({ weights }) => weights[slot] > WEIGHT_WITH_A_SAY);
  }

  /** It holds live arrays. */
  saveState(): z.infer<typeof regressionVoteState> {
    return {
      regression: this.regression.saveState(),
      ballots: this.ballots.map((ballot) => ballot.saveState()),
      calibration: this.calibration.saveState(),
      sheets: this.sheets,
      agents: { usual: this.usual, counts: this.counts },
    };
  }

  loadState({ regression, ballots, calibration, sheets, agents }: z.infer<typeof regressionVoteState>): void {
    this.regression.loadState(regression);
    for (const [index, ballot] of this.ballots.entries()) copyArrays(ballots[index], ballot.saveState());
    this.calibration.loadState(calibration);
    if (sheets.length !== this.sheets.length) throw damaged('its votes do not fit its securities');
    for (const [index, { positions, calls, ...votes }] of sheets.entries()) {
      const sheet = Object.assign(this.sheets[index], votes);
      copyArrays({ positions, calls }, { positions: sheet.positions, calls: sheet.calls });
    }
    copyArrays(agents, { usual: this.usual, counts: this.counts });
    for (const [slot, handicap] of this.regression.handicaps.entries()) this.priors[slot] = this.priorOf(handicap);
  }

  protected createSheet(): NextBarSheet {
    return { positions: this.createColumn(), calls: this.createColumn(), lasting: 0, recent: 0, expectedMove: 0 };
  }

  protected columnsOf({ positions, calls }: NextBarSheet): Int8Array[] {
    return [positions, calls];
  }

  private priorOf(handicap: number): number {
    return 1 / ((1 + handicap) * (1 + handicap));
  }

  private findUsual(sheets: readonly NextBarSheet[]): void {
    const { usual, counts } = this;
    const { functions } = this.kernel;
    const agents = usual.length;
    if (!this.isAcross) {
      functions.followPositions(
        sheets[0].positions.byteOffset,
        usual.byteOffset,
        counts.byteOffset,
        POSITION_MEMORY,
        agents,
      );
      return;
    }
    usual.fill(0);
    for (const { positions } of sheets) functions.addPositions(positions.byteOffset, usual.byteOffset, agents);
    for (let slot = 0; slot < agents; slot++) usual[slot] /= sheets.length;
  }

  /** Puts a sheet's calls where the ballots read them. */
  private show({ calls }: NextBarSheet): void {
    this.kernel.functions.showCalls(calls.byteOffset, this.calls.byteOffset, calls.length);
  }
}
