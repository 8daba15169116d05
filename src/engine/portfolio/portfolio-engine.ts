import * as z from 'zod/mini';
import { CALIBRATION_MEMORY, DRIFT_PRIOR } from '../../agents/consensus/calibration.js';
import { FadingRegression, fadingRegressionState } from '../../agents/consensus/fading-regression.js';
import type { Sheet } from '../../agents/regression/regression-vote.js';
import { outcomeOf } from '../../agents/vote.js';
import { type Bar, wallClock } from '../../core/bar.js';
import { kernelModule } from '../../core/kernel/kernel.js';
import { ranksOf } from '../../core/ranks.js';
import { copyArrays, count } from '../../core/state-schema.js';
import { completeQuote } from '../../forecast/bar-record.js';
import { FastEvaluator } from '../../genome/evaluation/fast-evaluator.js';
import type { GeneSet } from '../../genome/gene-set.js';
import { GeneInputs, geneInputsState } from '../../genome/inputs/gene-inputs.js';
import { Evolution, evolutionState } from '../evolution.js';
import { assertUsable, type EngineSettings, isBeforeStart } from '../settings.js';
import { PeerGroup } from './peer-group.js';
import { Security, securityState } from './security.js';

/** The agents hold no security, so their own wealth is counted in a price that never moves. */
const STILL_QUOTE = completeQuote({ time: 0, close: 1 });
/** The best of a bar's securities counts as so many standard deviations ahead, which is about true of a typical bar. */
const RANK_DEVIATIONS = 1.3;

export const portfolioEngineState = z.strictObject({
  clock: geneInputsState,
  securities: z.array(securityState),
  drift: z.number(),
  payoff: fadingRegressionState,
  started: z.nullable(z.strictObject({ bar: count, evolution: evolutionState })),
});

/** One population of rules for many securities: each rule is evaluated on every security, and judged on them all. */
export class PortfolioEngine {
  /** In the order of their symbols, so that the order in which they were given changes nothing. */
  readonly securities: Security[] = [];
  started: { bar: number; evolution: Evolution } | undefined;
  /** Counts the portfolio's bars, and has as many custom inputs as any security. */
  readonly clock: GeneInputs;
  /** The securities' common mean move, in their own standard deviations. */
  drift = 0;
  /** From a score to the mean move that followed. A rule can win on most bars and still lose on average. */
  private readonly payoff = new FadingRegression([{ value: 1, strength: 5 }]);

  constructor(
    private settings: EngineSettings,
    readonly geneSet: GeneSet,
  ) {
    kernelModule();
    assertUsable(settings, geneSet, true);
    this.clock = new GeneInputs(settings.seed, settings.population.positionStep);
  }

  add(security: Security): void {
    const index = this.securities.filter((other) => other.symbol < security.symbol).length;
    this.securities.splice(index, 0, security);
    this.votes?.addSheet(index);
  }

  remove(security: Security): void {
    const index = this.securities.indexOf(security);
    this.securities.splice(index, 1);
    this.votes?.sheets.splice(index, 1);
    this.started?.evolution.evaluator.dismiss(security.inputs);
  }

  /** Takes the valid bars of one time, by the securities' places, and forecasts the next bar of each that is warm. */
  step(bars: readonly (Bar | undefined)[], latest: Bar): void {
    const { securities, clock, settings } = this;
    this.judge(bars);
    this.take(bars);
    this.tick(latest);
    const warm = [...bars.keys()].filter((index) => bars[index] && securities[index].inputs.bar >= settings.warmUpBars);
    if (!this.started && warm.length > 0 && !isBeforeStart(settings.start, latest.time, clock.wallTime)) {
      this.started = this.startAt(clock.bar);
      this.started.evolution.createAgents();
    }
    if (!this.started) return;
    const { bar, evolution } = this.started;
    evolution.regression?.recruiter.recruit((clock.bar - bar) % settings.evolution.cycleLength === 0);
    if (warm.length > 0) this.forecast(evolution, warm);
  }

  /** The error, if any, that a user's gene threw in the last step. */
  takeFailure(): unknown {
    const failure = this.securities.find(({ inputs }) => inputs.failure)?.inputs.failure;
    for (const { inputs } of this.securities) inputs.failure = undefined;
    return failure;
  }

  configure(settings: EngineSettings): void {
    assertUsable(settings, this.geneSet, !this.started);
    this.settings = settings;
    for (const inputs of [this.clock, ...this.securities.map(({ inputs }) => inputs)])
      inputs.positionStep = settings.population.positionStep;
    this.started?.evolution.configure(settings);
  }

  /** By agent: its part of a security's score. Undefined without a forecast. */
  contributionsTo(security: Security): Float64Array | undefined {
    const sheet = this.votes?.sheets[this.securities.indexOf(security)];
    return sheet && !Number.isNaN(security.score) ? this.votes?.contributions(sheet) : undefined;
  }

