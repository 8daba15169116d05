/** Waking a thread takes about as long as a member's bar, so one that waits keeps looking through even a long bar of the other. */
const LOOKING_MS = 3;
const LOOKS_PER_READING = 64;
const MOST_SKIPS = 255;

/**
 * One thread's waits for another. If looking keeps failing, the other most likely has no core of its own, and looking only
 * keeps it from this one. So each failure in a row doubles the waits that sleep at once.
 */
export class Waiter {
  private penalty = 0;
  private skips = 0;

  /** `chore` is done while it looks, and says whether there was any. */
  constructor(private readonly chore?: () => boolean) {}

  /** Returns once the word is no longer `value`, or after a sleep of at most so long. */
  wait(words: Int32Array, word: number, value: number, longestSleepMs: number): void {
    if (this.skips > 0) this.skips--;
    else if (this.seesChange(words, word, value)) {
      this.penalty >>= 1;
      return;
    } else {
      this.skips = this.penalty;
      this.penalty = Math.min(MOST_SKIPS, 2 * this.penalty + 1);
    }
    Atomics.wait(words, word, value, longestSleepMs);
  }

  /** A change that came while this thread was put aside does not count. */
  private seesChange(words: Int32Array, word: number, value: number): boolean {
    let end = performance.now() + LOOKING_MS;
    do {
      for (let look = 0; look < LOOKS_PER_READING; look++) {
        if (Atomics.load(words, word) !== value) return performance.now() < end;
        if (this.chore?.()) end = performance.now() + LOOKING_MS;
      }
    } while (performance.now() < end);
    return false;
  }
}
