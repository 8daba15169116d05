import * as z from 'zod/mini';
import { AgentColumns } from '../agents/agent-columns.js';
import { Breeder } from '../agents/breeder.js';
import { Consensus, consensusState } from '../agents/consensus/consensus.js';
import { drawPosition, drawWealth } from '../agents/endowment.js';
import { Population } from '../agents/population.js';
import { loadPopulation, populationState, savePopulation } from '../agents/population-state.js';
import { HorizonVote, horizonVoteState, strideOf } from '../agents/regression/horizon-vote.js';
import { Recruiter, recruiterState } from '../agents/regression/recruiter.js';
import { RegressionVote, regressionVoteState } from '../agents/regression/regression-vote.js';
import { SingleHorizonVote, SingleNextBarVote } from '../agents/regression/single-vote.js';
import { type Fitness, Selection, WealthFitness } from '../agents/selection.js';
import type { Vote } from '../agents/vote.js';
import { damaged } from '../core/errors.js';
import { Kernel } from '../core/kernel/kernel.js';
import { RandomStream } from '../core/random-stream.js';
import { optional } from '../core/schema.js';
import { anyNumber, int32Array } from '../core/state-schema.js';
import type { RuleEvaluator } from '../genome/evaluation/rule-evaluator.js';
import type { GeneSet } from '../genome/gene-set.js';
import { GenomeGraph } from '../genome/genome-graph.js';
import type { GeneInputs } from '../genome/inputs/gene-inputs.js';
import { Taken } from '../genome/layout.js';
import { type GeneticOperators, geneticOperators } from '../genome/operators/genetic-operators.js';
import { internRule, type Rule } from '../genome/rule.js';
import { priorRulesOf, priorsOf } from './first-agents.js';
import { type EngineSettings, hasHorizonVote, ownRulesOf } from './settings.js';

export type EvaluatorKind = new (graph: GenomeGraph, inputs: GeneInputs, agents: number) => RuleEvaluator;

/** A portfolio remembers at most so many bars times securities. */
const MOST_PORTFOLIO_ROWS = 1 << 19;
/** From one review of a weighty agent to the next: the bars, or with a horizon the samples. */
const REVIEW_BARS = 25;
const REVIEW_SAMPLES = 3;

export const evolutionState = z.strictObject({
  evolutionRandom: int32Array,
  population: populationState,
  consensus: z.nullable(consensusState),
  regression: optional(
    z.strictObject({ votes: z.union([regressionVoteState, horizonVoteState]), recruiter: recruiterState }),
  ),
  averageNodesCrossed: anyNumber,
  averageNodesMutated: anyNumber,
});

/** The agents and their rules through time: how they are made, judged, bred and replaced. */
export class Evolution {
  readonly graph: GenomeGraph;
  readonly population: Population;
  readonly selection: Selection;
  readonly breeder: Breeder;
  readonly evaluator: RuleEvaluator;
  /** With the fitness `regression`, these take the place of the consensus and the breeder. */
  readonly regression:
    | { votes: RegressionVote | HorizonVote; recruiter: Recruiter; single: Vote | undefined }
    | undefined;
  /** In use while the fitness or the forecast needs it. */
  private consensus: Consensus | undefined;
  private idleConsensus: Consensus | undefined;
  averageNodesCrossed = Number.NaN;
  averageNodesMutated = Number.NaN;
  private readonly random: RandomStream;
  private readonly wealthFitness: Fitness;
  private operators: GeneticOperators;

  constructor(
    private settings: EngineSettings,
    geneSet: GeneSet,
    private readonly inputs: GeneInputs,
    /** Those of the custom inputs. The list grows as bars name them. */
    private readonly inputNames: readonly string[],
    Evaluator: EvaluatorKind,
    isPortfolio = false,
  ) {
    const { size } = settings.population;
    const kernel = new Kernel();
    this.graph = new GenomeGraph(geneSet, kernel, size);
    this.population = new Population(kernel, new AgentColumns(kernel, size));
    this.random = new RandomStream(settings.seed, 'evolution').serve(kernel);
    this.selection = new Selection(this.population, this.random);
    this.breeder = new Breeder(kernel, size);
    this.wealthFitness = new WealthFitness(this.population);
    this.evaluator = new Evaluator(this.graph, inputs, size);
    if (settings.evolution.fitness === 'regression') {
      const { population, graph, random } = this;
      const votes = this.createVotes(isPortfolio);
      const recruiter = new Recruiter(votes, population, graph, random, (...newborn) => this.replace(...newborn));
      this.regression = { votes, recruiter, single: isPortfolio ? undefined : this.singleVoteOf(votes) };
    }
    this.operators = this.createOperators();
    this.keepConsensusIfNeeded();
    inputs.agent = this.population;
    this.moveToLastBar();
  }

