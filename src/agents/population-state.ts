import * as z from 'zod/mini';
import { damaged } from '../core/errors.js';
import { scale } from '../core/rescaling.js';
import { float64Array, handedOver, int32Array } from '../core/state-schema.js';
import type { GenomeGraph } from '../genome/genome-graph.js';
import { loadGenomes, storedGenomes, storeGenomes } from '../genome/genome-store.js';
import { REAL_COLUMNS, WHOLE_COLUMNS } from './agent-columns.js';
import { PackedWealth, packedLength } from './packed-wealth.js';
import type { Population } from './population.js';

export const populationState = z.strictObject({
  amounts: z.record(z.enum(REAL_COLUMNS), float64Array),
  counts: z.record(z.enum(WHOLE_COLUMNS), int32Array),
  genomes: storedGenomes,
  /** Bar by bar from the newest, 252 at most: the smoothed wealth of each agent that was alive then, by slot. */
  smoothedWealth: float64Array,
});
type PopulationState = z.infer<typeof populationState>;

export function savePopulation(population: Population, graph: GenomeGraph): PopulationState {
  const { columns, bar } = population;
  const pick = <Name extends keyof typeof columns>(names: readonly Name[]) =>
    Object.fromEntries(names.map((name) => [name, columns[name]])) as Pick<typeof columns, Name>;
  const smoothedWealth = new Float64Array(packedLength(columns.birthBar, bar));
  population.unpackPast();
  new PackedWealth(smoothedWealth, columns.birthBar, bar).packFrom(columns.smoothedWealth);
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
  const misfit = () => damaged('its agents do not fit its settings');
  const saved = { ...state.amounts, ...state.counts };
  if ([...Object.values(saved), state.genomes.roots].some(({ length }) => length !== size)) throw misfit();
  if (saved.birthBar.some((birth) => birth < 1 || birth > bar)) throw misfit();
  for (const name of [...REAL_COLUMNS, ...WHOLE_COLUMNS]) columns[name].set(saved[name]);
  if (state.smoothedWealth.length !== packedLength(saved.birthBar, bar)) throw misfit();
  columns.genome.set(loadGenomes(graph, state.genomes));
  population.resume(new PackedWealth(state.smoothedWealth, saved.birthBar, bar));
}

/** `close` is in the new prices. As at a real split, one who holds whole shares is paid out the fraction. */
export function rescalePopulation(
  { amounts }: PopulationState,
  price: number,
  close: number,
  hasWholeShares: boolean,
): void {
  const { cash, shares, birthPrice } = amounts;
  scale(birthPrice, price);
  scale(shares, 1 / price);
  for (let slot = 0; hasWholeShares && slot < shares.length; slot++) {
    const whole = Math.trunc(shares[slot] * (1 + 1e-12));
    cash[slot] += (shares[slot] - whole) * close;
    shares[slot] = whole;
  }
}
