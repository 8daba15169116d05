import { midpoint } from '../src/virtual-market/midpoint';
import { Bytes, Doubles, gatherPair, Integers, integersFrom, pairAt, setPair } from './arrays';
import { lengthBelow, listSome, maskOf } from './lists';
import { cells, collectLevels, levelCount, ranked, supply, ticks, volumes } from './price-levels';

const BUY = 0;
const SELL = 1;
/** Volumes that differ by less than this fraction are equal: they are the same shares summed in another order. */
const ROUNDING: f64 = 1e-12;

/** Of the last match. The volume is all that one side offers at the price, so only the other has a marginal cell. */
let price: f64 = 0;
let volume: f64 = 0;
let marginalCell = -1;
let marginalShares: f64 = 0;

/** The price that matches most limit volume; of several, the midpoint of the lowest and the highest. */
function findPrice(): void {
  const prices = levelCount - 1;
  let offered: f64 = 0;
  for (let rank = 0; rank < prices; rank++) {
    offered += volumes[2 * ranked[rank] + SELL];
    supply[rank] = offered;
  }
  let most: f64 = 0;
  let demand: f64 = 0;
  for (let rank = prices - 1; rank >= 0 && demand < supply[rank]; rank--) {
    demand += volumes[2 * ranked[rank] + BUY];
    most = Math.min(demand, supply[rank]);
  }
  price = f64.NaN;
  volume = 0;
  if (most === 0) return;

  let lowest = 0;
  while (supply[lowest] < most * (1 - ROUNDING)) lowest++;
  let highest = prices;
  for (demand = 0; demand < most * (1 - ROUNDING); ) demand += volumes[2 * ranked[--highest] + BUY];
  price = midpoint(ticks[ranked[lowest]], ticks[ranked[highest]]);

  for (let rank = highest - 1; rank >= 0 && ticks[ranked[rank]] >= price; rank--)
    demand += volumes[2 * ranked[rank] + BUY];
  while (ticks[ranked[highest]] > price) highest--;
  volume = Math.min(volumes[BUY] + demand, volumes[SELL] + supply[highest]);
}

/**
 * Hands the volume to one side's cells in order of priority, and returns the best limit that is left over. A cell that
 * fills in full has its volume set to −1.
 */
function allot(side: i32): f64 {
  const prices = levelCount - 1;
  const dust = volume * ROUNDING;
  let left = volume;
  for (let priority = 0; priority <= prices; priority++) {
    const level = priority === 0 ? 0 : ranked[side === BUY ? prices - priority : priority - 1];
    const cell = 2 * level + side;
    if (volumes[cell] === 0) continue;
    if (left > dust && volumes[cell] <= left + dust) {
      left -= volumes[cell];
      volumes[cell] = -1;
      continue;
    }
    if (left > dust) {
      marginalCell = cell;
      marginalShares = left;
      left = 0;
    }
    if (level !== 0) return ticks[level];
  }
  return f64.NaN;
}

/** Writes the clearing price, the volume, and the bid and ask that are left, into `result`. NaN where there is none. */
export function matchOrders(
  scratch: Doubles,
  capacity: i32,
  quantities: Doubles,
  limits: Doubles,
  count: i32,
  result: Doubles,
): void {
  collectLevels(scratch, capacity, quantities, limits, count);
  findPrice();
  marginalCell = -1;
  result[0] = price;
  result[1] = volume;
  result[2] = allot(BUY);
  result[3] = allot(SELL);
}

/** Two orders get all their shares if their cell fills in full, and otherwise none. @inline */
function fillWhole(cellVolumes: Doubles, orderCells: Integers, quantities: Doubles, fills: Doubles, order: i32): void {
  const areWhole = f64x2.lt(gatherPair(cellVolumes, orderCells, order), f64x2.splat(0));
  setPair(fills, order, v128.and(pairAt(quantities, order), areWhole));
}

/**
 * Follows `matchOrders`. Writes each order's fill, drawing lots from `seed` in the marginal cell, and lists in `executed`
 * the orders that got one. Returns how many did.
 */
export function fillOrders(quantities: Doubles, count: i32, fills: Doubles, executed: Integers, seed: u32): i32 {
  const orderCells = cells;
  const cellVolumes = volumes;
  const marginal = i32x4.splat(marginalCell);
  // The ranks are no longer needed.
  const waiting = ranked;
  let waitingCount = 0;
  for (let order = 0; order < count; order += 4) {
    fillWhole(cellVolumes, orderCells, quantities, fills, order);
    fillWhole(cellVolumes, orderCells, quantities, fills, order + 2);
    const areMarginal = i32x4.eq(v128.load(changetype<usize>(integersFrom(orderCells, order))), marginal);
    waitingCount = listSome(waiting, waitingCount, order, i32x4.bitmask(areMarginal));
  }
  waitingCount = lengthBelow(waiting, waitingCount, count);
  let state = u64(seed);
  for (let left = marginalShares; waitingCount > 0 && left > volume * ROUNDING; ) {
    // Knuth's 64-bit linear congruential generator, of which only the high half is used.
    state = state * 6364136223846793005 + 1442695040888963407;
    const drawn = i32(((state >> 32) * u64(waitingCount)) >> 32);
    const order = waiting[drawn];
    waiting[drawn] = waiting[--waitingCount];
    const filled = Math.min(left, Math.abs(quantities[order]));
    fills[order] = copysign<f64>(filled, quantities[order]);
    left -= filled;
  }
  return listFilled(fills, count, executed);
}

/** In the order of the list, and so of their owners, whose columns are then read from front to back. */
function listFilled(fills: Doubles, count: i32, filled: Integers): i32 {
  let length = 0;
  for (let order = 0; order < count; order += 4) {
    const early = f64x2.ne(pairAt(fills, order), f64x2.splat(0));
    const late = f64x2.ne(pairAt(fills, order + 2), f64x2.splat(0));
    length = listSome(filled, length, order, maskOf(early, late));
  }
  return lengthBelow(filled, length, count);
}

/** Copies the orders of the owners listed in `group`, and returns their number. `isMember` is all zeros between calls. */
export function ordersOf(
  group: Integers,
  groupSize: i32,
  isMember: Bytes,
  owners: Integers,
  quantities: Doubles,
  limits: Doubles,
  count: i32,
  groupQuantities: Doubles,
  groupLimits: Doubles,
): i32 {
  for (let index = 0; index < groupSize; index++) isMember[group[index]] = 1;
  // The orders' places are listed first, where their limits will go, so those are copied from the last.
  const places = changetype<Integers>(groupLimits);
  let copied = 0;
  for (let order = 0; order < count; order += 4) {
    const early = isMember[owners[order]] + 2 * isMember[owners[order + 1]];
    const late = isMember[owners[order + 2]] + 2 * isMember[owners[order + 3]];
    copied = listSome(places, copied, order, early + 4 * late);
  }
  copied = lengthBelow(places, copied, count);
  for (let index = copied - 1; index >= 0; index--) {
    const order = places[index];
    groupQuantities[index] = quantities[order];
    groupLimits[index] = limits[order];
  }
  for (let index = 0; index < groupSize; index++) isMember[group[index]] = 0;
  return copied;
}
