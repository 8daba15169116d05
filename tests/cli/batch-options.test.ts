import { expect, it } from 'vitest';
import { batchFrom } from '../../src/cli/batch-options.js';

it('takes or explains a list that PowerShell has split', async () => {
  expect((await batchFrom(['*.csv'], { grid: ['population.size=50 60'] })).grid).toEqual({
    'population.size': [50, 60],
  });
  await expect(batchFrom(['*.csv', 'consensus'], { grid: ['preset=classic'] })).rejects.toThrow(
    '--grid "preset=classic,consensus"',
  );
});
