import { type Bar, formatWallTime, MAX_CUSTOM_INPUTS, wallClock } from '../core/bar.js';
import { AdaptiveMarketError, type ErrorCode } from '../core/errors.js';
import { showValue } from '../core/validate.js';

/** The years 1 to 9999, and sizes at which sums and ratios stay far from overflow. */
const EARLIEST_TIME = -62_135_596_800_000;
const LATEST_TIME = 253_402_214_400_000;
const SMALLEST_PRICE = 1e-15;
const LARGEST_PRICE = 1e15;
const LARGEST_INPUT = 1e100;
const LONGEST_NAME = 200;
const LARGEST_UTC_OFFSET = 24 * 60;

/** What the next bar has to fit. */
export interface BarContext {
  /** The number that the bar would get. */
  number: number;
  /** NaN before the first bar. */
  previousTime: number;
  /** 0 until a bar has carried custom inputs. */
  customInputs: number;
  /** Their names, if they have any. */
  customNames?: readonly string[];
  skipNonPositive: boolean;
}

const isWithin = (value: unknown, lowest: number, highest: number): value is number =>
  typeof value === 'number' && value >= lowest && value <= highest;

function refusal(code: ErrorCode, bar: Bar, { number }: BarContext, problem: string): AdaptiveMarketError {
  return new AdaptiveMarketError(code, `Bar ${number} (${formatWallTime(wallClock(bar))}): ${problem}`);
}

/** False for a price that is to be skipped. */
function checkPrice(bar: Bar, context: BarContext, field: string, price: unknown): boolean {
  if (isWithin(price, SMALLEST_PRICE, LARGEST_PRICE)) return true;
  if (!isWithin(price, -Number.MAX_VALUE, 0)) {
    throw refusal(
      'QUOTE_BAR_INVALID',
      bar,
      context,
      `"${field}" must be a number from 1e-15 to 1e15 (got ${showValue(price)}). Correct the bar or leave it out.`,
    );
  }
  if (context.skipNonPositive) return false;
  throw refusal(
    'QUOTE_PRICE_NOT_POSITIVE',
    bar,
    context,
    `"${field}" is ${price}, and prices must be above zero. To skip such bars, turn on the setting skipNonPositive (--skip-non-positive).`,
  );
}

function checkTime(bar: Bar, context: BarContext): void {
  const invalid = (problem: string) =>
    new AdaptiveMarketError('QUOTE_BAR_INVALID', `Bar ${context.number}: ${problem}`);
  if (typeof bar !== 'object' || bar === null)
    throw invalid(`expected an object such as { time, close } (got ${showValue(bar)}).`);
  if (!isWithin(bar.time, EARLIEST_TIME, LATEST_TIME)) {
    throw invalid(`"time" must be epoch milliseconds, as from Date.parse or getTime (got ${showValue(bar.time)}).`);
  }
  if (bar.utcOffset !== undefined && !isWithin(bar.utcOffset, -LARGEST_UTC_OFFSET, LARGEST_UTC_OFFSET)) {
    throw invalid(`"utcOffset" must be minutes from −1440 to 1440 (got ${showValue(bar.utcOffset)}).`);
  }
  if (bar.time < context.previousTime) {
    const previous = formatWallTime(wallClock({ time: context.previousTime, utcOffset: bar.utcOffset }));
    throw refusal(
      'QUOTE_TIME_BACKWARDS',
      bar,
      context,
      `"time" is before that of the previous bar (${previous}). Give bars oldest first, each once.`,
    );
  }
}

function checkCustomInputs(bar: Bar, context: BarContext, custom: readonly number[]): void {
  if (!Array.isArray(custom) || custom.length > MAX_CUSTOM_INPUTS) {
    throw refusal(
      'QUOTE_BAR_INVALID',
      bar,
      context,
      `"custom" must be a list of at most ${MAX_CUSTOM_INPUTS} numbers.`,
    );
  }
  if (context.customInputs > 0 && custom.length !== context.customInputs) {
    throw refusal(
      'QUOTE_BAR_INVALID',
      bar,
      context,
      `"custom" has ${custom.length} values, where earlier bars had ${context.customInputs}. Give the same inputs, in the same order.`,
    );
  }
  const index = custom.findIndex((value) => !isWithin(value, -LARGEST_INPUT, LARGEST_INPUT));
  if (index >= 0) {
    throw refusal(
      'QUOTE_BAR_INVALID',
      bar,
      context,
      `"custom[${index}]" must be a finite number (got ${showValue(custom[index])}). Repeat its last value.`,
    );
  }
}

/** Names may change, as with a new header, but one in another place shows that the values have moved. */
function checkCustomNames(bar: Bar, context: BarContext, names: readonly string[]): void {
  const isName = (name: unknown) => typeof name === 'string' && name !== '' && name.length <= LONGEST_NAME;
  if (!Array.isArray(names) || names.length !== bar.custom?.length || !names.every(isName)) {
    throw refusal(
      'QUOTE_BAR_INVALID',
      bar,
      context,
      '"customNames" must be a list with a name for each value of "custom".',
    );
  }
  const { customNames: known = [] } = context;
  const moved = names.find((name, index) => name !== known[index] && known.includes(name));
  if (moved === undefined) return;
  const problem = `the input ${showValue(moved)} was number ${known.indexOf(moved) + 1} in earlier bars. Give the same inputs, in the same order.`;
  throw refusal('QUOTE_BAR_INVALID', bar, context, problem);
}

/** Throws for a bar that the model cannot take, and returns false for one that it is to skip. */
export function checkBar(bar: Bar, context: BarContext): boolean {
  checkTime(bar, context);
  const { close, open = close, high = close, low = close, volume = 0, bid = 0, ask = 0, custom } = bar;
  const arePricesPositive =
    checkPrice(bar, context, 'close', close) &&
    checkPrice(bar, context, 'open', open) &&
    checkPrice(bar, context, 'high', high) &&
    checkPrice(bar, context, 'low', low) &&
    (bid === 0 || checkPrice(bar, context, 'bid', bid)) &&
    (ask === 0 || checkPrice(bar, context, 'ask', ask));
  if (!isWithin(volume, 0, LARGEST_INPUT)) {
    throw refusal(
      'QUOTE_BAR_INVALID',
      bar,
      context,
      `"volume" must be a number from 0 up (got ${showValue(volume)}). Leave it out if it is unknown.`,
    );
  }
  if (custom !== undefined) checkCustomInputs(bar, context, custom);
  if (custom !== undefined && bar.customNames !== undefined) checkCustomNames(bar, context, bar.customNames);
  return arePricesPositive;
}
