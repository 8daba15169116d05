import { expect, it } from 'vitest';
import { Portfolio } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { times } from '../support/engine.js';

it('gives a newcomer the leads that it would have had from the start, across holidays too', () => {
  const [a, b, newcomer] = times(3, (index) =>
    dailyBars(400, { seed: index + 1 }).filter((_, day) => day % (7 + index) !== 3),
  );
  const stepAll = (bySymbol) => {
    const portfolio = new Portfolio(Object.keys(bySymbol), { seed: 1, warmUpBars: 1000 });
    for (const { time } of dailyBars(400)) {
      const entries = Object.entries(bySymbol).map(([symbol, bars]) => [symbol, bars.find((bar) => bar.time === time)]);
      portfolio.step(Object.fromEntries(entries));
    }
    return portfolio;
  };
  const portfolio = stepAll({ a, b });
  portfolio.add('newcomer', newcomer);
  const security = portfolio.cycle.securityOf('newcomer');

  const { leads } = stepAll({ a, b, newcomer }).cycle.securityOf('newcomer').inputs;
  expect(times(250, (lag) => security.inputs.leads.at(lag + 1))).toEqual(
    times(250, (lag) => expect.closeTo(leads.at(lag + 1), 12)),
  );
  expect(leads.at(1)).not.toBe(0);
});
