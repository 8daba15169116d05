import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { inspectCommand } from '../../../src/cli/commands/inspect.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { closesFor, folderOf, long, wide } from '../../support/tables.js';

async function inspect(...flags) {
  const path = join(scratchFolder(), 'q.csv');
  writeFileSync(path, 'Datum;Schluss;Notiz\n05.03.2024;11,25;a\n04.03.2024;10,5;b\n01.03.2024;-;c\n');
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await inspectCommand().parseAsync([path, '--date-order', 'dmy', ...flags], { from: 'user' });
    return write.mock.calls.join('');
  } finally {
    write.mockRestore();
  }
}

async function inspectFiles(files, ...words) {
  const folder = folderOf(files);
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await inspectCommand().parseAsync([join(folder, words[0]), ...words.slice(1)], { from: 'user' });
    return write.mock.calls.join('');
  } finally {
    write.mockRestore();
  }
}

describe('inspect of several securities', () => {
  const closes = closesFor(['Value', 'C']);
  const files = { 'wide.csv': wide({ ...closes, GONE: [] }), 'long.csv': long(closesFor(['X', 'Y'])) };

  it('lists them, with their warnings', async () => {
    const text = (await inspectFiles(files, 'wide.csv')).replace(/\s+/g, ' ');
    expect(text).toContain(`C 30 2021-01-04 2021-02-12 1 day ${closes.C[29]} 3`);
    expect(text).toMatch(/^2 securities.*"GONE": It has no prices/);
  });

  it.each(['.', '*.csv'])('takes %s for the files in it', async (pattern) => {
    const { securities } = JSON.parse(await inspectFiles(files, pattern, '--json'));
    expect(Object.keys(securities)).toEqual(['X', 'Y', 'Value', 'C']);
    expect(securities.C).toMatchObject({ bars: 30, last: { close: closes.C[29] } });
  });

  it('shows one in full on request', async () => {
    expect(JSON.parse(await inspectFiles(files, 'wide.csv', '--symbol', 'C', '--json')).last.close).toBe(closes.C[29]);
  });
});

describe('inspect', () => {
  it('shows how the file was understood', async () => {
    const text = (await inspect()).replace(/ +/g, ' ');
    const facts = [
      '2, from 2024-03-04 to 2024-03-05',
      'Interval 1 day',
      'newest first',
      'semicolon',
      'day, month, year',
    ];
    for (const fact of [...facts, '2 Schluss close', '3 Notiz (ignored)', '2024-03-05 11.25', '(line 4)']) {
      expect(text).toContain(fact);
    }
  });

  it('rounds prices on request', async () => {
    expect(JSON.parse(await inspect('--json', '--round-to', '1'))).toMatchObject({
      last: { close: 11.3 },
      decimals: 1,
    });
  });

  it('fits 80 columns', async () => {
    const text = await inspect('--columns', 'close=2');
    expect(text.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });

  it('prints JSON', async () => {
    expect(JSON.parse(await inspect('--json'))).toMatchObject({
      bars: 2,
      last: { close: 11.25 },
      layout: { decimal: 'comma' },
    });
  });
});
