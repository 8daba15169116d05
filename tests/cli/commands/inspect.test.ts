import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { inspectCommand } from '../../../src/cli/commands/inspect.js';
import { scratchFolder } from '../../support/scratch-folder.js';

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
