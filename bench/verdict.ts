/**
 * How often the verdict claims skill where there is none: the real model on 200 random walks, half of them with drift.
 * Usage: npx tsx bench/verdict.ts [preset] [population] [bars]
 */

import { type Bar, DAY } from '../src/core/bar.js';
import { RandomStream } from '../src/core/random-stream.js';
import { Model } from '../src/model/model.js';
import { report } from './support/report.js';

const WALKS = 200;
const LEVEL = 0.05;
const MOST_CLAIMS = 0.08;
const VOLATILITY = 0.01;
/** About 28% a year: enough for a caller who is always long to be right on 54% of the bars. */
const DRIFT = 0.001;

const [preset = 'classic', population = '100', length = '1300'] = process.argv.slice(2);

function randomWalk(seed: number, drift: number): Bar[] {
  const random = new RandomStream(seed, 'random walk');
  let close = 100;
  return Array.from({ length: Number(length) }, (_, index) => {
    const open = close;
    close *= Math.exp(drift + VOLATILITY * random.normal());
    const weekday = index + 2 * Math.floor(index / 5);
    return { time: Date.UTC(2000, 0, 3) + weekday * DAY, open, close };
  });
}

function verdictOn(seed: number, drift: number) {
  const model = new Model({
    seed,
    preset: preset as 'classic' | 'consensus' | 'trader' | 'investor',
    population: { size: Number(population) },
    simulator: { startBar: 300 },
  });
  for (const bar of randomWalk(seed, drift)) model.step(bar);
  return model.verdict({ level: LEVEL, resamples: 100 });
}

console.log(`${preset}, ${population} agents, ${length} bars a walk`);
const claims = [0, DRIFT].map((drift, half) => {
  const verdicts = Array.from({ length: WALKS / 2 }, (_, index) => verdictOn(1 + index + (half * WALKS) / 2, drift));
  const claimed = verdicts.filter(({ finding }) => finding === 'skill' || finding === 'fadedSkill').length;
  const untested = verdicts.filter(({ evidence }) => !(evidence?.horizon ?? evidence?.pesaranTimmermann)).length;
  const tally = `skill claimed on ${claimed} of ${verdicts.length} walks; ${untested} varied too little to test`;
  console.log(`${drift ? 'with' : 'without'} drift: ${tally}`);
  return claimed;
});
const share = (claims[0] + claims[1]) / WALKS;
report(`False claims: ${(100 * share).toFixed(1)}%`, `at most ${100 * MOST_CLAIMS}%`, share <= MOST_CLAIMS);
