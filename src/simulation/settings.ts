import * as z from 'zod/mini';
import { fraction, group, integer, real, withDefault } from '../core/schema.js';

export const simulatorSettings = group(
  z
    .strictObject({
      enabled: withDefault(
        z.boolean(),
        true,
        'Whether the simulator trades, once its start bar has come. Switching it off closes its position.',
      ),
      startBar: withDefault(
        integer({ min: 1 }),
        2500,
        'The bar at which the simulator starts, counting from 1 with the warm-up included.',
      ),
      startCapital: withDefault(
        real({ above: 0, max: 1e15 }),
        100_000,
        'The cash that the simulator starts with. A change after its start has no effect on it.',
      ),
      fixedFee: withDefault(real({ min: 0, max: 1e15 }), 0, 'The fee for each transaction, in cash.'),
      variableFee: withDefault(fraction, 0, 'The fee for each transaction, as a fraction of its value.'),
      costUnit: withDefault(
        z.enum(['fraction', 'points']),
        'fraction',
        'Whether spread and slippage are fractions of the price or points of price per share.',
      ),
      spread: withDefault(
        real({ min: 0, max: 1e15 }),
        0.0001,
        'The gap between bid and ask, in the cost unit. Each transaction pays half of it.',
      ),
      slippage: withDefault(
        real({ min: -1e15, max: 1e15 }),
        0,
        'How much worse than quoted each fill is, in the cost unit. A negative value is a price improvement.',
      ),
      fill: withDefault(
        z.enum(['close', 'bidAsk', 'nextOpen', 'nextClose']),
        'close',
        "Where a signal is traded: at the close that gave it, at that bar's own bid or ask (which then replace the spread), at the next open, or a bar late at the next close.",
      ),
    })
    .check(
      z.refine(({ costUnit, spread, slippage }) => costUnit === 'points' || Math.abs(spread / 2 + slippage) < 1, {
        message:
          'half the spread plus slippage must be less than the price: write 0.001 for 0.1%, or set costUnit to "points"',
      }),
    ),
  'The account that trades the signals, and what trading costs.',
);

export type SimulatorSettings = z.output<typeof simulatorSettings>;

export type TradingCosts = Pick<SimulatorSettings, 'fixedFee' | 'variableFee' | 'costUnit' | 'spread' | 'slippage'>;
