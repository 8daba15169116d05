import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../core/errors.js';
import { float64Array, handedOver, int32Array } from '../core/state-schema.js';
import type { GenomeGraph } from '../genome/genome-graph.js';
import { loadGenomes, storedGenomes, storeGenomes } from '../genome/genome-store.js';
import { REAL_COLUMNS, WEALTH_ROWS, WHOLE_COLUMNS, wealthRow } from './agent-columns.js';
import type { Population } from './population.js';

export const populationState = z.strictObject({
  amounts: z.record(z.enum(REAL_COLUMNS), float64Array),
  counts: z.record(z.enum(WHOLE_COLUMNS), int32Array),
  genomes: storedGenomes,
  /** Bar by bar from the newest, 252 at most: the smoothed wealth of each agent that was alive then, by slot. */
  smoothedWealth: float64Array,
});
type PopulationState = z.infer<typeof populationState>;

function livedEntries(population: Population): number {
  let entries = 0;
  for (let slot = 0; slot < population.size; slot++) entries += Math.min(WEALTH_ROWS, population.age(slot) + 1);
  return entries;
}

/** Copies between the ring and its packed form. Most agents are young, so most of the ring is not worth storing. */
function transferWealth(population: Population, packed: Float64Array, direction: 'pack' | 'unpack'): void {
  const { bar, size } = population;
  const { smoothedWealth, birthBar } = population.columns;
  const alive = new Int32Array(size).map((_, slot) => slot);
  for (let barsAgo = 0, count = size, at = 0; barsAgo < WEALTH_ROWS && count > 0; barsAgo++) {
    const row = wealthRow(bar - barsAgo, size);
    let older = 0;
    for (let index = 0; index < count; index++, at++) {
      const slot = alive[index];
      if (direction === 'pack') packed[at] = smoothedWealth[row + slot];
      else smoothedWealth[row + slot] = packed[at];
      alive[older] = slot;
      older += Number(birthBar[slot] < bar - barsAgo);
    }
    count = older;
  }
}

export function savePopulation(population: Population, graph: GenomeGraph): PopulationState {
  const { columns } = population;
  const pick = <Name extends keyof typeof columns>(names: readonly Name[]) =>
    Object.fromEntries(names.map((name) => [name, columns[name].slice()])) as Pick<typeof columns, Name>;
  const smoothedWealth = new Float64Array(livedEntries(population));
  transferWealth(population, smoothedWealth, 'pack');
  handedOver.add(smoothedWealth);
  return {
    amounts: pick(REAL_COLUMNS),
    counts: pick(WHOLE_COLUMNS),
    genomes: storeGenomes(graph, columns.genome),
    smoothedWealth,
  };
}

export function loadPopulation(population: Population, graph: GenomeGraph, state: PopulationState): void {
  const { columns, size, bar } = population;
  const damaged = () =>
    new AdaptiveMarketError(
      'SNAPSHOT_DAMAGED',
      'The saved agents do not fit the saved settings. Use another copy of the model.',
    );
  const saved = { ...state.amounts, ...state.counts };
  if ([...Object.values(saved), state.genomes.roots].some(({ length }) => length !== size)) throw damaged();
  if (saved.birthBar.some((birth) => birth < 1 || birth > bar)) throw damaged();
  for (const name of [...REAL_COLUMNS, ...WHOLE_COLUMNS]) columns[name].set(saved[name]);
  if (state.smoothedWealth.length !== livedEntries(population)) throw damaged();
  columns.genome.set(loadGenomes(graph, state.genomes));
  transferWealth(population, state.smoothedWealth, 'unpack');
}
