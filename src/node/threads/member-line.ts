import { type Bar, MAX_CUSTOM_INPUTS } from '../../core/bar.js';
import { ENGINE_COLUMNS } from '../../forecast/engine-view.js';
import type { Quote } from '../../genome/inputs/market-tapes.js';
import { MutualHelp } from './mutual-help.js';
import { Waiter } from './waiter.js';

// The words.
const ASKED = 0;
const ANSWERED = 1;
const REQUEST = 2;
const IS_READY = 3;
const IS_CUT = 4;
const WORDS = 5;

// The numbers of a bar.
const CUSTOM_COUNT = 10;
const BAR_LENGTH = CUSTOM_COUNT + 1 + MAX_CUSTOM_INPUTS;

/** A sleeping thread looks up this often, in case the line has been cut. */
const LONGEST_SLEEP_MS = 50;

export enum Request {
  /** Step each guest through the bar. Each gives an answer of its own. */
  Step,
  /** Act on the message at the port. */
  Message,
}

/** The shared memory between an ensemble's thread and one worker. The first asks, and asks again only once all is answered. */
export class MemberLine {
  readonly buffer: SharedArrayBuffer;
  readonly help: MutualHelp;
  /** By member: its row of results. */
  readonly rows: Float64Array[];
  private readonly words: Int32Array;
  private readonly numbers: Float64Array;
  /** The requests that this side has seen, and the answers that they call for. Both wrap around. */
  private asked = 0;
  private due = 0;
  private readonly waiter = new Waiter(() => this.help.help());

  constructor(members: number, buffer?: SharedArrayBuffer, helpBuffer?: SharedArrayBuffer) {
    this.help = new MutualHelp(helpBuffer);
    const width = ENGINE_COLUMNS.length;
    this.buffer = buffer ?? new SharedArrayBuffer(8 * (WORDS + BAR_LENGTH + members * width));
    this.words = new Int32Array(this.buffer, 0, WORDS);
    this.numbers = new Float64Array(this.buffer, 8 * WORDS, BAR_LENGTH);
    const first = WORDS + BAR_LENGTH;
    this.rows = Array.from(
      { length: members },
      (_, row) => new Float64Array(this.buffer, 8 * (first + row * width), width),
    );
  }

  get isReady(): boolean {
    return Atomics.load(this.words, IS_READY) === 1;
  }

  /** Whether the worker has ended. */
  get isCut(): boolean {
    return Atomics.load(this.words, IS_CUT) === 1;
  }

  cut(): void {
    Atomics.store(this.words, IS_CUT, 1);
    this.help.abandon();
  }

  writeBar(bar: Bar, { open, high, low, close, volume, bid, ask }: Quote, volatility: number): void {
    const { time, utcOffset = 0, custom } = bar;
    this.numbers.set([time, utcOffset, open, high, low, close, volume, bid, ask, volatility, custom?.length ?? -1]);
    if (custom) this.numbers.set(custom, CUSTOM_COUNT + 1);
  }

  /** A copy of the bar that was written. */
  readBar(): { bar: Bar; volatility: number } {
    const { numbers } = this;
    const [time, utcOffset, open, high, low, close, volume, bid, ask, volatility, count] = numbers;
    const custom = count < 0 ? undefined : Array.from(numbers.subarray(CUSTOM_COUNT + 1, CUSTOM_COUNT + 1 + count));
    return { bar: { time, utcOffset, open, high, low, close, volume, bid, ask, custom }, volatility };
  }

  ask(request: Request, answers: number): void {
    this.due = (this.due + answers) | 0;
    Atomics.store(this.words, REQUEST, request);
    Atomics.add(this.words, ASKED, 1);
    Atomics.notify(this.words, ASKED);
  }

  /** Waits for all answers but the last so many. False if the line was cut first. */
  awaitAnswers(except = 0): boolean {
    return this.awaitCount(ANSWERED, (this.due - except) | 0, LONGEST_SLEEP_MS);
  }

  awaitRequest(): Request {
    Atomics.store(this.words, IS_READY, 1);
    this.asked = (this.asked + 1) | 0;
    this.awaitCount(ASKED, this.asked, Infinity);
    return Atomics.load(this.words, REQUEST);
  }

  answer(): void {
    Atomics.add(this.words, ANSWERED, 1);
    Atomics.notify(this.words, ANSWERED);
  }

  private awaitCount(word: number, wanted: number, sleep: number): boolean {
    for (;;) {
      const count = Atomics.load(this.words, word);
      if (((count - wanted) | 0) >= 0) return true;
      if (this.isCut) return false;
      this.waiter.wait(this.words, word, count, sleep);
    }
  }
}
