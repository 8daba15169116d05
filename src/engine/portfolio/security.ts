import * as z from 'zod/mini';
import { type Bar, wallClock } from '../../core/bar.js';
import { anyNumber } from '../../core/state-schema.js';
import { completeQuote } from '../../forecast/bar-record.js';
import type { BarContext } from '../../forecast/check-bar.js';
import { RiskForecaster, riskState } from '../../forecast/risk/risk-forecaster.js';
import { GeneInputs, geneInputsState } from '../../genome/inputs/gene-inputs.js';
import { type Quote, tapeState } from '../../genome/inputs/market-tapes.js';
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
  lastTime = Number.NaN;
  /** Of its next bar, whenever that comes; NaN without a forecast. */
  score = Number.NaN;
  expectedReturn = Number.NaN;
  private quote: Quote | undefined;

  constructor(
    readonly symbol: string,
    { seed, population }: EngineSettings,
  ) {
    this.inputs = new GeneInputs(seed, population.positionStep, { isMirrored: true });
    this.inputs.leads.push(0);
  }

  /** NaN before its first bar. */
  get close(): number {
    return this.inputs.real.close.at(1) || Number.NaN;
  }

  nextBarContext(skipNonPositive: boolean): BarContext {
    const { bar, custom } = this.inputs;
    return { number: bar + 1, previousTime: this.lastTime, customInputs: custom.length, skipNonPositive };
  }

  /** Takes a valid bar, which ends its forecast. */
  take(bar: Bar): void {
    this.takeForRules(bar);
    this.observeRisk();
  }

  /** The first half of `take`, for a caller that has work to start between the two. */
  takeForRules(bar: Bar): void {
    const quote = completeQuote(bar);
    this.inputs.push(wallClock(bar), quote, quote, bar.custom);
    this.quote = quote;
    this.lastTime = bar.time;
    this.score = this.expectedReturn = Number.NaN;
  }

  /** Shows the bar that was taken to its risk forecast, which no rule reads. */
  observeRisk(): void {
    if (this.quote) this.risk.observe(this.inputs.wallTime, this.quote);
    this.quote = undefined;
  }

  saveState(): z.infer<typeof securityState> {
    const { symbol, lastTime, score, expectedReturn } = this;
    return {
      symbol,
      inputs: this.inputs.saveState(),
      leads: this.inputs.leads.oldestFirst(),
      risk: this.risk.saveState(),
      lastTime,
      score,
      expectedReturn,
    };
  }

  loadState({ inputs, leads, risk, lastTime, score, expectedReturn }: z.infer<typeof securityState>): void {
    this.inputs.loadState(inputs);
    for (const lead of leads) this.inputs.leads.push(lead);
    this.risk.loadState(risk);
    Object.assign(this, { lastTime, score, expectedReturn });
  }
}
