import { MARKET_ORDER } from '../src/genome/layout';
import { cash, price, shares } from './agents';
import { clampPair, Doubles, gatherPair, Integers, integersFrom, pairAt, setPair } from './arrays';
import { lengthBelow, listSome } from './lists';

/** The agents whose orders are worked out together: few enough to stay in the fastest cache from one loop to the next. */
const GROUP = 256;

// The `OrderRules` of src/agents/trading.ts and some constants, each twice over. V8 would build a local vector anew in
// every turn of a loop, while one of these costs a single load.
let leastChanges = f64x2.splat(0);
let lowestLimits = f64x2.splat(0);
let highestLimits = f64x2.splat(0);
let ticksPerUnits = f64x2.splat(0);
let tickSizes = f64x2.splat(0);
let closes = f64x2.splat(0);
let sharesPerUnit = f64x2.splat(0);
let halves = f64x2.splat(0);
let ones = f64x2.splat(0);
let signBits = f64x2.splat(0);
let marketOrders = f64x2.splat(0);
let marginCalls = 0;

/**
 * Turns the advice of some agents into orders, and lists the orders from index `from` on. Writes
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
  leastChanges = f64x2.splat(leastChange);
  lowestLimits = f64x2.splat(lowestLimit);
  highestLimits = f64x2.splat(highestLimit);
  ticksPerUnits = f64x2.splat(ticksPerUnit);
  tickSizes = f64x2.splat(tickSize);
  closes = f64x2.splat(price);
  sharesPerUnit = f64x2.splat(1 / price);
  halves = f64x2.splat(0.5);
  ones = f64x2.splat(1);
  signBits = f64x2.splat(-0.0);
  marketOrders = f64x2.splat(MARKET_ORDER);
  marginCalls = 0;
  let end = from;
  let hasEmpty = false;
  for (let first = from; first < to; first += GROUP) {
    const start = end;
    const callsBefore = marginCalls;
    end = listTraders(desiredPositions, owners, start, first, min(to, first + GROUP));
    if (end === start) continue;
    // Orders are worked out in pairs, so an odd one is done twice.
    if ((end - start) & 1) owners[end] = owners[end - 1];
    const hasCalls = marginCalls > callsBefore;
    if (sizeOrders(desiredPositions, advisedLimits, hasCalls, owners, quantities, limits, wholeShares, start, end))
      hasEmpty = true;
  }
  counts[0] = hasEmpty ? dropEmpty(owners, quantities, limits, from, end) : end;
  counts[1] = marginCalls;
}

/** A short position beyond twice an agent's wealth gets a margin call: it is bought back to −100% at the market. */
function areCalled(holding: v128, wealth: v128): v128 {
  return f64x2.lt(holding, v128.xor(f64x2.add(wealth, wealth), signBits));
}

/** The value that two agents want to buy. */
function gapsOf(desired: v128, holding: v128, wealth: v128): v128 {
  return f64x2.sub(f64x2.mul(desired, wealth), holding);
}

/** A bit for each of two agents that wants to trade enough. @inline */
function tradersAt(desiredPositions: Doubles, cashColumn: Doubles, sharesColumn: Doubles, slot: i32): i32 {
  const holding = f64x2.mul(pairAt(sharesColumn, slot), closes);
  const wealth = f64x2.add(pairAt(cashColumn, slot), holding);
  const gap = gapsOf(pairAt(desiredPositions, slot), holding, wealth);
  const called = i64x2.bitmask(areCalled(holding, wealth));
  if (called !== 0) marginCalls += popcnt(called);
  return called | i64x2.bitmask(f64x2.ge(v128.andnot(gap, signBits), f64x2.mul(leastChanges, wealth)));
}

/** Lists, from `start` on, the agents that will place an order, and returns where the list ends. */
function listTraders(desiredPositions: Doubles, owners: Integers, start: i32, from: i32, to: i32): i32 {
  const list = integersFrom(owners, start);
  const cashColumn = cash;
  const sharesColumn = shares;
  let count = 0;
  for (let slot = from; slot < to; slot += 4) {
    const early = tradersAt(desiredPositions, cashColumn, sharesColumn, slot);
    count = listSome(list, count, slot, early + 4 * tradersAt(desiredPositions, cashColumn, sharesColumn, slot + 2));
  }
  return start + lengthBelow(list, count, to);
}

