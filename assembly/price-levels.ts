import { Doubles, doublesFrom, Integers, pairAt, setPair } from './arrays';

/**
 * Orders summed by limit price, so that only the distinct prices need sorting. Level 0 holds the market orders. A level
 * has two cells, 2 × level for buys and 2 × level + 1 for sells.
 *
 * These arrays are carved from the auction's scratch memory, and last until the next `collectLevels`.
 */
export let levelCount = 0;
/** By level. */
export let ticks = changetype<Doubles>(0);
/** By cell: shares, as a positive number. */
export let volumes = changetype<Doubles>(0);
/** By rank: the limit volume that would sell at that price. */
export let supply = changetype<Doubles>(0);
/** By order. */
export let cells = changetype<Integers>(0);
/** Levels 1 and up, by rising price. */
export let ranked = changetype<Integers>(0);

/** Open addressing, from a price's hash to its level. It is all zeros between calls. */
let table = changetype<Integers>(0);
let tableSlots = changetype<Integers>(0);

let tableMask = 0;

/** Needs 8 × (capacity + 2) doubles. */
function carve(scratch: Doubles, capacity: i32): void {
  const length = capacity + 2;
  ticks = scratch;
  volumes = doublesFrom(scratch, length);
  supply = doublesFrom(scratch, 3 * length);
  cells = changetype<Integers>(doublesFrom(scratch, 4 * length));
  ranked = changetype<Integers>(changetype<usize>(cells) + 4 * length);
  tableSlots = changetype<Integers>(doublesFrom(scratch, 5 * length));
  table = changetype<Integers>(doublesFrom(scratch, 6 * length));
}

/** Each addition to a cell waits for the last. So the sums trail the search by some orders, and the processor does both at once. */
const SUM_DELAY = 16;

/** @inline */
function addVolume(cellVolumes: Doubles, orderCells: Integers, quantities: Doubles, order: i32): void {
  cellVolumes[orderCells[order]] += Math.abs(quantities[order]);
}

export function collectLevels(scratch: Doubles, capacity: i32, quantities: Doubles, limits: Doubles, count: i32): void {
  carve(scratch, capacity);
  // Equal prices have equal bits, which are quicker to compare.
  const limitBits = changetype<StaticArray<u64>>(limits);
  const levelBits = changetype<StaticArray<u64>>(ticks);
  const cellVolumes = volumes;
  const orderCells = cells;
  const levels = table;
  tableMask = i32(u32.MAX_VALUE >>> clz<i32>(2 * count + 1));
  const mask = tableMask;
  levelCount = 1;
  levelBits[0] = 0;
  cellVolumes[0] = 0;
  cellVolumes[1] = 0;
  for (let order = 0; order < count; order++) {
    const slot = i32(mixed(limitBits[order])) & mask;
    let level = levels[slot];
    if (levelBits[level] !== limitBits[order]) level = findLevel(limits[order], slot);
    orderCells[order] = 2 * level + i32(changetype<StaticArray<u64>>(quantities)[order] >> 63);
    if (order >= SUM_DELAY) addVolume(cellVolumes, orderCells, quantities, order - SUM_DELAY);
  }
  for (let order = max(0, count - SUM_DELAY); order < count; order++)
    addVolume(cellVolumes, orderCells, quantities, order);
  const used = levelCount;
  for (let level = 1; level < used; level++) {
    levels[tableSlots[level]] = 0;
    ranked[level - 1] = level;
  }
  if (used <= MOST_COUNTED && used < capacity) rankByCounting(used - 1);
  else sortByPrice(used - 1);
}

/** Ticks are whole numbers, so all but the highest bits of a small one are 0. */
function mixed(bits: u64): u64 {
  return ((bits ^ (bits >> 32)) * 0x9e3779b97f4a7c15) >> 40;
}

/** Looks on from a slot of the table, and adds the level if it is new. @inline */
function findLevel(limit: f64, firstSlot: i32): i32 {
  if (limit === 0) return 0;
  let slot = firstSlot;
  while (table[slot] !== 0 && ticks[table[slot]] !== limit) slot = (slot + 1) & tableMask;
  if (table[slot] !== 0) return table[slot];
  const level = levelCount++;
  table[slot] = level;
  tableSlots[level] = slot;
  ticks[level] = limit;
  volumes[2 * level] = 0;
  volumes[2 * level + 1] = 0;
  return level;
}

/** Up to so many prices, counting beats sorting: it takes no jump that the processor must guess. */
const MOST_COUNTED = 128;

/** A price's rank is the number of lower ones. Needs room for three more prices. */
function rankByCounting(count: i32): void {
  const prices = doublesFrom(ticks, 1);
  setPair(prices, count, f64x2.splat(Infinity));
  prices[count + 2] = Infinity;
  for (let index = 0; index < count; index++) {
    const price = f64x2.splat(prices[index]);
    let lower = i64x2.splat(0);
    for (let other = 0; other < count; other += 4) {
      const four = i64x2.add(f64x2.lt(pairAt(prices, other), price), f64x2.lt(pairAt(prices, other + 2), price));
      lower = i64x2.sub(lower, four);
    }
    ranked[i32(i64x2.extract_lane(lower, 0) + i64x2.extract_lane(lower, 1))] = index + 1;
  }
}

/** Shell's sort, with gaps that shrink by 2.25. */
function sortByPrice(count: i32): void {
  const order = ranked;
  const prices = ticks;
  for (let gap = count; gap > 1; ) {
    gap = gap < 9 ? 1 : ((gap * 4) / 9) | 1;
    for (let index = gap; index < count; index++) {
      const level = order[index];
      let place = index;
      for (; place >= gap && prices[order[place - gap]] > prices[level]; place -= gap)
        order[place] = order[place - gap];
      order[place] = level;
    }
  }
}