  /** Undefined while neither the fitness nor the forecast needs one. */
  get vote(): Vote | undefined {
    return this.regression?.single ?? this.consensus;
  }

  /** Also to be called when custom inputs first appear or get names, since they select more genes and wake first agents. */
  configure(settings: EngineSettings): void {
    const isStepNew = settings.population.positionStep !== this.settings.population.positionStep;
    this.settings = settings;
    this.operators = this.createOperators();
    this.keepConsensusIfNeeded();
    this.moveToLastBar();
    this.wakeFirstAgents();
    if (!isStepNew) return;
    // The evaluator has folded the old step into its constants.
    this.evaluator.reset();
    this.assignAllGenomes();
  }

  createAgents(): void {
    const { functions } = this.graph.kernel;
    const { unique } = this.settings.genome;
    const own = [...this.priorRules(), ...ownRulesOf(this.settings, this.graph.geneSet, this.inputNames)];
    for (let slot = 0; slot < this.population.size; slot++) {
      const genome =
        slot < own.length
          ? this.graph.retain(internRule(this.graph, own[slot]))
          : functions.createGenome(unique ? Taken.Marked : Taken.None);
      if (unique) functions.takeGenome(genome);
      this.evaluator.assign(slot, genome);
      this.install(slot, genome, 0);
      // A rule that the user thought of is no less likely for being long.
      if (slot < own.length) this.regression?.votes.admit(slot, 0);
      else this.admitToRegression(slot);
    }
    functions.clearTaken();
  }

  moveToLastBar(): void {
    this.population.moveTo(this.inputs.bar, this.inputs.real.close.at(1), this.settings.evolution.minAge);
  }

  /** Under the regression, lets children and newcomers in. With a horizon, only when there is a new outcome to try them on. */
  recruit(barsSinceStart: number): void {
    if (!this.regression) return;
    const { votes, recruiter } = this.regression;
    const { cycleLength } = this.settings.evolution;
    if (votes instanceof HorizonVote)
      recruiter.recruit(votes.hasLearned && votes.rounds % cycleLength === 0, votes.rounds % REVIEW_SAMPLES === 0);
    else
      recruiter.recruit(barsSinceStart % cycleLength === 0, this.population.bar % (REVIEW_BARS * votes.patience) === 0);
  }

  /** Gives the slots of so many defaulted agents to random ones. */
  replaceDefaulted(defaults: number): void {
    const { population } = this;
    for (let slot = 0; defaults > 0 && slot < population.size; slot++) {
      if (!population.hasDefaulted(slot)) continue;
      this.replace(slot, this.operators.creator.genome(), 0);
      this.admitToRegression(slot);
    }
  }

  /** Their slots. Only between bars. */
  bestAgents(): Set<number> {
    this.pickBest();
    const { slots, count } = this.selection.best;
    return new Set(slots.subarray(0, count));
  }

  /** Picks the best, the parents and the worst, makes the newborns' genomes, and lets go of those of the worst. */
  conceive(isBreedingBar: boolean): void {
    const { selection, breeder, fitness } = this;
    const { evolution, genome } = this.settings;
    this.pickBest();
    if (isBreedingBar && !this.regression) selection.pickParents(evolution);
    breeder.breed(this.population.columns, selection.parents.slots, selection.parents.count, evolution, genome.unique);
    selection.pickWorst(fitness, breeder.count);
    const genomes = this.population.columns.genome.byteOffset;
    this.graph.kernel.functions.releaseGenomes(genomes, selection.worst.slots.byteOffset, breeder.count);
  }

  /** Puts the newborns in the place of the worst agents. */
  deliver(): void {
    const { breeder } = this;
    const vacancies = this.selection.worst.slots;
    if (breeder.count > 0) this.evaluator.assignMany(vacancies, breeder.terms, breeder.count);
    for (let index = 0; index < breeder.count; index++)
      this.install(vacancies[index], breeder.genomes[index], breeder.generations[index], breeder.sizes[index]);
    this.averageNodesCrossed = breeder.averageNodesCrossed;
    this.averageNodesMutated = breeder.averageNodesMutated;
  }

  saveState(): z.infer<typeof evolutionState> {
    return {
      evolutionRandom: this.random.saveState(),
      population: savePopulation(this.population, this.graph),
      consensus: this.consensus?.saveState() ?? null,
      regression: this.regression && {
        votes: this.regression.votes.saveState(),
        recruiter: this.regression.recruiter.saveState(),
      },
      averageNodesCrossed: this.averageNodesCrossed,
      averageNodesMutated: this.averageNodesMutated,
    };
  }

