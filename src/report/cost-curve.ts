import { fillsAtClose } from '../simulation/fill-loop.js';
import type { Contest } from '../verdict/contest.js';
import { yearsBetween } from '../verdict/periods.js';
import { growthOf } from '../verdict/sample.js';
import type { VerdictEvidence } from '../verdict/verdict.js';

const STEPS = 10;
/** The curve reaches at least so far, and goes on to each break-even spread below the most. */
const REACH = { least: 0.002, most: 0.05 };
const FREE = { fixedFee: 0, variableFee: 0, slippage: 0, costUnit: 'fraction' } as const;

/** What the same advice would have returned at each spread, as the only cost. Per year where the verdict's returns are. */
export function costCurve(contest: Contest, { breakEvenSpread, returnsPer, firstBar, lastBar }: VerdictEvidence) {
  const { spread, slippage, variableFee, costUnit, fill } = contest.settings;
  const price = costUnit === 'fraction' ? 1 : contest.view.columns.close.at(lastBar);
  // Slippage and fees are paid on the way in and on the way out, and a spread once in all.
  const simulated = (spread + 2 * slippage) / price + 2 * variableFee;
  const crossings = Object.values(breakEvenSpread).filter((at) => at !== null && at < REACH.most) as number[];
  const reach = Math.max(REACH.least, ...[simulated, ...crossings].map((at) => 1.3 * at));
  const periods = returnsPer === 'year' ? yearsBetween(contest.view, firstBar, lastBar) : 1;
  const rules = { ...FREE, fill: fillsAtClose(fill) ? 'close' : fill } as const;
  const pointsOf = (run: Contest['contenders']['model']) => {
    // Each point takes a pass over history, and what trades only once gives a straight line.
    const steps = run.transactions > 1 ? STEPS : 1;
    return Array.from({ length: steps + 1 }, (_, step) => {
      const spread = (reach * step) / steps;
      return { spread, return: Math.max(0, growthOf(contest.trade(run, { ...rules, spread }))) ** (1 / periods) - 1 };
    });
  };
  const { model, alwaysLong } = contest.contenders;
  return { simulated, reach, model: pointsOf(model), alwaysLong: pointsOf(alwaysLong) };
}
