import { Table } from '../table';
import { createCrossover } from './crossover';
import { createGenes } from './genes';
import { createGraph, Node } from './graph';
import { createMutation } from './mutation';
import { resetTaken } from './taken';

/** Gives the kernel an empty graph, in place of any other, and returns its address. Each gene must then be described. */
export function setUpGenomes(genes: i32, capacity: i32): Table<Node> {
  createGenes(genes);
  createCrossover();
  createMutation();
  resetTaken();
  return createGraph(capacity);
}
