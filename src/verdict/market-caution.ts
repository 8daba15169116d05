import { mean, rootMeanSquare } from 'simple-statistics';
import { percent, signedPercent } from '../core/number-format.js';
import { clamp } from '../core/portable-math.js';
import { once } from './backtest.js';
import { perBar, returnAt, shareOfBars } from './sample.js';
import { tickOf } from './tick-of.js';
import type { Caution, VerdictView } from './verdict.js';

const FEWEST_BARS = 20;
const RECENT_BARS = 100;
/** Of all bars, and of the recent ones. With 2,000 agents the auction trades in more than nine of ten. */
const LEAST_TRADED = { overall: 0.75, recently: 0.5 };
const MOST_STRAYED = 0.1;
const ENOUGH_AGENTS = 2000;

/** The virtual market's tick, as a fraction of the price at a bar. It is found only if it is asked for. */
export function marketTicks({ columns, auction, lastBar }: VerdictView, firstBar: number): (bar: number) => number {
  const tick = once(() =>
    typeof auction?.tickSize === 'number'
      ? auction.tickSize
      : tickOf(perBar(firstBar, lastBar, (bar) => columns.close.at(bar))),
  );
  return (bar) => tick() / columns.close.at(bar);
}

/** Whether a bar's forecast is no plausible next close: a tenth away, or less or more as the security moves. */
function strayings(view: VerdictView, firstBar: number): (bar: number) => boolean {
  const { close, forecast } = view.columns;
  const moves = perBar(view.firstBar + 1, view.lastBar, (bar) => returnAt(close, bar));
  const usual = moves.length > 0 ? rootMeanSquare(moves) : 0;
  const limit = usual > 0 ? clamp(0.1, 3 * usual, 8 * usual) : 0.1;
  const tickAt = marketTicks(view, firstBar);
  return (bar) => {
    const distance = Math.abs(forecast.at(bar) / close.at(bar) - 1);
    return distance > limit && distance > 2 * tickAt(bar);
  };
}

function stallOf({ auction, lastBar }: VerdictView, firstBar: number): string | undefined {
  if (!auction || lastBar - firstBar < FEWEST_BARS) return undefined;
  const tradedSince = (from: number) =>
    mean(auction.volumes.map((volume) => shareOfBars(from, lastBar, (bar) => volume.at(bar) > 0)));
  const overall = tradedSince(firstBar);
  if (overall < LEAST_TRADED.overall) return `stalled: it traded in only ${percent(overall, 0)} of the bars`;
  const recently = tradedSince(Math.max(firstBar, lastBar - RECENT_BARS + 1));
  if (recently >= LEAST_TRADED.recently) return undefined;
  return `stalled: it traded in only ${percent(recently, 0)} of the last ${RECENT_BARS} bars`;
}

function strayOf(view: VerdictView, firstBar: number): string | undefined {
  const { columns, lastBar } = view;
  const hasStrayed = strayings(view, firstBar);
  if (hasStrayed(lastBar)) {
    const change = signedPercent(columns.forecast.at(lastBar) / columns.close.at(lastBar) - 1);
    return `strayed: its price is ${change} from the close, which is no forecast`;
  }
  const share = shareOfBars(firstBar, lastBar, hasStrayed);
  if (share <= MOST_STRAYED || lastBar - firstBar + 1 < FEWEST_BARS) return undefined;
  return `strayed: in ${percent(share, 0)} of the bars its price was too far from the close to be a forecast`;
}

/** Where the forecast is a price of the virtual market: whether that market has worked, from `fromBar` on. */
export function marketCaution(view: VerdictView, fromBar = 1): Caution | undefined {
  if (!view.auction || !view.trading.modelStart) return undefined;
  const firstBar = Math.max(fromBar, view.firstBar, view.trading.modelStart.bar);
  const faults = [stallOf(view, firstBar), strayOf(view, firstBar)].filter(Boolean);
  if (faults.length === 0) return undefined;
  const agents = view.auction.agents < ENOUGH_AGENTS ? `${ENOUGH_AGENTS} or more agents` : 'more agents';
  return {
    code: 'MARKET_STALLED',
    message: `The virtual market has ${faults.join('. It has ')}. Make a new model with ${agents} (population.size), or with the preset "trader", whose forecast is not the market's price.`,
  };
}

/** The same of the latest bars alone, which is cheap enough to ask after each. */
export function recentMarketCaution(view: VerdictView): Caution | undefined {
  return marketCaution({ ...view, firstBar: Math.max(view.firstBar, view.lastBar - RECENT_BARS + 1) });
}
