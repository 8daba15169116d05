import * as z from 'zod/mini';
import type { RandomStream } from '../../core/random-stream.js';
import { copyArrays, int32Array } from '../../core/state-schema.js';
import type { GenomeGraph } from '../../genome/genome-graph.js';
import type { GeneticOperators } from '../../genome/operators/genetic-operators.js';
import type { GenomeSettings } from '../../genome/settings.js';
import type { Population } from '../population.js';
import type { EvolutionSettings, PopulationSettings } from '../settings.js';
import { joinGenomes, Shape } from './join.js';
import { JoinSearch } from './join-search.js';
import { MOST_ITEMS } from './row-sums.js';
import type { SheetVote } from './sheet-vote.js';

/** The smallest rule that reads a bar has this many nodes. Only a larger one has a handicap. */
const PLAIN_SIZE = 4;
/** What a join adds to its parents' rules, at most. */
const JOIN_NODES = 20;
const JOIN_LEVELS = 4;
/** A child is born if its log odds of having an effect are above this. */
const LEAST_ODDS = -1;
const JOIN_FIELDS = 4;

export const recruiterState = z.strictObject({ joins: int32Array });

interface Settings {
  readonly population: PopulationSettings;
  readonly genome: GenomeSettings;
  readonly evolution: EvolutionSettings;
}

/** Puts an agent with this retained genome in a slot. */
type Install = (slot: number, genome: number, generation: number) => void;

/**
 * Breeds for the regression. A child's past follows from its parents', so many are tried on the track record, and only
 * one that would have helped is born. A few random rules and mutants bring in new ideas.
 */
export class Recruiter {
  /** Of the last bar. */
  births = 0;
  mutations = 0;
  /** By bred agent: the join that made it. A parent's slot may have been given to another since. */
  private readonly joins: Int32Array;
  private readonly search: JoinSearch;
  private settings!: Settings;
  private operators!: GeneticOperators;

  constructor(
    private readonly vote: SheetVote,
    private readonly population: Population,
    private readonly graph: GenomeGraph,
    private readonly random: RandomStream,
    private readonly install: Install,
  ) {
    this.joins = new Int32Array(JOIN_FIELDS * population.size);
    this.search = new JoinSearch(vote.regression, random, (one, other) => this.fits(one, other));
  }

  configure(settings: Settings, operators: GeneticOperators): void {
    this.settings = settings;
    this.operators = operators;
    this.search.useStep(settings.population.positionStep);
  }

  /** For a rule that was not bred. */
  handicapOf(genome: number): number {
    return this.settings.evolution.sizePenalty * Math.max(0, this.graph.size(genome) - PLAIN_SIZE);
  }

  recruit(isBreedingBar: boolean, isReviewDue: boolean): void {
    const { evolution } = this.settings;
    const { search, population, random } = this;
    this.births = this.mutations = 0;
    const parents = population.size * evolution.eligibleShare * evolution.parentShare;
    if (!isBreedingBar || parents === 0 || this.vote.regression.record.rows < evolution.minAge) return;
    search.search(Math.floor(parents / this.vote.patience + random.uniform()), evolution.tournamentSize);
    if (search.logOdds > LEAST_ODDS) this.bear(this.worst());
    if (isReviewDue) this.review();
    if (random.uniform() < evolution.randomShare) this.bringIn(this.worst());
  }

  /** The slots of an agent's parents that are still alive. A slot whose agent is no older than it has been given away. */
  parentsOf(slot: number): number[] {
    const { population } = this;
    if (population.columns.generation[slot] === 0) return [];
    const [one, , other] = this.joins.subarray(JOIN_FIELDS * slot);
    return [...new Set([one, other])].filter((parent) => population.age(parent) > population.age(slot));
  }

  saveState(): z.infer<typeof recruiterState> {
    return { joins: this.joins };
  }

  loadState(state: z.infer<typeof recruiterState>): void {
    copyArrays(state, this.saveState());
  }

