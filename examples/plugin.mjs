// A gene and a series, for extending.mjs and for: adaptive-market run QUOTES.csv --plugin examples/plugin.mjs
import { defineGene, defineSeries } from 'adaptive-market';

export const genes = [
  defineGene({
    name: 'closedHigh',
    returns: 'Position',
    args: ['Lag'],
    description: '1 if the bar l bars back closed in the upper half of its range, and otherwise -1.',
    evaluate: ({ real }, lag) => (2 * real.close(lag) > real.high(lag) + real.low(lag) ? 1 : -1),
  }),
];

export const series = [
  defineSeries({
    name: 'user.range',
    unit: 'fraction',
    description: "The bar's high less its low, as a fraction of its close.",
    compute: ({ value }) => (value('security.high') - value('security.low')) / value('security.price'),
  }),
];
