import { expect, test, vi } from 'vitest';
import { seriesCommand } from '../../../src/cli/commands/series.js';
import { coded } from '../../support/fake-view.js';

async function output(...words) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    await seriesCommand().parseAsync(words, { from: 'user' });
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    write.mockRestore();
  }
}

test('it lists every series, each above its description', async () => {
  expect(
    (await output())
      .trimEnd()
      .split('\n')
      .filter((line) => !line.startsWith(' ')),
  ).toEqual(JSON.parse(await output('--json')).map(({ name }) => name));
});

test('a word narrows the list, and a name shows the parameters', async () => {
  expect(await output('Drawdown')).toContain('simulator.maxDrawdown');
  expect(await output('Drawdown')).not.toContain('forecast.');
  expect(await output('forecast.accuracy')).toContain('weighted: boolean (default: false)');
});

test('a mistyped name gets the nearest one', async () => {
  await expect(output('simulator.sharpRatio')).rejects.toThrow(coded('SERIES_UNKNOWN', '"simulator.sharpeRatio"'));
});

test.each([[[]], [['simulation.monteCarlo']], [['forecast.accuracy']]])('series %j fits 80 columns', async (words) => {
  expect((await output(...words)).split('\n').filter((line) => line.length > 80)).toEqual([]);
});
