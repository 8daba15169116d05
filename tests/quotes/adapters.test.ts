import { describe, expect, it } from 'vitest';
import { barFromObject, barFromOhlcv } from '../../src/index.js';

const time = Date.UTC(2024, 2, 15);

describe('adapters', () => {
  it('read numbers, numeric text and gaps', () => {
    expect(barFromOhlcv([time, '10', 12, 9, '11.5', undefined])).toStrictEqual({
      time,
      open: 10,
      high: 12,
      low: 9,
      close: 11.5,
    });
    expect(barFromObject({ date: new Date(time), close: 5, volume: null, name: 'XY' })).toStrictEqual({
      time,
      close: 5,
    });
    expect(barFromObject({ timestamp: time, bid: 1.1, ask: 1.3, custom: [2] })).toMatchObject({
      close: 1.2,
      custom: [2],
    });
  });

  it.each([
    ['epoch seconds', () => barFromOhlcv([time / 1000, 1, 1, 1, 1])],
    ['below its low', () => barFromOhlcv([time, 9, 10, 12, 11])],
    ['Expected [time', () => barFromOhlcv([time, 1])],
    ['valid Date', () => barFromObject({ date: new Date('x'), close: 1 })],
    ['valid Date', () => barFromObject({ date: '01/02/2024', close: 1 })],
    ['no close', () => barFromObject({ time, close: null })],
    ['finite number', () => barFromObject({ time, close: '' })],
    ['custom inputs', () => barFromObject({ time, close: 1, custom: [Number.NaN] })],
  ])('refuse with "%s"', (message, convert) => {
    expect(convert).toThrow(
      expect.objectContaining({ code: 'QUOTE_BAR_INVALID', message: expect.stringContaining(message) }),
    );
  });
});
