import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { addQuoteOptions, quoteOptionsFrom } from '../../src/cli/quote-options.js';

const optionsOf = (...args) =>
  quoteOptionsFrom(addQuoteOptions(new Command().option('--seed <n>')).parse(args, { from: 'user' }).opts());

describe('quote flags', () => {
  it('give no option unless they are used', () => {
    expect(optionsOf('--seed', '1')).toEqual({});
  });

  it('become read options', () => {
    const flags = '--no-header --skip-lines 2 --delimiter tab --date-order dmy --adjusted --columns'.split(' ');
    expect(optionsOf(...flags, 'date=1,close=Last, USD,volume=none,custom=A,custom=7')).toEqual({
      header: false,
      skipLines: 2,
      delimiter: '\t',
      dateOrder: 'dmy',
      adjusted: true,
      columns: { date: 1, close: 'Last, USD', volume: null, custom: ['A', 7] },
    });
  });

  it.each([
    ['--columns', 'close'],
    ['--columns', 'clsoe=2'],
    ['--decimal', 'dot'],
    ['--skip-lines', 'x'],
  ])('refuse %s %s', (...args) => {
    expect(() => optionsOf(...args)).toThrow(expect.objectContaining({ code: 'QUOTE_OPTION_INVALID' }));
  });
});
