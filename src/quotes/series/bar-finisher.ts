import { type Bar, withCustomNames } from '../../core/bar.js';
import { customNamesOf } from '../layout.js';
import { MAX_VALUE_LENGTH } from '../limits.js';
import { midOf } from '../mid-price.js';
import { printable, type Reading } from '../reading.js';
import { isWithinRange } from '../table/price-reader.js';
import type { Entry } from '../table/row-reader.js';
import type { TablePlan } from '../table/table-plan.js';

const PRICE_FIELDS = ['open', 'high', 'low', 'close', 'bid', 'ask'] as const;

/** As the digits read: 1.005 becomes 1.01, although the nearest float lies just below it. */
function rounded(price: number, decimals: number): number {
  const [digits, exponent] = price.toExponential().split('e');
  return Math.round(Number(`${digits}e${Number(exponent) + decimals}`)) / Number(`1e${decimals}`);
}

/** Completes bars from those before them and checks them, so it must get them oldest first. */
export class BarFinisher {
  private readonly closesAtMid: boolean;
  private readonly custom: number[];
  private readonly customNames: string[];
  private readonly sides = { bid: Number.NaN, ask: Number.NaN };

  constructor(
    plan: TablePlan,
    private readonly reading: Reading,
  ) {
    this.closesAtMid = plan.values.close === undefined && plan.values.adjustedClose === undefined;
    this.custom = plan.custom.map(() => Number.NaN);
    this.customNames = customNamesOf(plan).map((name) => printable(name, MAX_VALUE_LENGTH));
  }

  /** Undefined for a row without a price. Its custom inputs still hold for the bars after it. */
  finish({ bar, line }: Entry): Bar | undefined {
    const { warnings } = this.reading;
    bar.custom?.forEach((value, index) => {
      if (!Number.isNaN(value)) this.custom[index] = value;
    });
    this.round(bar);
    if (this.closesAtMid) this.closeAtMid(bar, line);
    if (Number.isNaN(bar.close)) {
      warnings.add('QUOTE_NO_PRICE_SKIPPED', line);
      return undefined;
    }
    if (Number.isNaN(bar.bid)) bar.bid = 0;
    if (Number.isNaN(bar.ask)) bar.ask = 0;
    if (bar.custom) {
      if (this.custom.some(Number.isNaN)) warnings.add('QUOTE_CUSTOM_UNSET', line);
      bar.custom = this.custom.map((value) => value || 0);
      withCustomNames(bar, this.customNames);
    }
    if (!isWithinRange(bar)) {
      const prices = [bar.open, bar.high, bar.low, bar.close].filter((price) => price !== undefined);
      if (bar.high !== undefined) bar.high = Math.max(...prices);
      if (bar.low !== undefined) bar.low = Math.min(...prices);
      warnings.add('QUOTE_RANGE_REPAIRED', line);
    }
    if (Math.min(bar.close, bar.open ?? 1, bar.low ?? 1) <= 0) warnings.add('QUOTE_NOT_POSITIVE', line);
    return bar;
  }

  /** Before a mid is taken, which may well fall between two ticks. */
  private round(bar: Bar): void {
    const { roundTo } = this.reading.settings;
    if (roundTo === undefined) return;
    for (const field of PRICE_FIELDS) {
      const price = bar[field];
      if (price) bar[field] = rounded(price, roundTo);
    }
  }

  /** Tick files may give only the side that changed. */
  private closeAtMid(bar: Bar, line: number): void {
    if (!bar.bid && !bar.ask) return;
    for (const side of ['bid', 'ask'] as const) {
      const price = bar[side];
      if (price) this.sides[side] = price;
      else if (price !== undefined && this.sides[side]) {
        bar[side] = this.sides[side];
        this.reading.warnings.add('QUOTE_SIDE_CARRIED', line);
      }
    }
    bar.close = bar.bid && bar.ask ? midOf(bar.bid, bar.ask) : bar.bid || bar.ask || Number.NaN;
  }
}
