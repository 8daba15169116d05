import { mean, rootMeanSquare } from 'simple-statistics';
import { percent, signedPercent } from '../core/number-format.js';
import { clamp } from '../core/portable-math.js';
import { tickOf } from './observe-spread.js';
import { perBar, returnAt } from './sample.js';
import type { Caution, VerdictView } from './verdict.js';

const FEWEST_BARS = 20;
const RECENT_BARS = 100;
/** Of all bars, and of the recent ones. With 2,000 agents the auction trades in more than nine of ten. */
const LEAST_TRADED = { overall: 0.75, recently: 0.5 };
const MOST_STRAYED = 0.1;
const ENOUGH_AGENTS = 2000;

/** The virtual market's tick, as a fraction of the price at each bar. */
export function marketTicks({ columns, auction, lastBar }: VerdictView, firstBar: number): number[] {
  const closes = perBar(firstBar, lastBar, (bar) => columns.close.at(bar));
  const tick = typeof auction?.tickSize === 'number' ? auction.tickSize : tickOf(closes);
  return closes.map((close) => tick / close);
}

/** For each bar, whether the forecast is no plausible next close: a tenth away, or less or more as the security moves. */
function strayings(view: VerdictView, firstBar: number): boolean[] {
  const { close, forecast } = view.columns;
  const moves = perBar(view.firstBar + 1, view.lastBar, (bar) => returnAt(close, bar));
  const usual = moves.length > 0 ? rootMeanSquare(moves) : 0;
  const limit = usual > 0 ? clamp(0.1, 3 * usual, 8 * usual) : 0.1;
  return marketTicks(view, firstBar).map((tick, index) => {
    const bar = firstBar + index;
    return Math.abs(forecast.at(bar) / close.at(bar) - 1) > Math.max(limit, 2 * tick);
  });
}

function stallOf({ auction, lastBar }: VerdictView, firstBar: number): string | undefined {
  if (!auction || lastBar - firstBar < FEWEST_BARS) return undefined;
  const tradedSince = (from: number) =>
    mean(auction.volumes.map((volume) => mean(perBar(from, lastBar, (bar) => (volume.at(bar) > 0 ? 1 : 0)))));
  const overall = tradedSince(firstBar);
  if (overall < LEAST_TRADED.overall) return `stalled: it traded in only ${percent(overall, 0)} of the bars`;
  const recently = tradedSince(Math.max(firstBar, lastBar - RECENT_BARS + 1));
  if (recently >= LEAST_TRADED.recently) return undefined;
  return `stalled: it traded in only ${percent(recently, 0)} of the last ${RECENT_BARS} bars`;
}

function strayOf(view: VerdictView, firstBar: number): string | undefined {
  const { columns, lastBar } = view;
  const hasStrayed = strayings(view, firstBar);
  if (hasStrayed.at(-1)) {
    const change = signedPercent(columns.forecast.at(lastBar) / columns.close.at(lastBar) - 1);
    return `strayed: its price is ${change} from the close, which is no forecast`;
  }
  const share = mean(hasStrayed.map(Number));
  if (share <= MOST_STRAYED || hasStrayed.length < FEWEST_BARS) return undefined;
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
