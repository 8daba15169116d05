import { sampleCorrelation } from 'simple-statistics';
import { type Bar, DAY, wallClock, weekdayOf } from '../../core/bar.js';
import type { Quotes } from '../quotes.js';
import { dayOf } from '../series/bar-period.js';
import { shareOf } from '../table/row.js';

const FEWEST_TELLING_DAYS = 30;
/** A correlation of so many standard errors is no chance. */
const PROOF = 4;

const shareOn = (weekday: number, bars: readonly Bar[]) =>
  shareOf(bars, (bar) => weekdayOf(wallClock(bar)) === weekday);

/** By day. Signs, so that no outlier decides. */
const movesOf = (bars: readonly Bar[]) =>
  bars.slice(1).map((bar, at) => [dayOf(wallClock(bar)), Math.sign(bar.close - bars[at].close)]);

/**
 * Local midnight in UTC may have lost its time of day. Such dates run from Sunday to Thursday, as some markets truly do.
 * But no market moves as the others will on the next day, so that is warned of.
 */
export function checkEarlyDates(securities: readonly Quotes[]): void {
  const daily = securities.filter(({ interval }) => interval?.milliseconds === DAY);
  const early = daily.filter(({ bars }) => shareOn(0, bars.slice(-100)) > 0.1 && shareOn(5, bars.slice(-100)) < 0.02);
  if (early.length === 0) return;
  const market = new Map<number, number>();
  for (const { bars } of daily.filter((one) => !early.includes(one)))
    for (const [day, move] of movesOf(bars)) market.set(day, (market.get(day) ?? 0) + move);
  for (const { bars, warnings } of early) {
    const moves = movesOf(bars).filter(([day]) => market.has(day + 1));
    if (moves.length < FEWEST_TELLING_DAYS) continue;
    const [own, next] = [moves.map(([, move]) => move), moves.map(([day]) => market.get(day + 1) ?? 0)];
    if (!(sampleCorrelation(own, next) * Math.sqrt(moves.length) > PROOF)) continue;
    const message =
      'The bars seem dated a day early, as local midnight is in UTC: they run from Sunday to Thursday, and move as the ' +
      "other securities do on the next day. That looks like skill. Add a day to the dates, or save them in the market's time zone.";
    warnings.push({ code: 'QUOTE_DAY_BEFORE', message, count: bars.length, lines: [] });
  }
}
