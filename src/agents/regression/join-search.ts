import type { RandomStream } from '../../core/random-stream.js';
import { type Join, SHAPES, Shape, shapeCode } from './join.js';
import type { Regression } from './regression.js';
import { MOST_ITEMS } from './row-sums.js';

/** The logarithm of how many ways there are to join a rule with another. A child must be that much more convincing. */
const JOIN_HANDICAP = 5;
/** The same for a shape with a jump in it, which is brittle where noise decides the side. */
const JUMP_HANDICAP = 1.5;
const jumpOf = (shape: Shape) => (shape === Shape.Side || shape >= Shape.Long ? JUMP_HANDICAP : 0);
/** A parent is first tried on the newest rows alone, and on all only with a partner whose score there is above `FIRST_SCORE`. */
const FIRST_SCORE = 9;
const FIRST_SHARE = 1 / 8;
/** A pair whose log odds are above this is worth trying variations of. */
const PROMISING_ODDS = -5;
/** A condition that is met this seldom says too little of the future, whatever its score. */
const FEWEST_SQUARES = 5;
/** Keeps an agent that has hardly spoken from scoring high by one lucky call. */
const LEAST_SPREAD = 0.003;
const PARTNERS_TRIED = 8;

const blankJoin = (): Join => ({ one: 0, oneShape: Shape.Plain, other: 0, otherShape: Shape.Plain });

/** Looks through the track record for children that would have explained what the vote left unexplained. */
export class JoinSearch {
  /** The best child found, its log odds of having an effect, and its handicap. */
  readonly best = blankJoin();
  logOdds = -Infinity;
  private merit = -Infinity;
  private score = 0;
  private readonly scores: Float64Array;
  /** Children are measured many at a time, which threads can share out. So many wait for that. */
  private waiting = 0;
  private readonly candidates = Array.from({ length: SHAPES * SHAPES }, blankJoin);
  private readonly partners: Int32Array;
  private codes: number[] = [];

  /** `fits` says whether two agents' rules together stay within the limits of a genome. */
  constructor(
    private readonly regression: Regression,
    private readonly random: RandomStream,
    private readonly fits: (one: number, other: number) => boolean,
  ) {
    this.scores = new Float64Array(Math.min(MOST_ITEMS, regression.weights.length));
    this.partners = new Int32Array(Math.min(PARTNERS_TRIED, this.scores.length));
  }

  get handicap(): number {
    return this.handicapOf(this.best);
  }

  useStep(positionStep: number): void {
    this.codes = Array.from({ length: SHAPES }, (_, shape) => shapeCode(shape, positionStep));
  }

  /** Seeks a partner for so many parents. Each is the fittest of a random group, which is mostly of two. */
  search(parents: number, tournamentSize: number): void {
    const firstRows = Math.max(this.regression.fewestRowsToTell, FIRST_SHARE * this.regression.record.rows);
    this.merit = this.logOdds = -Infinity;
    for (let tried = 0; tried < parents; tried++) {
      const one = this.parent(this.random.below(4) === 0 ? tournamentSize : 2);
      // A rule may matter only by its side, or only when it is large.
      const shape = this.random.below(4 * SHAPES);
      if (shape < SHAPES) this.consider(one, shape, one, Shape.None);
      const other = this.partnerFor(one, firstRows);
      if (other === undefined) continue;
      this.consider(one, Shape.Plain, other, Shape.Plain);
      this.consider(one, Shape.Sharp, other, Shape.Sharp);
    }
    if (this.conclude() > PROMISING_ODDS) this.improve();
  }

  /** Starts from a given child, and improves on it. */
  vary({ one, oneShape, other, otherShape }: Join): void {
    this.merit = this.logOdds = -Infinity;
    this.consider(one, oneShape, other, otherShape);
    this.chooseBest();
    if (this.merit > -Infinity) this.improve();
  }

  /** Leaves the best child's past in the record, to be inherited. */
  keepBest(): void {
    const { one, oneShape, other, otherShape } = this.best;
    this.regression.record.keepJoin(one, this.codes[oneShape], other, this.codes[otherShape]);
  }

  /** Tries every shape, then each parent's likeliest other partners, and with a new partner every shape again. */
  private improve(): void {
    const { best } = this;
    this.tryShapes();
    this.chooseBest();
    const { one, oneShape, other, otherShape } = best;
    const first = this.drawFirst();
    this.findPartners(one, first);
    this.tryPartners(one, oneShape);
    // Most promising children are one parent reshaped, whose partners are then known.
    const next = this.drawFirst();
    if (other !== one || next !== first) this.findPartners(other, next);
    if (other !== one || next !== first || otherShape !== oneShape) this.tryPartners(other, otherShape);
    this.chooseBest();
    if (best.one !== one || best.other !== other) this.tryShapes();
    this.conclude();
  }

