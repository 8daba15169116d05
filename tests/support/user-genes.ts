import { defineGene } from '../../src/index.js';

export const gene = (name, returns, args, evaluate, perAgent = false) =>
  defineGene({ name, returns, args, evaluate, perAgent });

/** Of every kind, shared and per agent. */
export const USER_GENES = [
  gene('gap', 'Change', ['Lag', 'Market'], (_, lag, market) => market.open(lag) / market.close(lag + 1) - 1),
  gene('blend', 'Quote', ['Quote', 'Quote', 'Leverage', 'Bool'], (_, a, b, part, on) => (on ? a + part * (b - a) : b)),
  gene('odd', 'Position', ['Position', 'Change'], (_, a, b) => Math.sign(1 / a) * (0.3 + b)),
  gene('wild', 'Change', ['Change'], (_, a) => 1e200 / a),
  gene('input', 'Limit', ['Digit'], ({ real, custom }, digit) => real.close(1) + custom(digit % 2, 1)),
  gene('isLong', 'Bool', [], ({ agent }) => agent.position > 0, true),
  gene('ownLag', 'Lag', ['Lag'], ({ agent }, lag) => lag + 30 * agent.position, true),
  gene('ownSide', 'Market', [], ({ agent, real, virtual }) => (agent.recentReturn > 0 ? real : virtual), true),
  gene('ownDigit', 'Digit', [], ({ agent }) => 9 * agent.position, true),
  gene('ownLeverage', 'Leverage', [], ({ agent }) => -agent.position, true),
];
