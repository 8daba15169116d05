import { Integers } from '../arrays';
import { graph, nodeAt } from '../genome/graph';
import { allocate } from '../host';
import { FETCHED_TOGETHER } from '../table';
import { Schedule } from './schedule';
import { renumberTerms, termAt, terms } from './terms';

// Terms take whatever numbers are free, so in time the values that a bar needs lie scattered among those that it does
// not. In a large population they then miss the cache. So the terms are now and then numbered anew, in the order in which
// the agents reach them.

/** Fewer terms than this fit the cache in any order. */
const FEWEST_LAID_OUT = 1 << 16;

/** By new number, the old one; and the other way round, with 0 for a term that has none yet. */
let order = changetype<Integers>(0);
let places = changetype<Integers>(0);
let room = 0;
let placed = 0;

export function resetLayout(): void {
  room = 0;
}

/** Once as many terms have been made as there are, which keeps the cost of laying out a small share of theirs. */
export function needsLayout(): bool {
  return terms.count >= FEWEST_LAID_OUT && terms.made >= terms.count;
}

/** First the agents' own terms, then breadth first all that those need, and last the rest. Only between passes. */
export function layOutTerms(schedule: Schedule, positions: Integers, limits: Integers, agents: i32): void {
  if (room < terms.capacity) {
    room = terms.capacity;
    order = changetype<Integers>(allocate(room, sizeof<i32>()));
    places = changetype<Integers>(allocate(room, sizeof<i32>()));
  }
  memory.fill(changetype<usize>(places), 0, terms.firstUnused * sizeof<i32>());
  placed = 0;
  for (let slot = 0; slot < agents; slot++) positions[slot] = place(positions[slot]);
  for (let slot = 0; slot < agents; slot++) limits[slot] = place(limits[slot]);
  placeArguments(1);
  const used = placed;
  for (let number = 1; number < graph.firstUnused; number++) nodeAt(number).term = place(nodeAt(number).term);
  placeArguments(used + 1);
  renumberTerms(order, places);
  schedule.rebuild(used);
}

/** Gives a term the next number unless it has one, and returns its number. "None" stays 0. @inline */
function place(number: i32): i32 {
  const isNew = i32(places[number] === 0) & i32(number !== 0);
  order[placed + 1] = number;
  placed += isNew;
  places[number] += placed & -isNew;
  return places[number];
}

function placeArguments(first: i32): void {
  for (let done = first; done <= placed; ) {
    const end = min(placed + 1, done + FETCHED_TOGETHER);
    terms.fetchAll(order, done, end);
    for (; done < end; done++) {
      const term = termAt(order[done]);
      place(term.child(0));
      place(term.child(1));
      place(term.child(2));
      place(term.child(3));
    }
  }
}
