import { type Gene, type GeneType, gene } from '../gene.js';
import { LONG_AVERAGE_BARS } from '../inputs/gene-inputs.js';
import { Form, MARKET_ORDER } from '../layout.js';
import { formulaGene } from './formula-gene.js';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'];
const off = { selected: false };

function constant(
  name: string,
  returns: GeneType,
  description: string,
  value: number,
  selected: Gene['selected'] = true,
) {
  return gene(name, returns, [], description, () => value, { scope: 'settings', form: Form.Constant, selected });
}

export const TERMINALS: readonly Gene[] = [
  formulaGene('CurPos', 'Position', [], "The agent's position.", Form.AgentPosition),
  formulaGene('InvPos', 'Position', [], "The opposite of the agent's position.", Form.OppositePosition, off),
  formulaGene('RndPos', 'Position', [], 'A uniform draw from −1 to 1.', Form.RandomPosition, off),
  formulaGene('Return', 'Change', [], "The agent's breeding fitness return; 0 until it has one.", Form.AgentReturn),
  formulaGene(
    'RndLim',
    'Limit',
    [],
    "Either market's last close, times a normal draw around 1 with 3.5 times that market's 50-bar volatility.",
    Form.RandomLimit,
    off,
  ),
  constant('MktOrder', 'Limit', 'No limit: a market order.', MARKET_ORDER, false),
  gene('LevUnit', 'Leverage', [], 'The position step.', (inputs) => inputs.positionStep, {
    scope: 'settings',
    form: Form.Constant,
  }),
  constant('FullLev', 'Leverage', 'All of wealth: 1.', 1, false),
  constant('Rmarket', 'Market', 'The real market.', 0),
  constant('Vmarket', 'Market', 'The virtual market.', 1),
  constant('Long', 'Direction', 'The direction 1.', 1),
  constant('Short', 'Direction', 'The direction −1.', -1),
  constant('Cash', 'Direction', 'The direction 0.', 0),
  constant('Bar', 'Lag', 'One bar.', 1),
  gene(
    'Bars',
    'Lag',
    [],
    'A number of bars, drawn when the node is made and printed as that number.',
    (_, bars) => bars,
    {
      scope: 'settings',
      form: Form.Literal,
      selected: false,
    },
  ),
  ...WEEKDAYS.map((day, index) =>
    formulaGene(`Is${day.slice(0, 3)}`, 'Bool', [], `Whether the last bar fell on a ${day}.`, Form.IsMonday + index),
  ),
  ...Array.from({ length: 10 }, (_, digit) =>
    constant(`Digit${digit}`, 'Digit', `The digit ${digit}.`, digit, 'withCustomInputs'),
  ),
  ...LONG_AVERAGE_BARS.map((bars, index) =>
    formulaGene(
      `EMA${bars}`,
      'Quote',
      [],
      `The ${bars}-bar exponential average of real closes.`,
      Form.LongAverage10 + index,
    ),
  ),
];
