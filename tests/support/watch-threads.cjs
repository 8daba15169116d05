// Loaded into every thread. It counts the tasks that workers finish, and can end one just before it finishes its 30th.
const { getEnvironmentData, isMainThread } = require('node:worker_threads');

if (!isMainThread) {
  const { tasks, death, finish = 'sub', onlyAt } = getEnvironmentData('watch');
  // On a busy machine a worker would give up looking for sums to help with, and sleep. So its clock runs slow.
  if (onlyAt !== undefined) {
    const now = performance.now.bind(performance);
    performance.now = () => now() / 1000;
  }
  const original = Atomics[finish];
  Atomics[finish] = (...args) => {
    const counts = onlyAt === undefined || args[0].byteOffset === onlyAt;
    if (counts && Atomics.add(tasks, 0, 1) === 30 && death) {
      if (death === 'throw') throw new Error('A worker failed.');
      process.exit(1);
    }
    return original(...args);
  };
}
