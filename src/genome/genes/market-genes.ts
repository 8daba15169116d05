import type { Gene, GeneType } from '../gene.js';
import { Form } from '../layout.js';
import { formulaGene } from './formula-gene.js';

function indicator(name: string, returns: GeneType, description: string, form: Form): Gene {
  return formulaGene(name, returns, ['Lag', 'Market'], description, form, { selected: returns !== 'Volume' });
}

function limitModel(name: string, description: string, form: Form): Gene {
  return formulaGene(name, 'Limit', ['Market', 'Lag'], description, form);
}

function customReader(name: string, description: string, form: Form): Gene {
  return formulaGene(name, 'Custom', ['Lag', 'Digit', 'Digit'], description, form, { selected: 'withCustomInputs' });
}

export const MARKET_GENES: readonly Gene[] = [
  indicator('open', 'Quote', 'The open, l bars back.', Form.Open),
  indicator('high', 'Quote', 'The high, l bars back.', Form.High),
  indicator('low', 'Quote', 'The low, l bars back.', Form.Low),
  indicator('close', 'Quote', 'The close, l bars back.', Form.Close),
  indicator('bid', 'Quote', 'The bid, l bars back; the close if there was none.', Form.Bid),
  indicator('ask', 'Quote', 'The ask, l bars back; the close if there was none.', Form.Ask),
  indicator('average', 'Quote', 'The mean of the last l closes.', Form.MeanClose),
  indicator('min', 'Quote', 'The lowest of the last l closes.', Form.LowestClose),
  indicator('max', 'Quote', 'The highest of the last l closes.', Form.HighestClose),

  indicator('volume', 'Volume', 'The volume, l bars back.', Form.Volume),
  indicator('avgvol', 'Volume', 'The mean of the last l volumes.', Form.MeanVolume),
  indicator('minvol', 'Volume', 'The lowest of the last l volumes.', Form.LowestVolume),
  indicator('maxvol', 'Volume', 'The highest of the last l volumes.', Form.HighestVolume),

  customReader('custom', 'Custom input (10 × d1 + d2) modulo their number, l bars back.', Form.Custom),
  customReader('avgcustom', "The mean of that input's last l values.", Form.MeanCustom),
  customReader('mincustom', "The lowest of that input's last l values.", Form.LowestCustom),
  customReader('maxcustom', "The highest of that input's last l values.", Form.HighestCustom),

  formulaGene('spread', 'Change', ['Market'], '(ask − bid) / close at the last bar; 0 without both.', Form.Spread, {
    selected: false,
  }),
  formulaGene('barrange', 'Change', ['Lag'], '(high − low) / close of the real bar l bars back.', Form.BarRange),

  indicator('dir', 'Bool', 'Whether the last close is above the one l bars before it.', Form.HasRisen),
  indicator('isupbar', 'Bool', 'Whether the bar l bars back closed above the one before it.', Form.IsUpBar),
  formulaGene(
    'upbars',
    'Bool',
    ['Lag', 'Lag', 'Market'],
    'Whether at least l2 of the last l1 bars rose.',
    Form.HasUpBars,
  ),
  indicator('bsmin', 'Lag', 'How many bars back the lowest of the last l closes lies, from 1.', Form.BarsSinceLowest),
  indicator('bsmax', 'Lag', 'How many bars back the highest of the last l closes lies, from 1.', Form.BarsSinceHighest),
  indicator('volat', 'Change', 'The standard deviation of the last l + 9 log returns.', Form.Volatility),
  indicator('ema', 'Quote', 'The exponential average of the last l + 9 closes.', Form.ExponentialAverage),
  indicator('rsi>=80', 'Bool', 'Whether the relative strength index of l + 9 bars is 80 or more.', Form.IsStrong),
  indicator('rsi<=20', 'Bool', 'Whether the relative strength index of l + 9 bars is 20 or less.', Form.IsWeak),
  indicator('mfi>=80', 'Bool', 'Whether the money flow index of l + 9 bars is 80 or more.', Form.IsFlowingIn),
  indicator('mfi<=20', 'Bool', 'Whether the money flow index of l + 9 bars is 20 or less.', Form.IsFlowingOut),
  indicator(
    'sk>sd',
    'Bool',
    'Whether the stochastic %K of l + 9 bars is above its 3-bar mean.',
    Form.IsStochasticAbove,
  ),
  indicator(
    'sk<sd',
    'Bool',
    'Whether the stochastic %K of l + 9 bars is below its 3-bar mean.',
    Form.IsStochasticBelow,
  ),

  limitModel(
    'mrlim',
    'q + 2 × (mean of the last l + 1 closes − q) / (l + 1), where q is the last close.',
    Form.RevertingLimit,
  ),
  limitModel('tflim', 'q + (q − the close l bars before it) / l, where q is the last close.', Form.FollowingLimit),
];
