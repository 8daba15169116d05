import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { dailyBars } from '../support/bars.js';
import { commandFolder, eventually, hasSignals, quoteText } from '../support/command.js';

function withQuotes() {
  const folder = commandFolder();
  folder.write('q.csv', quoteText(dailyBars(60)));
  return folder;
}

describe.runIf(hasSignals)('Ctrl-C', () => {
  it('ends a plug-in that never returns, the second time', async () => {
    const folder = withQuotes();
    folder.write(
      'stuck.cjs',
      `exports.series = [{ name: 'user.stuck', compute() {
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 500);
        require('node:fs').writeFileSync('stuck', '');
        for (;;);
      } }];`,
    );
    const { child, ended } = folder.start(
      'run q.csv --config small.json --plugin stuck.cjs --export e.csv --series user.stuck',
    );
    await eventually(() => expect(folder.list()).toContain('stuck'));
    child.kill('SIGINT');
    await sleep(700);
    expect([child.exitCode, child.signalCode]).toEqual([null, null]);
    child.kill('SIGINT');
    await ended;
    expect(folder.list()).not.toContain('e.csv');
  });

  it('that comes twice, as through npx, ends view in good order, which tells of its unsaved bars', async () => {
    const folder = withQuotes();
    const running = folder.start('view q.csv --config small.json --save q.model');
    await eventually(() => expect(running.stdout).toContain('http'));
    running.child.kill('SIGINT');
    await sleep(2);
    running.child.kill('SIGINT');
    await running.ended;
    expect(running.stderr).toMatch(/Bars 1 to \d+ were not saved/);
    expect(folder.list()).toEqual(['q.csv', 'small.json']);
  });
});

it('spells out the escape codes of words, file names and plug-ins', () => {
  const { run, write } = withQuotes();
  const ESCAPES = '\u001b[2J\u009b2J\r\u202e';
  write('loud.cjs', `exports.series = [{ name: 'user.loud', description: ${JSON.stringify(ESCAPES)}, compute() {} }];`);
  for (const line of [
    `run q.csv --${ESCAPES}`,
    `run q.csv --config ${ESCAPES}.json`,
    'series loud --plugin loud.cjs',
  ]) {
    const { stdout, stderr } = run(line);
    expect(stdout + stderr).toContain('\\u001b[2J\\u009b2J\\u000d\\u202e');
    expect([...ESCAPES].filter((sign) => !'[2J'.includes(sign) && (stdout + stderr).includes(sign))).toEqual([]);
  }
});