  /** The first of the agents that a sweep is to take. */
  private drawFirst(): number {
    return this.random.below(this.regression.spreads.length - this.scores.length + 1);
  }

  /** Leaves in `scores`, from the slot `first` on, how well each agent would do as this one's partner. */
  private sweep(one: number, first: number, rows: number): void {
    const { record, spreads } = this.regression;
    const { scores } = this;
    const swept = record.sweep(one, first, scores.length, rows);
    const { knownRows } = record;
    const sweptRows = Math.min(rows, record.rows);
    for (let index = 0; index < scores.length; index++) {
      const known = Math.min(1, knownRows[first + index] / sweptRows);
      scores[index] = (swept[index] * swept[index]) / (known * spreads[first + index] + LEAST_SPREAD);
    }
  }

  private partnerFor(one: number, rows: number): number | undefined {
    const { scores } = this;
    const first = this.drawFirst();
    this.sweep(one, first, rows);
    const best = placeOfHighest(scores);
    return scores[best] > FIRST_SCORE ? first + best : undefined;
  }

  /** Leaves the likeliest over all rows in `partners`. */
  private findPartners(one: number, first: number): void {
    const { scores, partners } = this;
    this.sweep(one, first, this.regression.record.rows);
    for (let place = 0; place < partners.length; place++) {
      const likeliest = placeOfHighest(scores);
      scores[likeliest] = -1;
      partners[place] = first + likeliest;
    }
  }

  private tryPartners(one: number, shape: Shape): void {
    for (const partner of this.partners) {
      this.consider(one, shape, partner, Shape.Plain);
      this.consider(one, shape, partner, Shape.Sharp);
    }
  }

  private tryShapes(): void {
    const { one, other } = this.best;
    for (let otherShape = 0; otherShape < SHAPES; otherShape++) {
      // With one parent, two shapes give the same child in either order.
      const first = one === other && otherShape !== Shape.None ? otherShape : 0;
      for (let oneShape = first; oneShape < SHAPES; oneShape++) this.consider(one, oneShape, other, otherShape);
    }
  }

  private consider(one: number, oneShape: Shape, other: number, otherShape: Shape): void {
    const { regression, codes, candidates } = this;
    if (!this.fits(one, other) || oneShape === Shape.None || (otherShape === Shape.None && one !== other)) return;
    if (this.waiting === candidates.length) this.chooseBest();
    regression.record.listJoin(this.waiting, one, codes[oneShape], other, codes[otherShape]);
    const candidate = candidates[this.waiting++];
    candidate.one = one;
    candidate.oneShape = oneShape;
    candidate.other = other;
    candidate.otherShape = otherShape;
  }

  /** Measures the waiting children against the best so far. */
  private chooseBest(): void {
    const { regression, candidates, waiting } = this;
    const { record } = regression;
    if (waiting > 0) record.measureJoins(waiting);
    for (let index = 0; index < waiting; index++) {
      const candidate = candidates[index];
      record.recall(index);
      const score = regression.scoreAt(
        Math.max(regression.noiseOf(candidate.one), regression.noiseOf(candidate.other)),
      );
      const merit = score / 2 - this.handicapOf(candidate);
      if (merit <= this.merit || record.squares < FEWEST_SQUARES) continue;
      Object.assign(this.best, candidate);
      this.merit = merit;
      this.score = score;
    }
    this.waiting = 0;
  }

  private conclude(): number {
    this.chooseBest();
    if (this.merit > -Infinity) this.logOdds = this.regression.oddsOf(this.score, this.handicap);
    return this.logOdds;
  }

  private handicapOf({ one, oneShape, other, otherShape }: Join): number {
    const { handicaps } = this.regression;
    const ofJoining = one === other ? JOIN_HANDICAP / 2 : handicaps[other] + JOIN_HANDICAP;
    return handicaps[one] + ofJoining + jumpOf(oneShape) + jumpOf(otherShape);
  }

  private parent(entrants: number): number {
    const { logOdds } = this.regression;
    let winner = this.random.below(logOdds.length);
    for (let entrant = 1; entrant < entrants; entrant++) {
      const rival = this.random.below(logOdds.length);
      if (logOdds[rival] > logOdds[winner]) winner = rival;
    }
    return winner;
  }
}

/** On a tie, the first. */
function placeOfHighest(values: Float64Array): number {
  let place = 0;
  let highest = values[0];
  for (let index = 1; index < values.length; index++) {
    if (!(values[index] > highest)) continue;
    place = index;
    highest = values[index];
  }
  return place;
}
