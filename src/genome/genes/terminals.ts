import { normalFrom } from '../../core/random-stream.js';
import { type Gene, type GeneType, gene } from '../gene.js';
import { type GeneInputs, LONG_AVERAGE_BARS } from '../inputs/gene-inputs.js';
import { Form, MARKET_ORDER } from '../layout.js';

const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday'];
const RANDOM_LIMIT_WIDTH = 3.5;

function constant(
  name: string,
  returns: GeneType,
  description: string,
  value: number,
  selected: Gene['selected'] = true,
) {
  return gene(name, returns, [], description, () => value, { scope: 'settings', selected });
}

function randomLimit(inputs: GeneInputs): number {
  // Draw 0 is RndPos's.
  let draw = 1;
  const market = inputs.chance(draw++) < 0.5 ? inputs.real : inputs.virtual;
  const normal = normalFrom({ uniform: () => inputs.chance(draw++) });
  return market.close.at(1) * (1 + RANDOM_LIMIT_WIDTH * market.recentVolatility() * normal);
}

const perAgentOff = { scope: 'agent', selected: false } as const;

export const TERMINALS: readonly Gene[] = [
  gene('CurPos', 'Position', [], "The agent's position.", ({ agent }) => agent.position(), {
    scope: 'agent',
    form: Form.AgentPosition,
  }),
  gene(
    'InvPos',
    'Position',
    [],
    "The opposite of the agent's position.",
    ({ agent }) => -agent.position(),
    perAgentOff,
  ),
  gene('RndPos', 'Position', [], 'A uniform draw from −1 to 1.', (inputs) => 2 * inputs.chance(0) - 1, perAgentOff),
  gene(
    'Return',
    'Change',
    [],
    "The agent's breeding fitness return; 0 until it has one.",
    ({ agent }) => agent.recentReturn(),
    { scope: 'agent', form: Form.AgentReturn },
  ),
  gene(
    'RndLim',
    'Limit',
    [],
    "Either market's last close, times a normal draw around 1 with 3.5 times that market's 50-bar volatility.",
    randomLimit,
    perAgentOff,
  ),
  constant('MktOrder', 'Limit', 'No limit: a market order.', MARKET_ORDER, false),
  gene('LevUnit', 'Leverage', [], 'The position step.', (inputs) => inputs.positionStep, { scope: 'settings' }),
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
    gene(`Is${day.slice(0, 3)}`, 'Bool', [], `Whether the last bar fell on a ${day}.`, ({ weekday }) =>
      Number(weekday === index + 1),
    ),
  ),
  ...Array.from({ length: 10 }, (_, digit) =>
    constant(`Digit${digit}`, 'Digit', `The digit ${digit}.`, digit, 'withCustomInputs'),
  ),
  ...LONG_AVERAGE_BARS.map((bars, index) =>
    gene(
      `EMA${bars}`,
      'Quote',
      [],
      `The ${bars}-bar exponential average of real closes.`,
      ({ longAverages }) => longAverages[index],
    ),
  ),
];
