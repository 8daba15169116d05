import * as z from 'zod/mini';
import { count } from './state-schema.js';

const KEPT_NOTICES = 1000;

/** Something that happened during a run and is worth knowing, though it is no error. */
export interface Notice {
  /** The bar at which it was noticed. */
  readonly bar: number;
  /** That bar's time, in epoch milliseconds. */
  readonly time: number;
  /** A stable identifier, such as `MISSING_QUOTE`. */
  readonly code: string;
  /** What happened, in a sentence. */
  readonly message: string;
}

/** The latest notices of a run. */
export interface NoticeLogView {
  /** The last 1,000 notices, oldest first. */
  readonly notices: readonly Notice[];
  /** How many there have been, including those no longer kept. */
  readonly total: number;
}

export const noticeLogState = z.strictObject({
  total: count,
  notices: z
    .array(z.strictObject({ bar: count, time: z.number(), code: z.string(), message: z.string() }))
    .check(z.maxLength(KEPT_NOTICES)),
});

export class NoticeLog implements NoticeLogView {
  notices: Notice[] = [];
  total = 0;

  add({ bar, time, code, message }: Notice): void {
    if (this.notices.length === KEPT_NOTICES) this.notices.shift();
    this.notices.push({ bar, time, code, message });
    this.total++;
  }

  saveState(): z.infer<typeof noticeLogState> {
    return { total: this.total, notices: [...this.notices] };
  }

  loadState({ total, notices }: z.infer<typeof noticeLogState>): void {
    this.total = total;
    this.notices = [...notices];
  }
}
