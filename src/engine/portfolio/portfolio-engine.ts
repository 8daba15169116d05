import * as z from 'zod/mini';
import { HorizonVote } from '../../agents/regression/horizon-vote.js';
import type { RegressionVote } from '../../agents/regression/regression-vote.js';
import type { SheetVote } from '../../agents/regression/sheet-vote.js';
import { type Bar, MAX_CUSTOM_INPUTS, wallClock } from '../../core/bar.js';
import { type Kernel, kernelModule } from '../../core/kernel/kernel.js';
import { IN_THIS_THREAD } from '../../core/kernel/tasks.js';
import { count } from '../../core/state-schema.js';
import { completeQuote } from '../../forecast/bar-record.js';
import type { PortfolioRecord } from '../../forecast/portfolio-record.js';
import { FastEvaluator } from '../../genome/evaluation/fast-evaluator.js';
import { GroupEvaluator } from '../../genome/evaluation/group-evaluator.js';
import type { GeneSet } from '../../genome/gene-set.js';
import { GeneInputs, geneInputsState } from '../../genome/inputs/gene-inputs.js';
import { readRule } from '../../genome/rule.js';
import { Evolution, evolutionState } from '../evolution.js';
import { assertUsable, type EngineSettings, isBeforeStart } from '../settings.js';
import {
  HorizonScorer,
  RankCalibration,
  RankScorer,
  RuleScorer,
  rankCalibrationState,
  type Scorer,
} from './scorers.js';
import { Security, securityState } from './security.js';
import { warmLeads } from './warm-leads.js';

/** The agents hold no security, so their own wealth is counted in a price that never moves. */
const STILL_QUOTE = completeQuote({ time: 0, close: 1 });

export const portfolioEngineState = z.strictObject({
  clock: geneInputsState,
  securities: z.array(securityState),
  inputNames: z.array(z.string()).check(z.maxLength(MAX_CUSTOM_INPUTS)),
  ...rankCalibrationState.shape,
  started: z.nullable(z.strictObject({ bar: count, evolution: evolutionState })),
});

/** What there is once the first security is warm. */
interface Started {
  readonly bar: number;
  readonly evolution: Evolution;
  readonly votes: SheetVote;
  readonly scorer: Scorer;
  readonly evaluator: GroupEvaluator;
}

