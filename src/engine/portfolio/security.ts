import * as z from 'zod/mini';
import { type Bar, MAX_CUSTOM_INPUTS, wallClock } from '../../core/bar.js';
import { integer } from '../../core/schema.js';
import { anyNumber } from '../../core/state-schema.js';
import { completeQuote } from '../../forecast/bar-record.js';
import type { BarContext } from '../../forecast/check-bar.js';
import { RiskForecaster, riskState } from '../../forecast/risk/risk-forecaster.js';
import { GeneInputs, geneInputsState } from '../../genome/inputs/gene-inputs.js';
import { type Quote, tapeState } from '../../genome/inputs/market-tapes.js';
import { TAPE_LENGTH } from '../../genome/inputs/tape.js';
import type { EngineSettings } from '../settings.js';

export const securityState = z.strictObject({
  symbol: z.string(),
  inputs: geneInputsState,
  leads: tapeState,
  inputPlaces: z.array(integer({ min: 0, below: MAX_CUSTOM_INPUTS })),
  risk: riskState,
  lastTime: anyNumber,
  score: anyNumber,
  priorScore: anyNumber,
  drift: anyNumber,
  expectedReturn: anyNumber,
});

/** One of a portfolio's securities: what the shared rules read of it, and its forecast. Its bars count by its own calendar. */
export class Security {
  readonly inputs: GeneInputs;
  readonly risk = new RiskForecaster();
  lastTime = Number.NaN;
  /** Its expected move over the horizon, in standard deviations of that span; NaN without a forecast. */
  score = Number.NaN;
  /** The part of that which the first agents' prior weights give; NaN where agents are judged on the next bar alone. */
  priorScore = Number.NaN;
  /** Of its next bar, whenever that comes, and the part of that which lasts: the common mean, or the premium for holding. */
  expectedReturn = Number.NaN;
  drift = Number.NaN;
  /** The times of the newest bars that `take` was given. */
  readonly pastTimes: number[] = [];
  /** For each of its bars' custom inputs, its place among the portfolio's. */
  private inputPlaces: number[] = [];
  private placedNames: readonly string[] | undefined;
  private quote: Quote | undefined;

  /** `inputNames` are those of the portfolio's custom inputs, to which it adds any new ones. */
  constructor(
    readonly symbol: string,
    { seed, population }: EngineSettings,
    public inputNames: string[] = [],
  ) {
    this.inputs = new GeneInputs(seed, population.positionStep, { isMirrored: true });
    this.inputs.leads.push(0);
  }

  /** NaN before its first bar. */
  get close(): number {
    return this.inputs.real.close.at(1) || Number.NaN;
  }

  nextBarContext(skipNonPositive: boolean): BarContext {
    const { inputs, lastTime, inputPlaces } = this;
    return { number: inputs.bar + 1, previousTime: lastTime, customInputs: inputPlaces.length, skipNonPositive };
  }

  /** Takes a valid bar from before it joins the portfolio. */
  take(bar: Bar): void {
    this.takeForRules(bar);
    this.observeRisk();
    if (this.pastTimes.push(bar.time) > TAPE_LENGTH) this.pastTimes.shift();
  }

  /** Takes a valid bar, which ends its forecast. `observeRisk` must follow. */
  takeForRules(bar: Bar): void {
    const quote = completeQuote(bar);
    this.inputs.push(wallClock(bar), quote, quote, bar.custom && this.placeInputs(bar.custom, bar.customNames));
    this.quote = quote;
    this.lastTime = bar.time;
    this.score = this.priorScore = this.expectedReturn = this.drift = Number.NaN;
  }

  /** Shows the bar that was taken to its risk forecast, which no rule reads. */
  observeRisk(): void {
    if (this.quote) this.risk.observe(this.inputs.wallTime, this.quote);
    this.quote = undefined;
  }

  /** Takes the agents' forecast. The next bar's move and the part of it that lasts are in standard deviations. */
  forecast(score: number, move: number, drift: number): void {
    const { volatility } = this.risk;
    this.score = score;
    this.expectedReturn = move * volatility;
    this.drift = drift * volatility;
    this.risk.expect(this.expectedReturn);
  }

  saveState(): z.infer<typeof securityState> {
    const { symbol, lastTime, score, priorScore, expectedReturn, drift } = this;
    return {
      symbol,
      inputs: this.inputs.saveState(),
      leads: this.inputs.leads.oldestFirst(),
      inputPlaces: [...this.inputPlaces],
      risk: this.risk.saveState(),
      lastTime,
      score,
      priorScore,
      expectedReturn,
      drift,
    };
  }

  loadState({ inputs, leads, risk, symbol, ...figures }: z.infer<typeof securityState>): void {
    this.inputs.loadState(inputs);
    for (const lead of leads) this.inputs.leads.push(lead);
    this.risk.loadState(risk);
    Object.assign(this, figures);
  }

  /** Its custom inputs in the portfolio's order, with 0 for those that it lacks. Without names, they keep their places. */
  private placeInputs(values: readonly number[], names: readonly string[] | undefined): readonly number[] {
    if (names && names !== this.placedNames) this.placeByName(names.slice(0, values.length));
    this.placedNames = names;
    const { inputPlaces, inputNames } = this;
    while (inputPlaces.length < values.length) inputPlaces.push(inputPlaces.length);
    const placed = new Array<number>(Math.max(inputNames.length, values.length)).fill(0);
    for (let index = 0; index < values.length; index++) placed[inputPlaces[index]] = values[index];
    return placed;
  }

  private placeByName(names: readonly string[]): void {
    const { inputNames } = this;
    const added = [...new Set(names)].filter((name) => !inputNames.includes(name));
    if (new Set(names).size < names.length || inputNames.length + added.length > MAX_CUSTOM_INPUTS) return;
    inputNames.push(...added);
    this.inputPlaces = names.map((name) => inputNames.indexOf(name));
  }
}
