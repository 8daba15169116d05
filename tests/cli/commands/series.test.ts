import { expect, test, vi } from 'vitest';
import { seriesCommand } from '../../../src/cli/commands/series.js';
import { coded } from '../../support/fake-view.js';

function output(...words) {
  const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    seriesCommand().parse(words, { from: 'user' });
    return write.mock.calls.map(([text]) => text).join('');
  } finally {
    write.mockRestore();
  }
}

test('it lists every series, one a line', () => {
  expect(
    output()
      .trimEnd()
      .split('\n')
      .map((line) => line.split(' ')[0]),
  ).toEqual(JSON.parse(output('--json')).map(({ name }) => name));
});

test('a word narrows the list, and a name shows the parameters', () => {
  expect(output('Drawdown')).toContain('simulator.maxDrawdown');
  expect(output('Drawdown')).not.toContain('forecast.');
  expect(output('forecast.accuracy')).toContain('weighted: boolean (default: false)');
});

test('a mistyped name gets the nearest one', () => {
  expect(() => output('simulator.sharpRatio')).toThrow(coded('SERIES_UNKNOWN', '"simulator.sharpeRatio"'));
});
