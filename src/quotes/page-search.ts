import { type Bar, DAY, formatWallTime, MINUTE } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';

/** No exchange's window is shorter than so many candles, so a shorter silence hides nothing. */
const SHORTEST_WINDOW = 50;
/** Once each time has been tried, one round in so many tries again. */
const ROUNDS_FOR_A_PROBE = 4;
/** Longer than any market is shut. */
const LONGEST_HOLIDAY = 10 * DAY;

/**
 * Asks for pages. Many exchanges answer with a fixed window of time after `since`. Before a listing, or in a long halt,
 * that is empty however often it is asked for, so during a silence this also looks further ahead.
 */
export class PageSearch {
  /** Whether there are times that it has yet to try, so that the next round should not wait. */
  isSearching = false;
  private hasHadBars = false;
  private silentRounds = 0;
  /** How far a search through a gap has got, in case it is broken off. */
  private searchedUntil = -Infinity;
  /** The first bar after the last gap that was crossed. */
  private gapEnd = -Infinity;

  /** `fetchBars` gives a page, oldest first. */
  constructor(private readonly fetchBars: (since: number | undefined) => Promise<Bar[]>) {}

  /** The page from `since` on. If that has nothing after `newest`, it is followed by the next bars that were found. */
  async next(since: number | undefined, newest: number, step: number | undefined, idle: AbortSignal): Promise<Bar[]> {
    const hasNews = (bars: readonly Bar[]) => bars.some(({ time }) => time > newest);
    const probes = since === undefined ? [] : probeTimes(newest, SHORTEST_WINDOW * (step ?? MINUTE));
    const round = this.silentRounds - 1;
    const probe = probes[round < probes.length ? round : (round / ROUNDS_FOR_A_PROBE) % probes.length];
    // The probe goes first, or a market that opens between the two requests would look like a gap.
    const ahead = probe === undefined ? [] : await this.fetchBars(probe);
    if (hasNews(ahead) && ahead[0].time <= newest) return this.found(ahead);
    const page = idle.aborted ? [] : await this.fetchBars(since && Math.max(since, this.gapEnd));
    if (hasNews(page)) return this.found(page);
    if (hasNews(ahead)) {
      // A window is at least as long as the one just seen, so steps of that length pass over no bar.
      const window = Math.max(ahead[ahead.length - 1].time - probe, probes[0] - newest);
      let next: Bar[] = [];
      for (let from = Math.max(this.searchedUntil, newest + 1); !hasNews(next); from += window) {
        if (idle.aborted) return [];
        this.searchedUntil = from;
        next = from < probe ? await this.fetchBars(from) : ahead;
      }
      next = next.filter(({ time }) => time > newest);
      this.gapEnd = next[0].time;
      return this.found([...page, ...next]);
    }
    this.hasHadBars ||= page.length > 0;
    this.silentRounds++;
    this.isSearching = round >= 0 && round + 1 < probes.length;
    if (this.hasHadBars || round < probes.length || since === undefined || Date.now() - since < LONGEST_HOLIDAY)
      return page;
    const message = `Every page from ${formatWallTime(since)} to now is empty. Check the symbol and the size of its bars.`;
    throw new AdaptiveMarketError('QUOTE_NO_BARS', message);
  }

  /** Whether the pages go back as far as this time. One may start later only because the market was shut. */
  async reaches(time: number): Promise<boolean> {
    for (const since of [time - 1, time - LONGEST_HOLIDAY])
      if ((await this.fetchBars(since))[0]?.time <= time) return true;
    return false;
  }

  private found(page: Bar[]): Bar[] {
    Object.assign(this, { isSearching: false, hasHadBars: true, silentRounds: 0 });
    return page;
  }
}

/** Times at doubling distances from the newest candle, and then at halving ones from the present. */
function probeTimes(newest: number, window: number): number[] {
  const now = Date.now();
  const distances: number[] = [];
  for (let distance = window; newest + distance < now; distance *= 2) distances.push(distance);
  return [...distances.map((distance) => newest + distance), ...distances.reverse().map((distance) => now - distance)];
}