/** To the nearest tick within the band, or to 0 for a market order. */
function ticksOf(advised: v128): v128 {
  const limit = clampPair(advised, lowestLimits, highestLimits);
  const nearestTick = f64x2.floor(f64x2.add(f64x2.mul(limit, ticksPerUnits), halves));
  return v128.andnot(f64x2.pmax(nearestTick, ones), f64x2.eq(advised, marketOrders));
}

/**
 * Writes each order's limit, and its shares: as many as keep the position within ±100% if they are filled at the limit.
 * Returns whether that leaves any with +0.
 */
function sizeOrders(
  desiredPositions: Doubles,
  advisedLimits: Doubles,
  hasCalls: bool,
  owners: Integers,
  quantities: Doubles,
  limits: Doubles,
  wholeShares: bool,
  from: i32,
  to: i32,
): bool {
  const cashColumn = cash;
  const sharesColumn = shares;
  const close = closes;
  const sign = signBits;
  const zeros = f64x2.splat(0);
  let areAllSome = f64x2.eq(zeros, zeros);
  for (let index = from; index < to; index += 2) {
    const holding = f64x2.mul(gatherPair(sharesColumn, owners, index), close);
    const wealth = f64x2.add(gatherPair(cashColumn, owners, index), holding);
    let desired = gatherPair(desiredPositions, owners, index);
    let advised = gatherPair(advisedLimits, owners, index);
    if (hasCalls) {
      desired = v128.bitselect(f64x2.neg(ones), desired, areCalled(holding, wealth));
      advised = v128.bitselect(marketOrders, advised, areCalled(holding, wealth));
    }
    const limit = ticksOf(advised);
    const gap = gapsOf(desired, holding, wealth);
    // An exclusive or with `side` negates a number for a sell and leaves it for a buy.
    const side = v128.and(gap, sign);

    // Filled at the limit, each share adds the close to the exposure and costs wealth its distance from the close.
    const premium = v128.andnot(f64x2.sub(f64x2.mul(limit, tickSizes), close), f64x2.eq(limit, zeros));
    const strainPerShare = f64x2.add(close, v128.xor(premium, side));
    const room = f64x2.sub(wealth, v128.xor(holding, side));
    let wanted = f64x2.mul(v128.xor(gap, side), sharesPerUnit);
    let allowed = f64x2.div(room, strainPerShare);
    if (wholeShares) {
      wanted = f64x2.floor(f64x2.add(wanted, halves));
      allowed = f64x2.floor(allowed);
    }
    let quantity = v128.bitselect(allowed, wanted, f64x2.gt(f64x2.mul(wanted, strainPerShare), room));
    // Rarely: bought at over twice the close, a share costs more wealth than it takes off a short position.
    const isOverTwice = f64x2.gt(premium, close);
    if (i64x2.bitmask(isOverTwice) !== 0) {
      let coverable = f64x2.div(f64x2.add(wealth, holding), f64x2.sub(premium, close));
      if (wholeShares) coverable = f64x2.floor(coverable);
      const isCostlyBuy = v128.and(isOverTwice, f64x2.gt(gap, zeros));
      quantity = v128.bitselect(f64x2.pmin(quantity, coverable), quantity, isCostlyBuy);
    }
    const isSome = f64x2.gt(quantity, zeros);
    setPair(quantities, index, v128.and(v128.xor(quantity, side), isSome));
    setPair(limits, index, limit);
    areAllSome = v128.and(areAllSome, isSome);
  }
  return !i64x2.all_true(areAllSome);
}

/** Closes the list up over the orders for no shares, and returns where it then ends. */
function dropEmpty(owners: Integers, quantities: Doubles, limits: Doubles, from: i32, to: i32): i32 {
  let end = from;
  for (let index = from; index < to; index++) {
    const quantity = quantities[index];
    owners[end] = owners[index];
    limits[end] = limits[index];
    quantities[end] = quantity;
    end += i32(reinterpret<i64>(quantity) !== 0);
  }
  return end;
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
