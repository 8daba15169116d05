// Preloaded into a process, which then kills itself at its nth change to the disk. A write is cut off halfway.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

let remaining = Number(process.env.KILL_AT_WRITE);
const { writeSync } = fs;
const writeHalf = (descriptor, bytes) => writeSync(descriptor, bytes.subarray(0, bytes.length >> 1));

function count(owner, name, lastAct) {
  const original = owner[name];
  owner[name] = function (...args) {
    if (--remaining === 0) {
      lastAct?.(this, ...args);
      process.kill(process.pid, 'SIGKILL');
    }
    return original.apply(this, args);
  };
}

const handle = await fs.promises.open(process.execPath);
const fileHandle = Object.getPrototypeOf(handle);
await handle.close();

count(fs, 'writeFileSync', (_, descriptor, bytes) => writeHalf(descriptor, bytes));
count(fileHandle, 'write', (file, bytes) => writeHalf(file.fd, bytes));
count(fileHandle, 'sync');
for (const name of ['fsyncSync', 'renameSync', 'truncateSync']) count(fs, name);
for (const name of ['rename', 'rm']) count(fs.promises, name);
syncBuiltinESMExports();
