import { clamp, pow } from '../core/portable-math.js';
import type { RandomStream } from '../core/random-stream.js';
import type { PopulationSettings } from './settings.js';

export function drawWealth(
  { distribution, amount, paretoIndex }: PopulationSettings['wealth'],
  random: RandomStream,
): number {
  if (distribution === 'equal') return amount;
  if (distribution === 'pareto') return amount * pow(random.uniform(), -1 / paretoIndex);
  // Maxwell-Boltzmann: the length of a normal vector in three dimensions, each with variance amount² / 3.
  const [x, y, z] = [random.normal(), random.normal(), random.normal()];
  return amount * Math.sqrt((x * x + y * y + z * z) / 3);
}

export function drawPosition(
  { distribution, mean, standardDeviation, min, max }: PopulationSettings['position'],
  random: RandomStream,
): number {
  if (distribution === 'equal') return mean;
  if (distribution === 'uniform') return min + (max - min) * random.uniform();
  return clamp(mean + standardDeviation * random.normal(), -1, 1);
}
