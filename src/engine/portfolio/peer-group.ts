import { ranksOf } from '../../core/ranks.js';
import { trendOf } from '../../genome/genes/position-genes.js';
import type { PeerInputs } from '../../genome/inputs/gene-inputs.js';
import type { Security } from './security.js';

/** The securities that have a bar at one time, as the group genes see them. Each figure is worked out at its first use. */
export class PeerGroup implements PeerInputs {
  /** The place in the group of the security whose rules are being evaluated. */
  current = 0;
  private readonly meanTrends: number[] = [];
  private readonly returnRanks: Float64Array[] = [];
  private readonly riskRanks: Float64Array[] = [];

  constructor(private readonly group: readonly Security[]) {}

  lead(lag: number): number {
    return this.group[this.current].leads.at(lag);
  }

  meanTrend(bars: number): number {
    this.meanTrends[bars] ??=
      this.group.reduce((sum, { inputs }) => sum + trendOf(inputs, bars), 0) / this.group.length;
    return this.meanTrends[bars];
  }

  returnRank(bars: number): number {
    this.returnRanks[bars] ??= ranksOf(this.group.map(({ inputs: { real } }) => real.logReturns.sum(bars)));
    return this.returnRanks[bars][this.current];
  }

  riskRank(bars: number): number {
    this.riskRanks[bars] ??= ranksOf(
      this.group.map(({ inputs: { real, bar } }) => real.squaredLogReturns.sum(bars) / Math.min(bar, bars)),
    );
    return this.riskRanks[bars][this.current];
  }
}
