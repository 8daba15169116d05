import * as z from 'zod/mini';
import { CALIBRATION_MEMORY, DRIFT_PRIOR } from '../../agents/consensus/calibration.js';
import { FadingRegression, fadingRegressionState } from '../../agents/consensus/fading-regression.js';
import type { Recruiter } from '../../agents/regression/recruiter.js';
import type { RegressionVote, Sheet } from '../../agents/regression/regression-vote.js';
import { outcomeOf } from '../../agents/vote.js';
import { type Bar, wallClock } from '../../core/bar.js';
import { kernelModule } from '../../core/kernel/kernel.js';
import { IN_THIS_THREAD } from '../../core/kernel/tasks.js';
import { copyArrays, count } from '../../core/state-schema.js';
import { completeQuote } from '../../forecast/bar-record.js';
import { FastEvaluator } from '../../genome/evaluation/fast-evaluator.js';
import { GroupEvaluator } from '../../genome/evaluation/group-evaluator.js';
import type { GeneSet } from '../../genome/gene-set.js';
import { GeneInputs, geneInputsState } from '../../genome/inputs/gene-inputs.js';
import { Evolution, evolutionState } from '../evolution.js';
import { assertUsable, type EngineSettings, isBeforeStart } from '../settings.js';
import { Outcomes } from './outcomes.js';
import { Security, securityState } from './security.js';

/** The agents hold no security, so their own wealth is counted in a price that never moves. */
const STILL_QUOTE = completeQuote({ time: 0, close: 1 });

export const portfolioEngineState = z.strictObject({
  clock: geneInputsState,
  securities: z.array(securityState),
  drift: z.number(),
  payoff: fadingRegressionState,
  started: z.nullable(z.strictObject({ bar: count, evolution: evolutionState })),
});

/** What there is once the first security is warm. */
interface Started {
  readonly bar: number;
  readonly evolution: Evolution;
  readonly votes: RegressionVote;
  readonly recruiter: Recruiter;
  readonly evaluator: GroupEvaluator;
  readonly outcomes: Outcomes;
}

/** One population of rules for many securities: each rule is evaluated on every security, and judged on them all. */
export class PortfolioEngine {
  /** In the order of their symbols, so that the order in which they were given changes nothing. */
  readonly securities: Security[] = [];
  started: Started | undefined;
  /** Evaluates the rules, and sums over their track record. */
  runner = IN_THIS_THREAD;
  /** Counts the portfolio's bars, and has as many custom inputs as any security. */
  readonly clock: GeneInputs;
  /** The securities' common mean move, in their own standard deviations. */
  drift = 0;
  /** From a score to the mean move that followed. A rule can win on most bars and still lose on average. */
  private readonly payoff = new FadingRegression([{ value: 1, strength: 5 }]);
  /** The sheets that are being judged or voted on, and the securities that are being forecast. */
  private readonly sheets: Sheet[] = [];
  private readonly warm: Security[] = [];

  constructor(
    private settings: EngineSettings,
    readonly geneSet: GeneSet,
  ) {
    kernelModule();
    assertUsable(settings, geneSet, true);
    this.clock = new GeneInputs(settings.seed, settings.population.positionStep, { isMirrored: true });
  }

  add(security: Security): void {
    const index = this.securities.filter((other) => other.symbol < security.symbol).length;
    this.securities.splice(index, 0, security);
    this.votes?.addSheet(index);
  }

  remove(security: Security): void {
    const index = this.securities.indexOf(security);
    this.securities.splice(index, 1);
    this.votes?.removeSheet(index);
    this.started?.evaluator.dismiss(security.inputs);
  }

  /** Takes the valid bars of one time, by the securities' places, and forecasts the next bar of each that is warm. */
  step(bars: readonly (Bar | undefined)[], latest: Bar): void {
    const { securities, clock, settings } = this;
    if (this.started) this.judge(this.started, bars);
    this.take(bars);
    this.tick(latest);
    if (!this.started && bars.some(this.isWarm, this) && !isBeforeStart(settings.start, latest.time, clock.wallTime)) {
      this.started = this.startAt(clock.bar);
      this.started.evolution.createAgents();
    }
    const { started } = this;
    started?.recruiter.recruit((clock.bar - started.bar) % settings.evolution.cycleLength === 0);
    const isAsked = started && this.ask(started, bars);
    // Other threads evaluate rules meanwhile.
    for (const security of securities) security.observeRisk();
    if (isAsked) this.forecast(started);
  }

