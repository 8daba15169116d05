import { expect, test } from 'vitest';
import { PALETTES } from '../../../src/report/figures/palette.js';

test.each(Object.entries(PALETTES))('text in the %s palette has a contrast of 4.5 or more', (_, palette) => {
  const luminance = (colour) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, channel) => {
      const level = Number.parseInt(colour.slice(1 + 2 * channel, 3 + 2 * channel), 16) / 255;
      return sum + weight * (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  for (const colour of [palette.text, palette.muted, ...palette.series.slice(0, 2)]) {
    const ratio = luminance(colour) / luminance(palette.surface);
    expect(Math.max(ratio, 1 / ratio), colour).toBeGreaterThanOrEqual(4.5);
  }
});