  saveState(): z.infer<typeof portfolioEngineState> {
    const { clock, securities, drift, started } = this;
    return {
      clock: clock.saveState(),
      securities: securities.map((security) => security.saveState()),
      drift,
      payoff: this.payoff.saveState(),
      started: started ? { bar: started.bar, evolution: started.evolution.saveState() } : null,
    };
  }

  /** Only for an engine that has no securities yet. */
  loadState({ clock, securities, drift, payoff, started }: z.infer<typeof portfolioEngineState>): void {
    this.clock.loadState(clock);
    for (const state of securities) {
      const security = new Security(state.symbol, this.settings);
      security.loadState(state);
      this.add(security);
    }
    this.drift = drift;
    copyArrays(payoff, this.payoff.saveState());
    if (!started) return;
    this.started = this.startAt(started.bar);
    this.started.evolution.loadState(started.evolution);
  }

  private get votes() {
    return this.started?.evolution.regression?.votes;
  }

  private startAt(bar: number) {
    const evolution = new Evolution(this.settings, this.geneSet, this.clock, FastEvaluator, true);
    for (const index of this.securities.keys()) evolution.regression?.votes.addSheet(index);
    return { bar, evolution };
  }

  private take(bars: readonly (Bar | undefined)[]): void {
    const { securities } = this;
    for (const [index, bar] of bars.entries()) if (bar) securities[index].take(bar);
    const moved = securities.filter(({ inputs }, index) => bars[index] && inputs.bar > 1);
    const returns = moved.map(({ inputs }) => inputs.real.logReturns.at(1));
    const common = meanOf(returns);
    for (const [index, { leads }] of moved.entries()) leads.push(returns[index] - common);
  }

  private tick(bar: Bar): void {
    const { clock, started } = this;
    const customInputs = this.securities.reduce((most, { inputs }) => Math.max(most, inputs.custom.length), 0);
    const hasMore = customInputs > clock.custom.length;
    clock.push(wallClock(bar), STILL_QUOTE, STILL_QUOTE, hasMore ? new Array(customInputs).fill(0) : undefined);
    if (hasMore) started?.evolution.configure(this.settings);
    started?.evolution.moveToLastBar();
    started?.evolution.population.mark(0, this.settings.population.size);
  }

  /** A security that has no bar now is left out, and is judged when its next bar comes. */
  private judge(bars: readonly (Bar | undefined)[]): void {
    const { securities, votes, started } = this;
    if (!votes || !started) return;
    const sheets: Sheet[] = [];
    const scores: number[] = [];
    const moves: number[] = [];
    for (const [index, bar] of bars.entries()) {
      const { score, close, risk } = securities[index];
      if (!bar || Number.isNaN(score) || !(risk.volatility > 0)) continue;
      sheets.push(votes.sheets[index]);
      scores.push(score);
      moves.push(outcomeOf(bar.close / close - 1, risk.volatility));
    }
    if (sheets.length === 0) return;
    const common = meanOf(moves);
    this.drift +=
      (common - this.drift) / Math.min(CALIBRATION_MEMORY, DRIFT_PRIOR.strength + this.clock.bar - started.bar);
    if (sheets.length < 2) return;
    for (const [index, score] of scores.entries()) {
      this.payoff.inputs[0] = score;
      this.payoff.learn(moves[index] - common, CALIBRATION_MEMORY * sheets.length);
    }
    // Ranks, so that one security's news cannot outweigh all the others.
    const outcomes = ranksOf(moves).map((rank) => rank * RANK_DEVIATIONS);
    votes.judge(sheets, outcomes, this.settings.evolution);
  }

  private forecast({ evaluator, population, regression }: Evolution, warm: readonly number[]): void {
    const { securities } = this;
    if (!regression) return;
    const { votes } = regression;
    const peers = new PeerGroup(warm.map((index) => securities[index]));
    for (const [place, index] of warm.entries()) {
      const { inputs } = securities[index];
      peers.current = place;
      inputs.peers = peers;
      inputs.agent = population;
      evaluator.advise(population.columns, inputs);
      votes.take(votes.sheets[index], population.columns.desiredPosition);
    }
    votes.vote(warm.map((index) => votes.sheets[index]));
    this.payoff.predict();
    const payoff = Math.max(0, this.payoff.coefficients[0]);
    for (const index of warm) {
      const security = securities[index];
      security.score = votes.sheets[index].expectedMove;
      security.expectedReturn = (this.drift + payoff * security.score) * security.risk.volatility;
      security.risk.expect(security.expectedReturn);
    }
  }
}

function meanOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum / values.length;
}
