import * as z from 'zod';

export const simulatorSettings = z
  .strictObject({
    enabled: z
      .boolean()
      .default(true)
      .describe('Whether the simulator trades, once its start bar has come. Switching it off closes its position.'),
    startBar: z
      .int()
      .min(1)
      .default(2500)
      .describe('The bar at which the simulator starts, counting from 1 with the warm-up included.'),
    startCapital: z
      .number()
      .positive()
      .max(1e15)
      .default(100_000)
      .describe('The cash that the simulator starts with. A change after its start has no effect on it.'),
    fixedFee: z.number().min(0).max(1e15).default(0).describe('The fee for each transaction, in cash.'),
    variableFee: z
      .number()
      .min(0)
      .max(1)
      .default(0)
      .describe('The fee for each transaction, as a fraction of its value.'),
    costUnit: z
      .enum(['fraction', 'points'])
      .default('fraction')
      .describe('Whether spread and slippage are fractions of the price or points of price per share.'),
    spread: z
      .number()
      .min(0)
      .max(1e15)
      .default(0.0001)
      .describe('The gap between bid and ask, in the cost unit. Each transaction pays half of it.'),
    slippage: z
      .number()
      .min(-1e15)
      .max(1e15)
      .default(0)
      .describe('How much worse than quoted each fill is, in the cost unit. A negative value is a price improvement.'),
    fill: z
      .enum(['close', 'nextOpen', 'nextClose'])
      .default('close')
      .describe(
        'Where a signal is traded: at the close that gave it, at the next open, or a bar late at the next close.',
      ),
  })
  .refine(({ costUnit, spread, slippage }) => costUnit === 'points' || Math.abs(spread / 2 + slippage) < 1, {
    message:
      'half the spread plus slippage must be less than the price: write 0.001 for 0.1%, or set costUnit to "points"',
  })
  .prefault({})
  .describe('The account that trades the signals, and what trading costs.');

export type SimulatorSettings = z.output<typeof simulatorSettings>;

export type TradingCosts = Pick<SimulatorSettings, 'fixedFee' | 'variableFee' | 'costUnit' | 'spread' | 'slippage'>;
