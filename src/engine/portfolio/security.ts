import * as z from 'zod/mini';
import { type Bar, wallClock } from '../../core/bar.js';
import { anyNumber } from '../../core/state-schema.js';
import { completeQuote } from '../../forecast/bar-record.js';
import type { BarContext } from '../../forecast/check-bar.js';
import { RiskForecaster, riskState } from '../../forecast/risk/risk-forecaster.js';
import { GeneInputs, geneInputsState } from '../../genome/inputs/gene-inputs.js';
import { tapeState } from '../../genome/inputs/market-tapes.js';
import { Tape } from '../../genome/inputs/tape.js';
import type { EngineSettings } from '../settings.js';

export const securityState = z.strictObject({
  symbol: z.string(),
  inputs: geneInputsState,
  leads: tapeState,
  risk: riskState,
  lastTime: anyNumber,
  score: anyNumber,
  expectedReturn: anyNumber,
});

/** One of a portfolio's securities: what the shared rules read of it, and its forecast. Its bars count by its own calendar. */
export class Security {
  readonly inputs: GeneInputs;
  readonly risk = new RiskForecaster();
  /** Its log returns less the mean of all that had a bar at the same time. */
  readonly leads = new Tape();
  lastTime = Number.NaN;
  /** Of its next bar, whenever that comes; NaN without a forecast. */
  score = Number.NaN;
  expectedReturn = Number.NaN;

  constructor(
    readonly symbol: string,
    { seed, population }: EngineSettings,
  ) {
    this.inputs = new GeneInputs(seed, population.positionStep);
    this.leads.push(0);
  }

  /** NaN before its first bar. */
  get close(): number {
    return this.inputs.real.close.at(1) || Number.NaN;
  }

  nextBarContext(skipNonPositive: boolean): BarContext {
    const { bar, custom } = this.inputs;
    return { number: bar + 1, previousTime: this.lastTime, customInputs: custom.length, skipNonPositive };
  }

  /** Takes a valid bar, which ends its forecast. It has no virtual market, so that mirrors the real one. */
  take(bar: Bar): void {
    const quote = completeQuote(bar);
    this.inputs.push(wallClock(bar), quote, quote, bar.custom);
    this.risk.observe(wallClock(bar), quote);
    this.lastTime = bar.time;
    this.score = this.expectedReturn = Number.NaN;
  }

  saveState(): z.infer<typeof securityState> {
    const { symbol, lastTime, score, expectedReturn } = this;
    return {
      symbol,
      inputs: this.inputs.saveState(),
      leads: this.leads.oldestFirst(),
      risk: this.risk.saveState(),
      lastTime,
      score,
      expectedReturn,
    };
  }

  loadState({ inputs, leads, risk, lastTime, score, expectedReturn }: z.infer<typeof securityState>): void {
    this.inputs.loadState(inputs);
    for (const lead of leads) this.leads.push(lead);
    this.risk.loadState(risk);
    Object.assign(this, { lastTime, score, expectedReturn });
  }
}
