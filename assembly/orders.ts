import { MARKET_ORDER } from '../src/genome/layout';
import { cash, price, shares } from './agents';
import { clampPair, Doubles, Integers, pairAt } from './arrays';

/** A short position beyond this fraction of wealth is bought back to −100% at the market. */
const MARGIN_CALL_POSITION: f64 = -2;

/**
 * Turns the advice of some agents into orders, two agents at a time, and lists the orders from index `from` on. Writes
 * where that list ends, and the number of margin calls, into `counts`.
 */
export function placeOrders(
  desiredPositions: Doubles,
  advisedLimits: Doubles,
  owners: Integers,
  quantities: Doubles,
  limits: Doubles,
  counts: Integers,
  leastChange: f64,
  wholeShares: bool,
  lowestLimit: f64,
  highestLimit: f64,
  ticksPerUnit: f64,
  tickSize: f64,
  from: i32,
  to: i32,
): void {
  const cashColumn = cash;
  const sharesColumn = shares;
  const close = f64x2.splat(price);
  const sharesPerUnit = f64x2.splat(1 / price);
  const signBit = f64x2.splat(-0.0);
  let end = from;
  let marginCalls = i64x2.splat(0);
  for (let slot = from; slot < to; slot += 2) {
    const holding = f64x2.mul(pairAt(sharesColumn, slot), close);
    const wealth = f64x2.add(pairAt(cashColumn, slot), holding);
    const isCalled = f64x2.lt(holding, f64x2.mul(f64x2.splat(MARGIN_CALL_POSITION), wealth));
    marginCalls = i64x2.sub(marginCalls, isCalled);
    const desired = v128.bitselect(f64x2.splat(-1), pairAt(desiredPositions, slot), isCalled);
    const gap = f64x2.sub(f64x2.mul(desired, wealth), holding);
    // An exclusive or with `side` negates a number for a sell and leaves it for a buy.
    const side = v128.and(gap, signBit);
    const distance = v128.xor(gap, side);

    const advised = pairAt(advisedLimits, slot);
    const isAtMarket = v128.or(isCalled, f64x2.eq(advised, f64x2.splat(MARKET_ORDER)));
    const limit = clampPair(advised, f64x2.splat(lowestLimit), f64x2.splat(highestLimit));
    const nearestTick = f64x2.floor(f64x2.add(f64x2.mul(limit, f64x2.splat(ticksPerUnit)), f64x2.splat(0.5)));
    const ticks = v128.andnot(f64x2.pmax(nearestTick, f64x2.splat(1)), isAtMarket);

    // Filled at the limit, each share adds the close to the exposure and costs wealth its distance from the close.
    const premium = v128.andnot(f64x2.sub(f64x2.mul(ticks, f64x2.splat(tickSize)), close), isAtMarket);
    const strainPerShare = f64x2.add(close, v128.xor(premium, side));
    const room = f64x2.sub(wealth, v128.xor(holding, side));
    let wanted = f64x2.mul(distance, sharesPerUnit);
    let allowed = f64x2.div(room, strainPerShare);
    if (wholeShares) {
      wanted = f64x2.floor(f64x2.add(wanted, f64x2.splat(0.5)));
      allowed = f64x2.floor(allowed);
    }
    let quantity = v128.bitselect(allowed, wanted, f64x2.gt(f64x2.mul(wanted, strainPerShare), room));
    // Rarely: bought at over twice the close, a share costs more wealth than it takes off a short position.
    const isOverTwice = f64x2.gt(premium, close);
    if (v128.any_true(isOverTwice)) {
      let coverable = f64x2.div(f64x2.add(wealth, holding), f64x2.sub(premium, close));
      if (wholeShares) coverable = f64x2.floor(coverable);
      const isCostlyBuy = v128.and(isOverTwice, f64x2.gt(gap, f64x2.splat(0)));
      quantity = v128.bitselect(f64x2.pmin(quantity, coverable), quantity, isCostlyBuy);
    }

    const isWorthIt = f64x2.ge(distance, f64x2.mul(f64x2.splat(leastChange), wealth));
    const placed = i64x2.bitmask(v128.and(isWorthIt, f64x2.gt(quantity, f64x2.splat(0))));
    const signed = v128.xor(quantity, side);
    owners[end] = slot;
    quantities[end] = f64x2.extract_lane(signed, 0);
    limits[end] = f64x2.extract_lane(ticks, 0);
    end += placed & 1;
    owners[end] = slot + 1;
    quantities[end] = f64x2.extract_lane(signed, 1);
    limits[end] = f64x2.extract_lane(ticks, 1);
    end += placed >> 1;
  }
  counts[0] = end;
  counts[1] = i32(i64x2.extract_lane(marginCalls, 0) + i64x2.extract_lane(marginCalls, 1));
}

/** Books the fills of the orders listed in `executed`, and their fees, to their owners. */
export function settleTrades(
  owners: Integers,
  fills: Doubles,
  executed: Integers,
  count: i32,
  transactions: Integers,
  clearingPrice: f64,
  fixedFee: f64,
  variableFee: f64,
): void {
  const cashColumn = cash;
  const sharesColumn = shares;
  for (let index = 0; index < count; index++) {
    const slot = owners[executed[index]];
    const fill = fills[executed[index]];
    const before = sharesColumn[slot];
    // Selling out leaves a rounding error of either sign, which must not count as a position.
    const after = (before + fill) * f64(Math.abs(before + fill) > 1e-12 * Math.abs(fill)) + 0;
    const trades = 1 + i32(before * after < 0);
    sharesColumn[slot] = after;
    cashColumn[slot] -= fill * clearingPrice + trades * fixedFee + variableFee * Math.abs(fill) * clearingPrice;
    transactions[slot] += trades;
  }
}

/** Moves the orders from `start` up to `end` so that they begin at `target`. JavaScript copies shared memory far more slowly. */
export function moveOrders(owners: usize, quantities: usize, limits: usize, target: i32, start: i32, end: i32): void {
  memory.copy(owners + 4 * target, owners + 4 * start, 4 * (end - start));
  memory.copy(quantities + 8 * target, quantities + 8 * start, 8 * (end - start));
  memory.copy(limits + 8 * target, limits + 8 * start, 8 * (end - start));
}