  loadState(state: z.infer<typeof evolutionState>): void {
    if (!state.consensus !== !this.consensus || !state.regression !== !this.regression)
      throw damaged('its votes do not fit its settings');
    this.random.loadState(state.evolutionRandom);
    loadPopulation(this.population, this.graph, state.population);
    this.assignAllGenomes();
    if (state.consensus) this.consensus?.loadState(state.consensus);
    if (state.regression) this.loadVotes(state.regression.votes);
    if (state.regression) this.regression?.recruiter.loadState(state.regression.recruiter);
    this.averageNodesCrossed = state.averageNodesCrossed;
    this.averageNodesMutated = state.averageNodesMutated;
  }

  private get fitness(): Fitness {
    return (this.settings.evolution.fitness !== 'wealth' && this.vote) || this.wealthFitness;
  }

  private createVotes(isPortfolio: boolean): RegressionVote | HorizonVote {
    const { settings, graph } = this;
    const { generation } = this.population.columns;
    const { horizon } = settings.forecast;
    const rows = isPortfolio ? MOST_PORTFOLIO_ROWS : settings.evolution.skillMemory / strideOf(horizon);
    if (!hasHorizonVote(settings)) return new RegressionVote(graph.kernel, generation, rows, isPortfolio);
    return new HorizonVote(graph.kernel, generation, rows, horizon, priorsOf(settings.genome, graph.geneSet));
  }

  private singleVoteOf(votes: RegressionVote | HorizonVote): Vote {
    return votes instanceof HorizonVote
      ? new SingleHorizonVote(votes, this.population, this.inputs.slow)
      : new SingleNextBarVote(votes, this.population);
  }

  private loadVotes(state: z.infer<typeof regressionVoteState | typeof horizonVoteState>): void {
    const votes = this.regression?.votes;
    if (votes instanceof HorizonVote && 'clock' in state) votes.loadState(state);
    else if (votes instanceof RegressionVote && 'ballots' in state) votes.loadState(state);
    else throw damaged('its votes do not fit its settings');
  }

  private priorRules(): Rule[] {
    return priorRulesOf(this.settings.genome, this.graph.geneSet, this.inputNames);
  }

  /** Gives its rule to each first agent that was idle for want of an input that has now come. */
  private wakeFirstAgents(): void {
    const { graph, population } = this;
    for (const [slot, rule] of this.priorRules().entries()) {
      const genome = graph.retain(internRule(graph, rule));
      if (genome === population.columns.genome[slot]) graph.release(genome);
      else {
        this.replace(slot, genome, 0);
        this.regression?.votes.admit(slot, 0);
      }
    }
  }

  private pickBest(): void {
    const { evolution, forecast } = this.settings;
    const wanted = Math.max(1, Math.round(forecast.bestAgentsShare * this.population.size));
    this.selection.pickBest(this.fitness, evolution.minAge, wanted);
  }

  private replace(slot: number, genome: number, generation: number): void {
    const previous = this.population.columns.genome[slot];
    this.evaluator.assign(slot, genome);
    this.install(slot, genome, generation);
    this.graph.release(previous);
  }

  private install(slot: number, genome: number, generation: number, size = this.graph.size(genome)): void {
    const { population, random } = this;
    const settings = this.settings.population;
    const wealth = drawWealth(settings.wealth, random);
    const shares = (drawPosition(settings.position, random) * wealth) / population.price;
    population.settle(slot, genome, generation, wealth, settings.fractionalShares ? shares : Math.trunc(shares));
    this.consensus?.admit(slot, size, this.settings.evolution.sizePenalty);
  }

  private assignAllGenomes(): void {
    const { genome } = this.population.columns;
    for (let slot = 0; slot < genome.length; slot++) this.evaluator.assign(slot, genome[slot]);
  }

  private keepConsensusIfNeeded(): void {
    const { evolution, forecast } = this.settings;
    const isNeeded = !this.regression && (evolution.fitness === 'skill' || forecast.source === 'consensus');
    if (isNeeded === (this.consensus !== undefined)) return;
    this.idleConsensus ??= new Consensus(this.population);
    this.idleConsensus.reset();
    this.consensus = isNeeded ? this.idleConsensus : undefined;
    for (const [slot, genome] of this.population.columns.genome.entries())
      this.consensus?.admit(slot, this.graph.size(genome), evolution.sizePenalty);
  }

  private admitToRegression(slot: number): void {
    const { regression } = this;
    regression?.votes.admit(slot, regression.recruiter.handicapOf(this.population.columns.genome[slot]));
  }

  private createOperators(): GeneticOperators {
    const operators = geneticOperators(this.graph, this.settings.genome, this.inputs.custom.length);
    this.regression?.recruiter.configure(this.settings, operators);
    return operators;
  }
}
