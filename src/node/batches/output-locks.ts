import { AdaptiveMarketError } from '../../core/errors.js';
import { lockModel, type ModelLock } from '../files/model-lock.js';

function lock(path: string): Promise<ModelLock> {
  return lockModel(path).catch((cause: unknown) => {
    if (!(cause instanceof AdaptiveMarketError && cause.code === 'UPDATE_LOCKED')) throw cause;
    const message = `Another batch or update is writing ${path}. Wait for it to end, or choose another file.`;
    throw new AdaptiveMarketError('BATCH_LOCKED', message, { cause });
  });
}

/** Two batches that added to one export at once would each write over the other's rows. */
export async function withLocks<Result>(paths: readonly string[], work: () => Promise<Result>): Promise<Result> {
  const held: ModelLock[] = [];
  try {
    for (const path of paths) held.push(await lock(path));
    return await work();
  } finally {
    await Promise.all(held.map(({ release }) => release()));
  }
}
