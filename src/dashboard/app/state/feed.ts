import { useLayoutEffect, useState } from 'preact/hooks';
import { decimal } from '../../../report/figures/format.js';
import { LIMITS } from '../../layout-rules.js';
import type { Answers, Frame, Query, Reply, Status } from '../../protocol.js';
import { commandsDone, post } from './connection.js';
import { Store, useStore } from './store.js';

/** Milliseconds between frames. A model at full speed gets fewer, since drawing may compete with it for a core. */
const PACE = { moving: 100, racing: 300, still: 500, lost: 1500 };

export const status = new Store<Status>();
export const isConnected = new Store(true);

interface Watch {
  query: Query;
  reply?: Reply;
  listeners: Set<(reply: Reply) => void>;
}

const watches = new Map<string, Watch>();
let isWanted = false;
let endWait = () => {};

function askSoon(): void {
  isWanted = true;
  endWait();
}

/** Gives how long to wait before the next. */
async function fetchFrame(): Promise<number> {
  const asked = [...watches.values()].slice(0, LIMITS.queriesPerFrame);
  const queries = asked.map(({ query, reply }) => ({ query, stamp: reply?.stamp }));
  const frame: Frame = await (await post('frame', { queries, atOnce: true })).json();
  const hasMoved = frame.status.lastBar !== status.value?.lastBar;
  if (JSON.stringify(frame.status) !== JSON.stringify(status.value)) status.set(frame.status);
  for (const [index, reply] of frame.replies.entries()) {
    const watch = asked[index];
    if (reply.stamp === watch.reply?.stamp) continue;
    watch.reply = reply;
    for (const listener of watch.listeners) listener(reply);
  }
  const { state, speed } = frame.status;
  if (state === 'running') return speed === null ? PACE.racing : PACE.moving;
  if (!hasMoved && !frame.isBehind) return PACE.still;
  return state === 'watching' ? PACE.racing : PACE.moving;
}

async function keepFetching(): Promise<never> {
  for (;;) {
    // A hidden tab gets no animation frames, so it asks for nothing; a slow one asks only when it has drawn.
    await new Promise(requestAnimationFrame);
    isWanted = false;
    const pause = await fetchFrame().catch(() => PACE.lost);
    isConnected.set(pause !== PACE.lost);
    if (isWanted) continue;
    await new Promise<void>((resolve) => {
      endWait = resolve;
      setTimeout(resolve, pause);
    });
  }
}

/** Resolves once `status` has a value. */
export async function startFeed(): Promise<void> {
  await fetchFrame();
  commandsDone.subscribe(askSoon);
  keepFetching();
}

export interface Answered<Asked extends Query> {
  /** What the answer is to. After a change of query, the old answer stands until the new one comes. */
  query?: Asked;
  answer?: Answers[Asked['type']];
  problem?: string;
  /** That of the model when the answer was worked out. */
  revision?: string;
}

/** Keeps the answer to a query up to date for as long as the component is shown. */
export function useAnswer<Asked extends Query>(query: Asked | undefined): Answered<Asked> {
  const [answered, setAnswered] = useState<Answered<Asked>>({});
  const key = JSON.stringify(query);
  useLayoutEffect(() => {
    if (!query) return;
    const listener = ({ answer, problem, revision }: Reply) =>
      setAnswered({ query, answer, problem, revision } as Answered<Asked>);
    const watch: Watch = watches.get(key) ?? { query, listeners: new Set() };
    watches.set(key, watch);
    watch.listeners.add(listener);
    if (watch.reply) listener(watch.reply);
    else askSoon();
    return () => {
      watch.listeners.delete(listener);
      // The listener stays for a frame that is under way, so that a chart moves while it is being dragged.
      if (watch.listeners.size > 0) return;
      watches.delete(key);
      if (!watch.reply) watch.listeners.add(listener);
    };
  }, [key]);
  return answered;
}

/**
 * The verdict, which may take a while. One that is of an earlier bar comes with a remark that says so. One that is of other
 * settings, or had too few bars, is held back.
 */
export function useVerdict(): { verdict?: Answers['verdict']; lag?: string; problem?: string } {
  const { answer: verdict, revision = '', problem } = useAnswer({ type: 'verdict' });
  const present = useStore(status, (now) => now.revision);
  if (revision === present) return { verdict, problem };
  const [epoch, bar] = revision.split(' ');
  if (!verdict?.evidence || !present.startsWith(`${epoch} `)) return { problem };
  return { verdict, lag: `as of bar ${decimal(Number(bar), 0)}` };
}