  /** The error, if any, of a user's gene or a thread in the last step. */
  takeFailure(): unknown {
    const { clock, securities } = this;
    let failure = clock.failure;
    clock.failure = undefined;
    for (const { inputs } of securities) {
      failure ??= inputs.failure;
      inputs.failure = undefined;
    }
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
    return this.started?.votes;
  }

  private isWarm(bar: Bar | undefined, index: number): boolean {
    return bar !== undefined && this.securities[index].inputs.bar >= this.settings.warmUpBars;
  }

  private startAt(bar: number): Started {
    const evolution = new Evolution(this.settings, this.geneSet, this.clock, FastEvaluator, true);
    const { graph, population } = evolution;
    const { votes, recruiter } = evolution.regression as NonNullable<Evolution['regression']>;
    const { program } = evolution.evaluator as FastEvaluator;
    for (const index of this.securities.keys()) votes.addSheet(index);
    const evaluator = new GroupEvaluator(graph, program, population.columns.desiredPosition);
    return { bar, evolution, votes, recruiter, evaluator, outcomes: new Outcomes(graph.kernel) };
  }

  private take(bars: readonly (Bar | undefined)[]): void {
    const { securities } = this;
    let sum = 0;
    let moved = 0;
    for (let index = 0; index < bars.length; index++) {
      const bar = bars[index];
      if (!bar) continue;
      const { inputs } = securities[index];
      securities[index].takeForRules(bar);
      if (inputs.bar === 1) continue;
      sum += inputs.real.logReturns.at(1);
      moved++;
    }
    for (let index = 0; index < bars.length; index++) {
      const { bar, leads, real } = securities[index].inputs;
      if (bars[index] && bar > 1) leads.push(real.logReturns.at(1) - sum / moved);
    }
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
  private judge({ bar: firstBar, votes, outcomes }: Started, bars: readonly (Bar | undefined)[]): void {
    const { securities, sheets, payoff } = this;
    votes.regression.record.sums.runner = this.runner;
    const moves = outcomes.movesFor(securities.length);
    let count = 0;
    let sum = 0;
    for (let index = 0; index < bars.length; index++) {
      const bar = bars[index];
      const { score, close, risk } = securities[index];
      if (!bar || Number.isNaN(score) || !(risk.volatility > 0)) continue;
      sheets[count] = votes.sheets[index];
      moves[count] = outcomeOf(bar.close / close - 1, risk.volatility);
      sum += moves[count++];
    }
    sheets.length = count;
    if (count === 0) return;
    const common = sum / count;
    this.drift +=
      (common - this.drift) / Math.min(CALIBRATION_MEMORY, DRIFT_PRIOR.strength + this.clock.bar - firstBar);
    if (count < 2) return;
    for (let index = 0; index < count; index++) {
      payoff.inputs[0] = sheets[index].expectedMove;
      payoff.learn(moves[index] - common, CALIBRATION_MEMORY * count);
    }
    votes.judge(sheets, outcomes.ofMoves(count), this.settings.evolution);
  }

  /** Starts the rules on the securities that have a bar and are warm. False if there are none. */
  private ask({ evolution, votes, evaluator }: Started, bars: readonly (Bar | undefined)[]): boolean {
    const { securities, sheets, warm } = this;
    let count = 0;
    for (let index = 0; index < bars.length; index++) {
      if (!this.isWarm(bars[index], index)) continue;
      sheets[count] = votes.sheets[index];
      warm[count++] = securities[index];
    }
    sheets.length = warm.length = count;
    if (count === 0) return false;
    evaluator.open(count);
    for (let place = 0; place < count; place++) {
      warm[place].inputs.agent = evolution.population;
      evaluator.place(place, warm[place].inputs, sheets[place].positions);
    }
    evaluator.begin(this.runner);
    return true;
  }

  private forecast({ votes, evaluator }: Started): void {
    const { sheets, warm } = this;
    evaluator.finish();
    votes.vote(sheets);
    this.payoff.predict();
    const payoff = Math.max(0, this.payoff.coefficients[0]);
    for (let place = 0; place < warm.length; place++) {
      const security = warm[place];
      security.score = sheets[place].expectedMove;
      security.expectedReturn = (this.drift + payoff * security.score) * security.risk.volatility;
      security.risk.expect(security.expectedReturn);
    }
  }
}
