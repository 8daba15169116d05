import * as z from 'zod/mini';
import { described, group, withDefault } from '../schema.js';

const timeOfDay = withDefault(
  z.string().check(z.regex(/^(auto|([01]\d|2[0-3]):[0-5]\d)$/, 'expected a time from "00:00" to "23:59", or "auto"')),
  'auto',
);

export const tradingHoursSettings = group(
  z
    .strictObject({
      open: described(
        timeOfDay,
        'When the market opens, as HH:MM on the wall clock of the bars, or "auto" to detect it.',
      ),
      close: described(
        timeOfDay,
        'When the market closes, as HH:MM or "auto". If equal to the opening, it closes only for the weekend, at this time.',
      ),
    })
    .check(
      z.refine(({ open, close }) => (open === 'auto') === (close === 'auto'), 'set both open and close, or neither'),
    ),
  'The trading hours, which matter for compounding and for the cash signal at the close.',
);

export type TradingHoursSettings = z.output<typeof tradingHoursSettings>;