  /**
   * A rule that was found early, on few bars, may be only nearly right, and would keep the right one from showing. So now
   * and then a weighty agent stands aside, and whichever agent or variation fits best takes over.
   */
  private review(): void {
    const { regression } = this.vote;
    const { record, logOdds, handicaps } = regression;
    const weighty: number[] = [];
    for (let slot = 0; slot < logOdds.length; slot++)
      if (logOdds[slot] > 0 && regression.weights[slot] !== 0) weighty.push(slot);
    if (weighty.length === 0) return;
    const slot = weighty[this.random.below(weighty.length)];
    regression.setWeight(slot, 0);
    let heir = slot;
    let merit = -Infinity;
    for (let rival = 0; rival < logOdds.length; rival++) {
      if (rival % MOST_ITEMS === 0) record.measure(rival, Math.min(MOST_ITEMS, logOdds.length - rival));
      record.recall(rival % MOST_ITEMS);
      const own = regression.scoreAt(regression.noiseOf(rival)) / 2 - handicaps[rival];
      if (!(own > merit)) continue;
      heir = rival;
      merit = own;
    }
    const before = regression.oddsOf(2 * (merit + handicaps[heir]), handicaps[heir]);
    const [one, oneShape, other, otherShape] = this.joins.subarray(JOIN_FIELDS * slot);
    const isBred = this.population.columns.generation[slot] > 0;
    this.search.vary(
      isBred
        ? { one, oneShape, other, otherShape }
        : { one: slot, oneShape: Shape.Side, other: slot, otherShape: Shape.None },
    );
    if (this.search.logOdds > Math.max(LEAST_ODDS, before + 1)) this.bear(this.worst());
    regression.refit(heir);
    regression.refit(slot);
  }

  private bear(slot: number | undefined): void {
    if (slot === undefined) return;
    const { search, vote, graph } = this;
    const { genome, generation, offspring } = this.population.columns;
    const { one, oneShape, other, otherShape } = search.best;
    const child = joinGenomes(graph, genome, search.best);
    const { maxSize, maxDepth } = this.settings.genome;
    if (genome.includes(child) || graph.size(child) > maxSize || graph.depth(child) > maxDepth) {
      graph.release(child);
      return;
    }
    const { knownRows } = vote.regression.record;
    const [known, handicap] = [Math.min(knownRows[one], knownRows[other]), search.handicap];
    search.keepBest();
    offspring[one]++;
    if (other !== one) offspring[other]++;
    this.install(slot, child, 1 + Math.max(generation[one], generation[other]));
    vote.admit(slot, handicap);
    vote.inherit(slot, known);
    this.joins.set([one, oneShape, other, otherShape], JOIN_FIELDS * slot);
    this.births++;
  }

  private bringIn(slot: number | undefined): void {
    if (slot === undefined) return;
    const { random, operators } = this;
    const { genome } = this.population.columns;
    const taken = this.settings.genome.unique ? { has: (one: number) => genome.includes(one) } : undefined;
    const isMutant = random.uniform() < this.settings.evolution.mutationProbability;
    const mutant = isMutant ? operators.mutation.mutate(genome[random.below(genome.length)], taken) : 0;
    const born = mutant || operators.creator.genome(taken);
    this.install(slot, born, 0);
    this.vote.admit(slot, this.handicapOf(born));
    this.births++;
    this.mutations += Number(mutant !== 0);
  }

  /** The adult that is least likely to have an effect; undefined while there is none. */
  private worst(): number | undefined {
    const { population, vote } = this;
    const { logOdds } = vote.regression;
    const { minAge } = this.settings.evolution;
    let worst: number | undefined;
    let lowest = 0;
    for (let slot = 0; slot < logOdds.length; slot++) {
      if (!(logOdds[slot] < lowest) || population.age(slot) < minAge || vote.hasSay(slot)) continue;
      worst = slot;
      lowest = logOdds[slot];
    }
    return worst;
  }

  private fits(one: number, other: number): boolean {
    const { graph } = this;
    const { genome } = this.population.columns;
    const { maxSize, maxDepth } = this.settings.genome;
    return (
      graph.size(genome[one]) + graph.size(genome[other]) + JOIN_NODES <= maxSize &&
      Math.max(graph.depth(genome[one]), graph.depth(genome[other])) + JOIN_LEVELS <= maxDepth
    );
  }
}
