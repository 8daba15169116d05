import { messageOf } from '../../core/errors.js';
import type { Query, Reply } from '../protocol.js';
import { Recent } from './recent.js';

const KEPT_ANSWERS = 256;
/** The shares of a moving model's time that quick and slow answers may take. */
const TIME_SHARE = { quick: 0.05, slow: 0.03 };
/** An answer that takes longer than this many milliseconds is kept from holding up the others. */
const SLOW = 25;
/** A model whose last change was this many milliseconds ago is at rest, and has time for every quick answer. */
const REST = 60;

interface Entry {
  revision: string;
  stamp: number;
  /** The reply, as JSON. */
  text: string;
  renewedAt: number;
  /** The milliseconds that it last took. */
  took: number;
  /** The lesser of its last two times, so that one hiccup does not make it count as slow. */
  cost: number;
  /** While its next answer is being worked out elsewhere. */
  pending?: Promise<void>;
}

/**
 * Keeps answers, and decides when they are worked out again. A new question is answered at once. While the model
 * moves, old answers are renewed only within a share of its time, however many tabs ask and however often: the quick
 * ones together, so that charts agree, and each slow one at its own pace.
 */
export class AnswerCache {
  private readonly entries = new Recent<Entry>(KEPT_ANSWERS);
  /** Stamps start from the clock, so that a page never takes another server's for its own. */
  private stamps = Date.now();
  private revision = '';
  private changedAt = -Infinity;
  private quickDue = 0;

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
    const stale = items.filter(({ entry }) => entry.revision !== revision && !entry.pending);
    const quick = stale.filter(({ entry }) => entry.cost <= SLOW);
    const slow = stale.filter(({ entry }) => entry.cost > SLOW);

    if (quick.length > 0 && (start >= this.quickDue || isPaused || stillFor >= REST)) {
      for (const item of quick) item.entry = this.renew(item.key, item.query);
      this.quickDue = start + quick.reduce((sum, { entry }) => sum + Math.min(entry.took, SLOW), 0) / TIME_SHARE.quick;
    }
    // At rest a slow answer waits twice as long as it takes, so that stepping bar by bar stays quick.
    const due = slow.find(
      ({ entry: { renewedAt, cost } }) =>
        stillFor >= 2 * cost || (!isPaused && start >= renewedAt + (slow.length * cost) / TIME_SHARE.slow),
    );
    if (due) due.entry = this.renew(due.key, due.query);
    return {
      replies: items.map(({ entry, stamp }) => (entry.stamp === stamp ? `{"stamp":${stamp}}` : entry.text)),
      isBehind: items.some(({ entry }) => entry.revision !== revision),
      pending: items.flatMap(({ entry }) => entry.pending ?? []),
    };
  }

  private renew(key: string, query: Query): Entry {
    const { revision } = this;
    const start = this.now();
    const former = this.entries.get(key);
    const keep = (reply: Omit<Reply, 'stamp'>): Entry => {
      const stamp = ++this.stamps;
      const text = JSON.stringify({ stamp, revision, ...reply });
      const took = this.now() - start;
      // A chart's first answer reads all of its past, and later ones only the bars that are new.
      const before = former?.took ?? (query.type === 'chart' ? 0 : took);
      const entry = { revision, stamp, text, renewedAt: start, took, cost: Math.min(took, before) };
      this.entries.set(key, entry);
      return entry;
    };
    const keepProblem = (error: unknown) => keep({ problem: messageOf(error) });
    try {
      const answer = this.compute(query);
      if (!(answer instanceof Promise)) return keep({ answer });
      // Until then, the former answer stands, or none.
      const entry = former ?? Object.assign(keep({}), { revision: '' });
      entry.pending = answer.then((late) => void keep({ answer: late })).catch((error) => void keepProblem(error));
      return entry;
    } catch (error) {
      return keepProblem(error);
    }
  }
}
