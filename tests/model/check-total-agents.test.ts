import { expect, it } from 'vitest';
import { Ensemble } from '../../src/index.js';

it('refuses an ensemble of more than ten million agents before it makes any', () => {
  expect(() => new Ensemble({ runs: 1000, population: { size: 10_001 } })).toThrow(
    expect.objectContaining({ code: 'CONFIG_INVALID', message: expect.stringMatching(/1000 runs.*10001.*Lower/) }),
  );
});
