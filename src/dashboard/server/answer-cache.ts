import { messageOf } from '../../core/errors.js';
import type { Query } from '../protocol.js';
import { Recent } from './recent.js';

const KEPT_ANSWERS = 256;
/** The share of a moving model's time that each of the two lanes may take. */
const TIME_SHARE = 0.04;
/** An answer that takes longer than this many milliseconds is kept from holding up the others. */
const SLOW = 25;
/** A model whose last change was this many milliseconds ago is at rest, and has time for every quick answer. */
const REST = 60;

interface Entry {
  revision: string;
  stamp: number;
  /** The reply, as JSON. */
  text: string;
  /** In milliseconds. */
  cost: number;
}

/**
 * Keeps answers, and decides when they are worked out again. A new question is answered at once. While the model
 * moves, old answers are renewed only within a share of its time, however many tabs ask and however often: the quick
 * ones together, so that charts agree, and the slow ones in turn.
 */
export class AnswerCache {
  private readonly entries = new Recent<Entry>(KEPT_ANSWERS);
  /** Stamps start from the clock, so that a page never takes another server's for its own. */
  private stamps = Date.now();
  private revision = '';
  private changedAt = -Infinity;
  private quickDue = 0;
  private slowDue = 0;

  constructor(
    private readonly compute: (query: Query) => unknown,
    private readonly now = () => performance.now(),
  ) {}

  /** `revision` differs whenever the model does. `isPaused` says that it is known not to be moving. */
  reply(asked: readonly { query: Query; stamp?: number }[], revision: string, isPaused: boolean) {
    const start = this.now();
    if (revision !== this.revision) [this.revision, this.changedAt] = [revision, start];
    const stillFor = start - this.changedAt;
    const items = asked.map(({ query, stamp }) => {
      const key = JSON.stringify(query);
      return { query, stamp, key, entry: this.entries.get(key) ?? this.renew(key, query) };
    });
    const stale = items.filter(({ entry }) => entry.revision !== revision);
    const quick = stale.filter(({ entry }) => entry.cost <= SLOW);
    const [slow] = stale
      .filter(({ entry }) => entry.cost > SLOW)
      .sort((one, other) => one.entry.stamp - other.entry.stamp);

    if (quick.length > 0 && (start >= this.quickDue || isPaused || stillFor >= REST)) {
      for (const item of quick) item.entry = this.renew(item.key, item.query);
      this.quickDue = start + quick.reduce((sum, { entry }) => sum + Math.min(entry.cost, SLOW), 0) / TIME_SHARE;
    }
    // At rest a slow answer waits as long as it takes, so that stepping bar by bar stays quick.
    if (slow && ((start >= this.slowDue && !isPaused) || stillFor >= Math.max(REST, slow.entry.cost))) {
      slow.entry = this.renew(slow.key, slow.query);
    }
    return {
      replies: items.map(({ entry, stamp }) => (entry.stamp === stamp ? `{"stamp":${stamp}}` : entry.text)),
      isBehind: items.some(({ entry }) => entry.revision !== revision),
    };
  }

  private renew(key: string, query: Query): Entry {
    const start = this.now();
    const stamp = ++this.stamps;
    let text: string;
    try {
      text = JSON.stringify({ stamp, answer: this.compute(query) });
    } catch (error) {
      text = JSON.stringify({ stamp, problem: messageOf(error) });
    }
    const entry = { revision: this.revision, stamp, text, cost: this.now() - start };
    if (entry.cost > SLOW) this.slowDue = Math.max(this.slowDue, start + entry.cost / TIME_SHARE);
    this.entries.set(key, entry);
    return entry;
  }
}