/** A fixed rule is run as a population of one first agent, so that it can compare securities and find inputs by name. */
function withRuleAsOnlyAgent(settings: EngineSettings): EngineSettings {
  const { forecast, population, genome } = settings;
  if (forecast.rule === undefined) return settings;
  const priors = [{ rule: String(forecast.rule), sharpe: 0 }];
  return { ...settings, population: { ...population, size: 1 }, genome: { ...genome, rules: [], priors } };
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
  /** Those of the custom inputs, in the order in which rules number them. */
  readonly inputNames: string[] = [];
  /** How many of them the agents have been told of. Telling them twice does no harm. */
  private namedInputs = 0;
  private readonly calibration = new RankCalibration();
  /** The places of the securities that are being judged, and of those that are being forecast. */
  private readonly judged: number[] = [];
  private readonly changes: number[] = [];
  private readonly warm: number[] = [];
  private settings: EngineSettings;

  constructor(
    settings: EngineSettings,
    readonly geneSet: GeneSet,
  ) {
    kernelModule();
    assertUsable(settings, geneSet, true);
    if (settings.forecast.rule !== undefined) readRule(String(settings.forecast.rule), geneSet);
    this.settings = withRuleAsOnlyAgent(settings);
    this.clock = new GeneInputs(settings.seed, settings.population.positionStep, { isMirrored: true });
  }

  /** The securities' common mean move, in their own standard deviations. 0 with a horizon, where each has its own `drift`. */
  get drift(): number {
    return this.calibration.drift;
  }

  get hasFixedRule(): boolean {
    return this.settings.forecast.rule !== undefined;
  }

  /** One that may take past bars, and changes nothing until it is added. */
  createSecurity(symbol: string): Security {
    return new Security(symbol, this.settings, [...this.inputNames]);
  }

  /** With the portfolio's record, the past bars that it took are compared with the other securities'. */
  add(security: Security, record?: PortfolioRecord): void {
    const index = this.securities.filter((other) => other.symbol < security.symbol).length;
    this.securities.splice(index, 0, security);
    this.inputNames.push(...security.inputNames.slice(this.inputNames.length));
    security.inputNames = this.inputNames;
    if (record) warmLeads(security, record);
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
    if (this.started) this.learn(this.started, bars);
    this.take(bars);
    this.tick(latest);
    if (!this.started && bars.some(this.isWarm, this) && !isBeforeStart(settings.start, latest.time, clock.wallTime)) {
      this.started = this.startAt(clock.bar);
      this.started.evolution.createAgents();
    }
    const { started } = this;
    started?.evolution.recruit(clock.bar - started.bar);
    const isAsked = started && this.ask(started, bars);
    // Other threads evaluate rules meanwhile.
    for (const security of securities) security.observeRisk();
    if (!isAsked) return;
    started.evaluator.finish();
    started.scorer.forecast(this.warm, securities);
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
    this.settings = withRuleAsOnlyAgent(settings);
    for (const inputs of [this.clock, ...this.securities.map(({ inputs }) => inputs)])
      inputs.positionStep = settings.population.positionStep;
    this.started?.evolution.configure(this.settings);
  }

  /** By agent: its part of a security's score. Undefined without a forecast, and under a fixed rule. */
  contributionsTo(security: Security): Float64Array | undefined {
    const sheet = this.votes?.sheets[this.securities.indexOf(security)];
    return sheet && !this.hasFixedRule && !Number.isNaN(security.score) ? this.votes?.contributions(sheet) : undefined;
  }

  saveState(): z.infer<typeof portfolioEngineState> {
    const { clock, securities, started } = this;
    return {
      clock: clock.saveState(),
      securities: securities.map((security) => security.saveState()),
      inputNames: [...this.inputNames],
      ...this.calibration.saveState(),
      started: started ? { bar: started.bar, evolution: started.evolution.saveState() } : null,
    };
  }

  /** Only for an engine that has no securities yet. */
  loadState({ clock, securities, inputNames, started, ...calibration }: z.infer<typeof portfolioEngineState>): void {
    this.clock.loadState(clock);
    this.inputNames.push(...inputNames);
    for (const state of securities) {
      const security = this.createSecurity(state.symbol);
      security.loadState(state);
      this.add(security);
    }
    this.calibration.loadState(calibration);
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
    const evolution = new Evolution(this.settings, this.geneSet, this.clock, this.inputNames, FastEvaluator, true);
    const { graph, population } = evolution;
    const { votes } = evolution.regression as NonNullable<Evolution['regression']>;
    const { program } = evolution.evaluator as FastEvaluator;
    for (const index of this.securities.keys()) votes.addSheet(index);
    const evaluator = new GroupEvaluator(graph, program, population.columns.desiredPosition);
    return { bar, evolution, votes, scorer: this.scorerOf(votes, evaluator, graph.kernel), evaluator };
  }

  private scorerOf(votes: RegressionVote | HorizonVote, evaluator: GroupEvaluator, kernel: Kernel): Scorer {
    if (this.hasFixedRule) return new RuleScorer(evaluator);
    return votes instanceof HorizonVote
      ? new HorizonScorer(votes, this.settings.forecast.horizon)
      : new RankScorer(votes, this.calibration, kernel);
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
    if (hasMore || this.inputNames.length > this.namedInputs) started?.evolution.configure(this.settings);
    this.namedInputs = this.inputNames.length;
    started?.evolution.moveToLastBar();
    started?.evolution.population.mark(0, this.settings.population.size);
  }

  /** A security that has no bar now is left out, and is judged when its next bar comes. */
  private learn({ bar: firstBar, votes, scorer }: Started, bars: readonly (Bar | undefined)[]): void {
    const { securities, judged, changes } = this;
    votes.regression.record.sums.runner = this.runner;
    let count = 0;
    for (let index = 0; index < bars.length; index++) {
      const bar = bars[index];
      const { score, close, risk } = securities[index];
      if (!bar || Number.isNaN(score) || !(risk.volatility > 0)) continue;
      judged[count] = index;
      changes[count++] = (bar.close / close - 1) / risk.volatility;
    }
    judged.length = count;
    scorer.learn(judged, changes, this.settings.evolution, this.clock.bar - firstBar);
  }

  /** Starts the rules on the securities that have a bar and are warm. False if there are none. */
  private ask({ evolution, votes, evaluator }: Started, bars: readonly (Bar | undefined)[]): boolean {
    const { securities, warm } = this;
    let count = 0;
    for (let index = 0; index < bars.length; index++) if (this.isWarm(bars[index], index)) warm[count++] = index;
    warm.length = count;
    if (count === 0) return false;
    evaluator.open(count);
    for (let place = 0; place < count; place++) {
      const { inputs } = securities[warm[place]];
      inputs.agent = evolution.population;
      evaluator.place(place, inputs, votes.sheets[warm[place]].positions);
    }
    evaluator.begin(this.runner);
    return true;
  }
}
