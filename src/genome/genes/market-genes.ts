import { type Gene, type GeneType, gene } from '../gene.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { Form } from '../layout.js';

/** Technical indicators need some bars to mean anything, so their window is the lag plus this. */
const EXTRA_WINDOW = 9;

function indicator(name: string, returns: GeneType, description: string, evaluate: Gene['evaluate']): Gene {
  return gene(name, returns, ['Lag', 'Market'], description, evaluate, {
    form: Form.Indicator,
    selected: returns !== 'Volume',
  });
}

function limitModel(name: string, description: string, evaluate: Gene['evaluate']): Gene {
  return gene(name, 'Limit', ['Market', 'Lag'], description, evaluate, { form: Form.ReversedIndicator });
}

function customReader(name: string, description: string, evaluate: Gene['evaluate']): Gene {
  return gene(name, 'Custom', ['Lag', 'Digit', 'Digit'], description, evaluate, { selected: 'withCustomInputs' });
}

function spread({ markets }: GeneInputs, market: number): number {
  const { bid, ask, close } = markets[market];
  return bid.at(1) > 0 && ask.at(1) > 0 ? (ask.at(1) - bid.at(1)) / close.at(1) : 0;
}

export const MARKET_GENES: readonly Gene[] = [
  indicator('open', 'Quote', 'The open, l bars back.', ({ markets }, lag, m) => markets[m].open.at(lag)),
  indicator('high', 'Quote', 'The high, l bars back.', ({ markets }, lag, m) => markets[m].high.at(lag)),
  indicator('low', 'Quote', 'The low, l bars back.', ({ markets }, lag, m) => markets[m].low.at(lag)),
  indicator('close', 'Quote', 'The close, l bars back.', ({ markets }, lag, m) => markets[m].close.at(lag)),
  indicator(
    'bid',
    'Quote',
    'The bid, l bars back; the close if there was none.',
    ({ markets }, lag, m) => markets[m].bid.at(lag) || markets[m].close.at(lag),
  ),
  indicator(
    'ask',
    'Quote',
    'The ask, l bars back; the close if there was none.',
    ({ markets }, lag, m) => markets[m].ask.at(lag) || markets[m].close.at(lag),
  ),
  indicator('average', 'Quote', 'The mean of the last l closes.', ({ markets }, lag, m) => markets[m].close.mean(lag)),
  indicator('min', 'Quote', 'The lowest of the last l closes.', ({ markets }, lag, m) => markets[m].close.lowest(lag)),
  indicator('max', 'Quote', 'The highest of the last l closes.', ({ markets }, lag, m) =>
    markets[m].close.highest(lag),
  ),

  indicator('volume', 'Volume', 'The volume, l bars back.', ({ markets }, lag, m) => markets[m].volume.at(lag)),
  indicator('avgvol', 'Volume', 'The mean of the last l volumes.', ({ markets }, lag, m) =>
    markets[m].volume.mean(lag),
  ),
  indicator('minvol', 'Volume', 'The lowest of the last l volumes.', ({ markets }, lag, m) =>
    markets[m].volume.lowest(lag),
  ),
  indicator('maxvol', 'Volume', 'The highest of the last l volumes.', ({ markets }, lag, m) =>
    markets[m].volume.highest(lag),
  ),

  customReader('custom', 'Custom input (10 × d1 + d2) modulo their number, l bars back.', (inputs, lag, tens, units) =>
    inputs.customInput(tens, units).at(lag),
  ),
  customReader('avgcustom', "The mean of that input's last l values.", (inputs, lag, tens, units) =>
    inputs.customInput(tens, units).mean(lag),
  ),
  customReader('mincustom', "The lowest of that input's last l values.", (inputs, lag, tens, units) =>
    inputs.customInput(tens, units).lowest(lag),
  ),
  customReader('maxcustom', "The highest of that input's last l values.", (inputs, lag, tens, units) =>
    inputs.customInput(tens, units).highest(lag),
  ),

  gene('spread', 'Change', ['Market'], '(ask − bid) / close at the last bar; 0 without both.', spread, {
    selected: false,
  }),
  gene(
    'barrange',
    'Change',
    ['Lag'],
    '(high − low) / close of the real bar l bars back.',
    ({ real }, lag) => (real.high.at(lag) - real.low.at(lag)) / real.close.at(lag),
  ),

  indicator('dir', 'Bool', 'Whether the last close is above the one l bars before it.', ({ markets }, lag, m) =>
    Number(markets[m].close.at(1) > markets[m].close.at(1 + lag)),
  ),
  indicator('isupbar', 'Bool', 'Whether the bar l bars back closed above the one before it.', ({ markets }, lag, m) =>
    markets[m].rises.at(lag),
  ),
  gene(
    'upbars',
    'Bool',
    ['Lag', 'Lag', 'Market'],
    'Whether at least l2 of the last l1 bars rose.',
    ({ markets }, bars, least, m) => Number(markets[m].rises.sum(bars) >= least),
  ),
  indicator('bsmin', 'Lag', 'How many bars back the lowest of the last l closes lies, from 1.', ({ markets }, lag, m) =>
    markets[m].close.lagOfLowest(lag),
  ),
  indicator(
    'bsmax',
    'Lag',
    'How many bars back the highest of the last l closes lies, from 1.',
    ({ markets }, lag, m) => markets[m].close.lagOfHighest(lag),
  ),
  indicator('volat', 'Change', 'The standard deviation of the last l + 9 log returns.', ({ markets }, lag, m) =>
    markets[m].volatility(lag + EXTRA_WINDOW),
  ),
  indicator('ema', 'Quote', 'The exponential average of the last l + 9 closes.', ({ markets }, lag, m) =>
    markets[m].exponentialAverage(lag + EXTRA_WINDOW),
  ),
  indicator(
    'rsi>=80',
    'Bool',
    'Whether the relative strength index of l + 9 bars is 80 or more.',
    ({ markets }, lag, m) => Number(markets[m].relativeStrength(lag + EXTRA_WINDOW) >= 80),
  ),
  indicator(
    'rsi<=20',
    'Bool',
    'Whether the relative strength index of l + 9 bars is 20 or less.',
    ({ markets }, lag, m) => Number(markets[m].relativeStrength(lag + EXTRA_WINDOW) <= 20),
  ),
  indicator('mfi>=80', 'Bool', 'Whether the money flow index of l + 9 bars is 80 or more.', ({ markets }, lag, m) =>
    Number(markets[m].moneyFlow(lag + EXTRA_WINDOW) >= 80),
  ),
  indicator('mfi<=20', 'Bool', 'Whether the money flow index of l + 9 bars is 20 or less.', ({ markets }, lag, m) =>
    Number(markets[m].moneyFlow(lag + EXTRA_WINDOW) <= 20),
  ),
  indicator(
    'sk>sd',
    'Bool',
    'Whether the stochastic %K of l + 9 bars is above its 3-bar mean.',
    ({ markets }, lag, m) => Number(markets[m].stochasticLead(lag + EXTRA_WINDOW) > 0),
  ),
  indicator(
    'sk<sd',
    'Bool',
    'Whether the stochastic %K of l + 9 bars is below its 3-bar mean.',
    ({ markets }, lag, m) => Number(markets[m].stochasticLead(lag + EXTRA_WINDOW) < 0),
  ),

  limitModel(
    'mrlim',
    'q + 2 × (mean of the last l + 1 closes − q) / (l + 1), where q is the last close.',
    ({ markets }, m, lag) => {
      const { close } = markets[m];
      return close.at(1) + (2 * (close.mean(lag + 1) - close.at(1))) / (lag + 1);
    },
  ),
  limitModel('tflim', 'q + (q − the close l bars before it) / l, where q is the last close.', ({ markets }, m, lag) => {
    const { close } = markets[m];
    return close.at(1) + (close.at(1) - close.at(lag + 1)) / lag;
  }),
];
