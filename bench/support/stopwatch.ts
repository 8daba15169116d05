/** Gives what reads the seconds since this call: by the clock, and of this process's own work, which a busy machine disturbs less. */
export function stopwatch() {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return { clock: (performance.now() - start) / 1000, processor: (user + system) / 1e6 };
  };
}

export async function secondsOf(work: () => Promise<unknown>) {
  const elapsed = stopwatch();
  await work();
  return elapsed();
}
