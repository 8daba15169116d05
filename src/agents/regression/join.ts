import type { GenomeGraph } from '../../genome/genome-graph.js';
import { Form } from '../../genome/layout.js';
import { SHARP_CODE } from './layout.js';
import { FULL } from './track-record.js';

/** What a child takes of a parent's position. A step is the setting `population.positionStep`. */
export enum Shape {
  Plain,
  /** 1 while it is long, and otherwise −1. */
  Side,
  /** Like `Side`, but in proportion near 0, where noise decides the side. */
  Sharp,
  /** Nothing: the child is the other parent, reshaped. */
  None,
  /** These give 1 while they hold, and otherwise 0. */
  Long,
  NotLong,
  AboveStep,
  NotAboveMinusStep,
}
export const SHAPES = 8;

/** A child: the product of its two parents' positions, each in a shape. A parent may be joined with itself. */
export interface Join {
  one: number;
  oneShape: Shape;
  other: number;
  otherShape: Shape;
}

export const JOINING_GENES = ['side_pos', 'sharp_pos', '*_pos', '>_pos'];

/** The shape as assembly/track-record.ts takes it. */
export function shapeCode(shape: Shape, positionStep: number): number {
  const step = Math.round(positionStep * FULL);
  const code = (threshold: number, above: number, rest: number) =>
    (threshold & 255) | (above << 8) | ((rest & 255) << 16);
  if (shape === Shape.Plain) return 0;
  if (shape === Shape.Sharp) return SHARP_CODE;
  if (shape === Shape.None) return code(0, FULL, FULL);
  if (shape === Shape.Side) return code(0, FULL, -FULL);
  if (shape === Shape.Long) return code(0, FULL, 0);
  if (shape === Shape.NotLong) return code(0, 0, FULL);
  return shape === Shape.AboveStep ? code(step, FULL, 0) : code(-step, 0, FULL);
}

/** The child's genome, retained. It takes the first parent's limit. */
export function joinGenomes(graph: GenomeGraph, genomes: Int32Array, join: Join): number {
  const held: number[] = [];
  const node = (name: string, a = 0, b = 0, c = 0) => {
    held.push(graph.retain(graph.intern(graph.geneSet.numberOf(name) as number, a, b, c, 0)));
    return held[held.length - 1];
  };
  const position = (direction: string, leverage: string) => node('pos', node(direction), node(leverage));
  const part = (advice: number, index: number, choice: string): number =>
    graph.form(advice) === Form.Advice
      ? graph.argument(advice, index)
      : node(
          choice,
          graph.argument(advice, 0),
          part(graph.argument(advice, 1), index, choice),
          part(graph.argument(advice, 2), index, choice),
        );
  const [cash, full] = [position('Cash', 'FullLev'), position('Long', 'FullLev')];

  /** A Bool from `Long` on, and otherwise a Position. */
  const shaped = (slot: number, shape: Shape): number => {
    const value = part(genomes[slot], 0, 'if_pos');
    if (shape === Shape.Plain) return value;
    if (shape === Shape.Sharp) return node('sharp_pos', value);
    if (shape === Shape.None) return full;
    const isSide = graph.geneSet.names[graph.gene(value)] === 'side_pos';
    const threshold =
      shape < Shape.AboveStep ? cash : position(shape === Shape.AboveStep ? 'Long' : 'Short', 'LevUnit');
    const isAbove = isSide ? graph.argument(value, 0) : node('>_pos', value, threshold);
    if (shape === Shape.Side) return node('side_pos', isAbove);
    return shape === Shape.Long || shape === Shape.AboveStep ? isAbove : node('not', isAbove);
  };
  const [one, other] = [shaped(join.one, join.oneShape), shaped(join.other, join.otherShape)];
  const [isOneCondition, isOtherCondition] = [join.oneShape >= Shape.Long, join.otherShape >= Shape.Long];
  let joined: number;
  if (isOneCondition && isOtherCondition)
    joined = node('if_pos', one === other ? one : node('and', one, other), full, cash);
  else if (isOneCondition) joined = node('if_pos', one, other, cash);
  else if (isOtherCondition) joined = node('if_pos', other, one, cash);
  else if (one === full || other === full) joined = one === full ? other : one;
  else joined = node('*_pos', one, other);
  const child = graph.retain(node('advice', joined, part(genomes[join.one], 1, 'if_limit')));
  for (const made of held) graph.release(made);
  return child;
}
