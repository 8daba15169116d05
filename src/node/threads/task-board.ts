import { Waiter } from './waiter.js';

const OPEN = 0;
const UNFINISHED = 1;
const GATE = 2;
const ABANDONED = 3;
const WORDS = 4;

/** A waiting thread looks up this often, in case the news that the executor is gone came just before it slept. */
const LONGEST_SLEEP_MS = 50;

/**
 * Hands numbered tasks to whichever threads ask. The model's thread posts a round of tasks, and posts the next only once
 * all are finished. So a thread may read what describes the round for as long as it holds a task, and at no other time.
 */
export class TaskBoard {
  private readonly waiter = new Waiter();

  constructor(readonly words = new Int32Array(new SharedArrayBuffer(WORDS * Int32Array.BYTES_PER_ELEMENT))) {}

  /** Whether the other threads have all ended. The tasks that they held will never be finished. */
  get isAbandoned(): boolean {
    return Atomics.load(this.words, ABANDONED) === 1;
  }

  /** Tasks are taken from `count` − 1 down to 0. */
  post(count: number): void {
    Atomics.store(this.words, GATE, 0);
    Atomics.store(this.words, UNFINISHED, count);
    Atomics.store(this.words, OPEN, count);
    Atomics.notify(this.words, OPEN);
  }

  /** A task's number, or −1 when none is open. */
  take(): number {
    for (;;) {
      const open = Atomics.load(this.words, OPEN);
      if (open === 0 || Atomics.compareExchange(this.words, OPEN, open, open - 1) === open) return open - 1;
    }
  }

  finish(): void {
    if (Atomics.sub(this.words, UNFINISHED, 1) === 1) Atomics.notify(this.words, UNFINISHED);
  }

  /** Lets on the tasks that wait for the round's first. */
  openGate(): void {
    Atomics.store(this.words, GATE, 1);
    Atomics.notify(this.words, GATE);
  }

  abandon(): void {
    Atomics.store(this.words, ABANDONED, 1);
  }

  awaitTasks(): void {
    this.waiter.wait(this.words, OPEN, 0, Infinity);
  }

  /** False if the board was abandoned first. */
  awaitGate(): boolean {
    return this.awaitValue(GATE, 1);
  }

  /** False if the board was abandoned first. */
  awaitAllFinished(): boolean {
    return this.awaitValue(UNFINISHED, 0);
  }

  private awaitValue(word: number, wanted: number): boolean {
    for (let value = Atomics.load(this.words, word); value !== wanted; value = Atomics.load(this.words, word)) {
      if (this.isAbandoned) return false;
      this.waiter.wait(this.words, word, value, LONGEST_SLEEP_MS);
    }
    return true;
  }
}
