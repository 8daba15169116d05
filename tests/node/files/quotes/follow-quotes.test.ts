import { appendFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { followQuotes } from '../../../../src/node.js';
import { failWith } from '../../../support/failing-files.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { at, refusalOf } from './support.js';

/** Follows a new file. `news` gives as many closes as expected, and any that follows at once. */
function follow(content, options = {}) {
  const path = join(scratchFolder(), 'q.csv');
  writeFileSync(path, content);
  const warnings = [];
  const source = followQuotes(path, {
    pollMilliseconds: 1,
    onWarning: (warning) => warnings.push(warning),
    ...options,
  });
  onTestFinished(() => source.close());
  async function news(expected) {
    const closes = [];
    while (closes.length < expected) closes.push((await source.read()).close);
    const extra = await source.read(AbortSignal.timeout(25));
    return extra ? [...closes, extra.close] : closes;
  }
  return { path, source, warnings, news };
}

const days = (...numbers) => `Date,Close\n${numbers.map((day) => `2024-03-${day},${day}\n`).join('')}`;

describe('followQuotes', () => {
  it('skips a row that is misdated into the future, also in a new copy, and goes on', async () => {
    const misdated = `${new Date().getUTCFullYear() + 2}-03-13,99\n`;
    const { path, news, warnings } = follow(days(11, 12));
    expect(await news(2)).toEqual([11, 12]);
    appendFileSync(path, misdated);
    expect(await news(0)).toEqual([]);
    appendFileSync(path, '2024-03-14,14\n');
    expect(await news(1)).toEqual([14]);
    writeFileSync(path, `${days(10, 11, 12, 14, 15)}${misdated}`);
    expect(await news(1)).toEqual([15]);
    expect(warnings[0]).toMatchObject({ code: 'QUOTE_FUTURE_SKIPPED', lines: [4] });
  });

  it('waits for the end of a half-written line', async () => {
    const { path, news } = follow(`${days(11)}2024-03-12,1`);
    expect(await news(1)).toEqual([11]);
    appendFileSync(path, '2.5\r');
    expect(await news(1)).toEqual([12.5]);
    appendFileSync(path, '\n2024-03-13,13\r\n');
    expect(await news(1)).toEqual([13]);
  });

  it('goes on after the file is removed, rewritten, renamed over or cut to a window', async () => {
    const { path, news, warnings } = follow(days(11, 12));
    expect(await news(2)).toEqual([11, 12]);
    rmSync(path);
    expect(await news(0)).toEqual([]);
    writeFileSync(path, days(11));
    expect(await news(0)).toEqual([]);
    writeFileSync(`${path}.new`, days(10, 11, 12, 13).replaceAll(',', ';'));
    renameSync(`${path}.new`, path);
    expect(await news(1)).toEqual([13]);
    writeFileSync(path, days(13, 14, 15));
    expect(await news(2)).toEqual([14, 15]);
    expect(warnings).toEqual([]);
  });

  it.each(['ESTALE', 'EBUSY'])('goes on after the file could not be opened for %s', async (code) => {
    const { path, news } = follow(days(11));
    expect(await news(1)).toEqual([11]);
    const recover = failWith(code, 'open');
    expect(await news(0)).toEqual([]);
    recover();
    writeFileSync(path, days(11, 12));
    expect(await news(1)).toEqual([12]);
  });

  it('remembers the date order for a copy that is too short to show it', async () => {
    const { path, source } = follow('Date,Close\n29/02/2024,10\n');
    await source.read();
    writeFileSync(path, 'Date,Close\n01/03/2024,10\n');
    expect((await source.read()).time).toBe(at('2024-03-01'));
  });

  it('warns when a new copy has rewritten the last bar', async () => {
    const { path, news, warnings } = follow(days(20, 21));
    await news(2);
    writeFileSync(path, 'Date,Close\n2024-03-20,10\n2024-03-21,10.5\n2024-03-22,11\n');
    expect(await news(1)).toEqual([11]);
    expect(warnings).toMatchObject([{ code: 'QUOTE_HISTORY_CHANGED', lines: [3] }]);
  });

  it('passes over an appended overlap, with a warning', async () => {
    const { path, news, source } = follow(days(11, 12, 13));
    await news(3);
    appendFileSync(path, days(12, 13, 14));
    expect(await news(1)).toEqual([14]);
    const codes = source.warnings.map(({ code }) => code);
    expect(codes).toEqual(['QUOTE_HEADER_REPEATED', 'QUOTE_LATE_SKIPPED', 'QUOTE_DUPLICATE_SKIPPED']);
  });

  it('starts after a given time, and says when it has caught up', async () => {
    const events = [];
    const onCaughtUp = () => events.push('caught up') && source.close();
    const { source } = follow(days(11, 12, 13), { after: at('2024-03-11'), onCaughtUp });
    for await (const { close } of source) events.push(close);
    expect(events).toEqual([12, 13, 'caught up']);
  });

  it.each([
    [days(13, 12, 11), 'QUOTE_TIME_BACKWARDS'],
    ['Date,Close\n01/02/2024,1\n', 'QUOTE_AMBIGUOUS_DATE'],
  ])('refuses %j', async (content, code) => {
    expect((await refusalOf(follow(content).source.read())).code).toBe(code);
  });

  it('refuses a missing file and a folder', async () => {
    const folder = scratchFolder();
    expect((await refusalOf(followQuotes(join(folder, 'q.csv')).read())).code).toBe('QUOTE_FILE_NOT_FOUND');
    expect((await refusalOf(followQuotes(folder).read())).code).toBe('QUOTE_NOT_A_FILE');
  });

  it('never loses or repeats a tick, however the file grows or is rewritten', async () => {
    // Ticks share times, and some are equal in every value.
    const closes = Array.from({ length: 30 }, (_, index) => 100 + (index >> 1));
    const lines = closes.map(
      (close, index) => `2024-03-15 10:00:00.${100 + Math.floor(index / 5) ** 2 * 7},${close}\r\n`,
    );
    const full = `Time,Last\r\n${lines.join('')}`;
    const copy = fc.record({ length: fc.nat(full.length), rewrite: fc.boolean() });
    await fc.assert(
      fc.asyncProperty(fc.array(copy, { maxLength: 6 }), async (copies) => {
        const { path, source } = follow('');
        const got = [];
        let title = '';
        for (const { length, rewrite } of [...copies, { length: full.length, rewrite: false }]) {
          if (rewrite) title += 'Ticks\r\n';
          writeFileSync(path, title + full.slice(0, length));
          const complete = full.slice(0, length).split('\r').length - 2;
          while (got.length < complete) got.push((await source.read()).close);
          expect(await source.read(AbortSignal.timeout(3))).toBeUndefined();
        }
        await source.close();
        expect(got).toEqual(closes);
      }),
      { numRuns: 25 },
    );
  }, 30_000);
});
