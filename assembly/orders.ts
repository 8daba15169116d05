import { MARKET_ORDER } from '../src/genome/layout';
import { cash, price, shares } from './agents';
import { clampPair, Doubles, doublesFrom, Integers, pairAt, setPair } from './arrays';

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
  let end = from;
  let marginCalls = 0;
  for (let first = from; first < to; first += GROUP) {
    // Each agent has an entry at first, from the end of the list on, and then the list closes up.
    const count = min(GROUP, to - first);
    const ticks = doublesFrom(limits, end);
    const wanted = doublesFrom(quantities, end);
    roundLimits(doublesFrom(advisedLimits, first), ticks, count);
    marginCalls += findGaps(desiredPositions, first, wanted, ticks, count);
    sizeOrders(first, wanted, ticks, wholeShares, count);
    for (let index = 0; index < count; index++) {
      const quantity = wanted[index];
      owners[end] = first + index;
      limits[end] = ticks[index];
      quantities[end] = quantity;
      end += i32(reinterpret<i64>(quantity) !== 0);
    }
  }
  counts[0] = end;
  counts[1] = marginCalls;
}

/** To the nearest tick within the band, or to 0 for a market order. */
function roundLimits(advisedLimits: Doubles, ticks: Doubles, count: i32): void {
  for (let index = 0; index < count; index += 2) {
    const advised = pairAt(advisedLimits, index);
    const limit = clampPair(advised, lowestLimits, highestLimits);
    const nearestTick = f64x2.floor(f64x2.add(f64x2.mul(limit, ticksPerUnits), halves));
    setPair(ticks, index, v128.andnot(f64x2.pmax(nearestTick, ones), f64x2.eq(advised, marketOrders)));
  }
}

/**
 * Writes the value that each agent wants to buy, or 0 if that is too little to trade. Returns the number of margin calls:
 * a short position beyond twice the agent's wealth is bought back to −100% at the market.
 */
function findGaps(desiredPositions: Doubles, first: i32, gaps: Doubles, ticks: Doubles, count: i32): i32 {
  const desiredColumn = doublesFrom(desiredPositions, first);
  const cashColumn = doublesFrom(cash, first);
  const sharesColumn = doublesFrom(shares, first);
  let marginCalls = 0;
  for (let index = 0; index < count; index += 2) {
    const holding = f64x2.mul(pairAt(sharesColumn, index), closes);
    const wealth = f64x2.add(pairAt(cashColumn, index), holding);
    const isCalled = f64x2.lt(holding, v128.xor(f64x2.add(wealth, wealth), signBits));
    let desired = pairAt(desiredColumn, index);
    if (i64x2.bitmask(isCalled) !== 0) {
      marginCalls += popcnt(i64x2.bitmask(isCalled));
      desired = v128.bitselect(f64x2.neg(ones), desired, isCalled);
      setPair(ticks, index, v128.andnot(pairAt(ticks, index), isCalled));
    }
    const gap = f64x2.sub(f64x2.mul(desired, wealth), holding);
    const isWorthIt = f64x2.ge(v128.andnot(gap, signBits), f64x2.mul(leastChanges, wealth));
    setPair(gaps, index, v128.and(gap, isWorthIt));
  }
  return marginCalls;
}

/** Turns each gap into shares, as many as keep the position within ±100% if they are filled at the limit; +0 for none. */
function sizeOrders(first: i32, gaps: Doubles, ticks: Doubles, wholeShares: bool, count: i32): void {
  const cashColumn = doublesFrom(cash, first);
  const sharesColumn = doublesFrom(shares, first);
  const zeros = f64x2.splat(0);
  for (let index = 0; index < count; index += 2) {
    const close = closes;
    const holding = f64x2.mul(pairAt(sharesColumn, index), close);
    const wealth = f64x2.add(pairAt(cashColumn, index), holding);
    const gap = pairAt(gaps, index);
    // An exclusive or with `side` negates a number for a sell and leaves it for a buy.
    const side = v128.and(gap, signBits);

    // Filled at the limit, each share adds the close to the exposure and costs wealth its distance from the close.
    const limit = pairAt(ticks, index);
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
    setPair(gaps, index, v128.and(v128.xor(quantity, side), v128.and(f64x2.gt(quantity, zeros), f64x2.ne(gap, zeros))));
  }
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
