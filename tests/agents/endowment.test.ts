import { expect, it } from 'vitest';
import { drawPosition, drawWealth } from '../../src/agents/endowment.js';
import { populationSettings } from '../../src/agents/settings.js';
import { RandomStream } from '../../src/core/random-stream.js';
import { deviation, mean, shareOf, times } from '../support/engine.js';

function sample(draw, group, chosen) {
  const settings = populationSettings.parse({ [group]: chosen })[group];
  const random = new RandomStream(1, 'endowment');
  return times(20_000, () => draw(settings, random));
}
const wealths = (chosen) => sample(drawWealth, 'wealth', chosen);
const positions = (chosen) => sample(drawPosition, 'position', chosen);
const expectNear = (value, expected) => expect(Math.abs(value - expected)).toBeLessThan(0.012);

it('gives everyone the same with the equal distributions', () => {
  expect(new Set(wealths({ amount: 500 }))).toEqual(new Set([500]));
  expect(new Set(positions({ mean: -0.3 }))).toEqual(new Set([-0.3]));
});

it('draws Pareto wealth, of which (minimum / x) ^ index lies above x', () => {
  const drawn = wealths({ distribution: 'pareto', amount: 1000, paretoIndex: 1.5 });
  expect(Math.min(...drawn)).toBeGreaterThanOrEqual(1000);
  for (const x of [1200, 2000, 10_000])
    expectNear(
      shareOf(drawn, (wealth) => wealth > x),
      (1000 / x) ** 1.5,
    );
});

it('draws Maxwell-Boltzmann wealth with the given root mean square', () => {
  const drawn = wealths({ distribution: 'maxwellBoltzmann', amount: 1000 }).map((wealth) => wealth / 1000);
  expect(Math.min(...drawn)).toBeGreaterThan(0);
  expectNear(Math.sqrt(mean(drawn.map((wealth) => wealth ** 2))), 1);
  expectNear(mean(drawn), Math.sqrt(8 / (3 * Math.PI)));
});

it('draws uniform positions over the range', () => {
  const drawn = positions({ distribution: 'uniform', min: -0.2, max: 0.6 });
  expect(drawn.every((position) => position >= -0.2 && position <= 0.6)).toBe(true);
  expectNear(mean(drawn), 0.2);
  expectNear(deviation(drawn), 0.8 / Math.sqrt(12));
});

it('draws Gaussian positions, cut to ±100%', () => {
  const narrow = positions({ distribution: 'gaussian', mean: 0.1, standardDeviation: 0.2 });
  expectNear(mean(narrow), 0.1);
  expectNear(deviation(narrow), 0.2);
  const wide = positions({ distribution: 'gaussian', standardDeviation: 1 });
  for (const end of [-1, 1])
    expectNear(
      shareOf(wide, (position) => position === end),
      0.1587,
    );
});
