import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Bar } from '../../core/bar.js';
import { messageOf } from '../../core/errors.js';
import type { Forecaster } from '../../model/forecaster.js';
import { type QuoteInput, type QuoteSource, quoteSource } from '../../quotes/quote-source.js';
import type { RunState } from '../protocol.js';

/** Requests wait no longer than this for the model, plus one bar. */
const MILLISECONDS_PER_TURN = 16;

/** Feeds bars to a model at the pace that the page asks for. Bars that the model has had already are passed over. */
export class Runner {
  /** Bars a second; null for as fast as it goes. */
  speed: number | null = null;
  failure: string | undefined;
  readonly finalBar: number | undefined;
  private readonly list: readonly Bar[] | undefined;
  private readonly source: QuoteSource | undefined;
  private readonly knownUntil: number;
  private position = 0;
  private hasEnded = false;
  /** A bar that was read but not taken, because of a pause or a refusal. It comes next. */
  private held: Bar | undefined;
  private current: AbortController | undefined;
  private readonly delays = new Set<Promise<unknown>>();
  private loop = Promise.resolve();

  constructor(
    private readonly model: Forecaster,
    bars: QuoteInput,
  ) {
    this.knownUntil = model.lastTime ?? -Infinity;
    if (Array.isArray(bars)) {
      this.list = bars;
      while (this.position < bars.length && bars[this.position]?.time <= this.knownUntil) this.position++;
      this.finalBar = model.barCount + bars.length - this.position;
      this.hasEnded = this.position === bars.length;
    } else {
      this.source = quoteSource(bars);
    }
  }

  get state(): RunState {
    return this.hasEnded ? 'finished' : this.current ? 'running' : 'paused';
  }

  run(untilBar = Infinity): void {
    this.start(() => this.model.barCount >= untilBar, true);
  }

  /** One bar; or during warm-up, when there is nothing to see, all up to the first forecast. */
  step(): void {
    const { barCount } = this.model;
    this.start(() => this.model.barCount > barCount && this.model.latest.forecast !== undefined, false);
  }

  pause(): void {
    this.current?.abort();
    this.current = undefined;
  }

  /** Goes on to no further bar until the work is done. */
  waitFor<Result>(work: Promise<Result>): Promise<Result> {
    this.delays.add(work);
    return work.finally(() => this.delays.delete(work));
  }

  /** The source stays open: it belongs to whoever passed it in. */
  stop(): Promise<void> {
    this.pause();
    return this.loop;
  }

  private start(isDone: () => boolean, isPaced: boolean): void {
    this.pause();
    const controller = new AbortController();
    this.current = controller;
    this.failure = undefined;
    this.loop = this.loop
      .then(() => this.feed(isDone, isPaced, controller.signal))
      .catch((error) => {
        this.failure = messageOf(error);
      })
      .finally(() => {
        if (this.current === controller) this.current = undefined;
      });
  }

  private async feed(isDone: () => boolean, isPaced: boolean, signal: AbortSignal): Promise<void> {
    let due = performance.now();
    let turnEnds = due + MILLISECONDS_PER_TURN;
    while (!signal.aborted && !this.hasEnded && !isDone()) {
      if (this.delays.size > 0) {
        await Promise.allSettled(this.delays);
        continue;
      }
      const now = performance.now();
      const interval = isPaced && this.speed ? 1000 / this.speed : 0;
      // A change of speed acts at once, and time lost to a slow bar is not made up for in a rush.
      due = Math.min(Math.max(due, now - 2 * MILLISECONDS_PER_TURN), now + interval);
      if (now < due || now >= turnEnds) {
        await (now < due ? sleep(Math.min(due - now, 50)) : nextTurn());
        turnEnds = performance.now() + MILLISECONDS_PER_TURN;
        continue;
      }
      const bar = this.held ?? (this.list ? this.list[this.position++] : await this.source?.read(signal));
      this.held = bar;
      if (signal.aborted) return;
      if (bar === undefined && this.source) this.hasEnded = true;
      else if (this.take(bar as Bar)) due += interval;
    }
  }

  private take(bar: Bar): boolean {
    const { barCount } = this.model;
    const isKnown = this.source !== undefined && bar?.time <= this.knownUntil;
    let isRefused = false;
    try {
      if (!isKnown) this.model.step(bar);
      return !isKnown;
    } catch (error) {
      // A listener may throw after the bar was taken.
      isRefused = this.model.barCount === barCount;
      throw error;
    } finally {
      if (!isRefused) this.held = undefined;
      if (!isRefused && this.position === this.list?.length) this.hasEnded = true;
    }
  }
}
