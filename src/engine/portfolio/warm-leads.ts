import { log } from '../../core/portable-math.js';
import type { PortfolioRecord } from '../../forecast/portfolio-record.js';
import type { Security } from './security.js';

/** Gives a newcomer the leads that it would have had over its past bars, had it been in the portfolio then. */
export function warmLeads({ symbol, inputs, pastTimes }: Security, record: PortfolioRecord): void {
  const times = pastTimes.splice(0);
  if (times.length < 2) return;
  const { firstBar, lastBar } = record.history;
  const { time } = record.columns;
  const others = new Map(times.map((one) => [one, { sum: 0, count: 0 }]));
  let from = lastBar;
  while (from > firstBar && time.at(from) > times[0]) from--;
  for (const [other, { close }] of record.securities) {
    if (other === symbol) continue;
    let bar = from;
    while (bar > firstBar && Number.isNaN(close.at(bar))) bar--;
    for (let before = close.at(bar++); bar <= lastBar; bar++) {
      const moves = others.get(time.at(bar));
      const move = log(close.at(bar) / before);
      before = close.at(bar) || before;
      if (!moves || Number.isNaN(move)) continue;
      moves.sum += move;
      moves.count++;
    }
  }
  for (const [index, one] of times.entries()) {
    const own = inputs.real.logReturns.at(times.length - index);
    const { sum, count } = others.get(one) as { sum: number; count: number };
    inputs.leads.push(own - (sum + own) / (count + 1));
  }
}
