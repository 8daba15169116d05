export const TIME_IS_UP = Symbol('time is up');

/** What the promise gives, unless that takes longer. It may still be awaited afterwards. */
export async function within<Value>(promise: Promise<Value>, milliseconds: number): Promise<Value | typeof TIME_IS_UP> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeout = new Promise<typeof TIME_IS_UP>((resolve) => {
    timer = setTimeout(() => resolve(TIME_IS_UP), milliseconds);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}
