import * as z from 'zod/mini';
import { fraction, group, integer, optional, real, withDefault } from '../core/schema.js';
import { exposure } from '../signals/sizing/settings.js';

const spread = real({ min: 0, max: 1e15 });
const slippage = real({ min: -1e15, max: 1e15 });
const fixedFee = real({ min: 0, max: 1e15 });
const isFraction = z.lt(1, 'a rate is a fraction a year, so write 0.05 for 5%');
export const yearlyRate = real({ above: -1 }).check(isFraction);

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
      fixedFee: withDefault(fixedFee, 0, 'The fee for each transaction, in cash.'),
      variableFee: withDefault(fraction, 0, 'The fee for each transaction, as a fraction of its value.'),
      costUnit: withDefault(
        z.enum(['fraction', 'points']),
        'fraction',
        'Whether spread and slippage are fractions of the price or points of price per share.',
      ),
      spread: withDefault(
        spread,
        0.0001,
        'The gap between bid and ask, in the cost unit. Each transaction pays half of it.',
      ),
      slippage: withDefault(
        slippage,
        0,
        'How much worse than quoted each fill is, in the cost unit. A negative value is a price improvement.',
      ),
      fill: withDefault(
        z.enum(['close', 'bidAsk', 'nextOpen', 'nextClose']),
        'close',
        "Where a signal is traded: at the close that gave it, at that bar's own bid or ask (which then replace the spread), at the next open, or a bar late at the next close.",
      ),
      cashRate: withDefault(
        yearlyRate,
        0,
        'The interest that cash earns and borrowed cash pays, as a fraction a year. A change applies from the last bar on.',
      ),
      borrowFee: withDefault(
        real({ min: 0 }).check(isFraction),
        0,
        'A fraction a year, paid besides on borrowed cash and on the value of shorts that are not futures.',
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

export const securitySettings = z.strictObject({
  spread: optional(spread, 'In place of `simulator.spread`.'),
  slippage: optional(slippage, 'In place of `simulator.slippage`.'),
  fixedFee: optional(fixedFee, 'In place of `simulator.fixedFee`.'),
  variableFee: optional(fraction, 'In place of `simulator.variableFee`.'),
  maxWeight: optional(exposure, "The largest weight that is advised for it, in place of a portfolio's `maxWeight`."),
  lotSize: optional(
    real({ min: 0, max: 1e15 }),
    'Orders are multiples of this. Left out it is 1, and 0 allows fractions.',
  ),
  contractSize: optional(
    real({ above: 0, max: 1e15 }),
    "Makes it a future, which ties up no cash. A contract's value is its price times this.",
  ),
});

export const securitiesSettings = withDefault(
  z.record(z.string(), securitySettings),
  () => ({}),
  'By symbol, what differs for a security: `spread`, `slippage`, `fixedFee`, `variableFee`, `maxWeight`, `lotSize` and `contractSize`. A model takes the entry that `security` names, or the only one.',
);

export type SecuritiesSettings = Readonly<z.output<typeof securitiesSettings>>;

export type SimulatorSettings = z.output<typeof simulatorSettings>;

export type TradingCosts = Pick<SimulatorSettings, 'fixedFee' | 'variableFee' | 'costUnit' | 'spread' | 'slippage'>;
