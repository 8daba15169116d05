import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';
import { onTestFinished, vi } from 'vitest';

/** Until the test ends, or the returned function is called. */
function replace(owner, name, replacement) {
  const original = owner[name];
  const spy = vi.spyOn(owner, name).mockImplementation((...args) => replacement(original, ...args));
  syncBuiltinESMExports();
  const restore = () => {
    spy.mockRestore();
    syncBuiltinESMExports();
  };
  onTestFinished(restore);
  return restore;
}

/** Makes a function of `fs`, or else of `fs.promises`, fail with a system's code for the arguments that `when` picks. */
export function failWith(code, name, when = (..._) => true) {
  const isSync = name.endsWith('Sync');
  return replace(isSync ? fs : fs.promises, name, (original, ...args) => {
    if (!when(...args)) return original(...args);
    const error = Object.assign(new Error(`${code}: ${name}`), { code, syscall: name });
    if (isSync) throw error;
    return Promise.reject(error);
  });
}

/** Lets the pauses between tries pass at once, and gives the list of their milliseconds. */
export function skipPauses() {
  const pauses = [];
  replace(timers, 'setTimeout', async (_, milliseconds) => void pauses.push(milliseconds));
  return pauses;
}
