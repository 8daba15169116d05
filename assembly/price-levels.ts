import { Doubles, doublesFrom, Integers } from './arrays';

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

export function collectLevels(scratch: Doubles, capacity: i32, quantities: Doubles, limits: Doubles, count: i32): void {
  carve(scratch, capacity);
  const levelTicks = ticks;
  const cellVolumes = volumes;
  const orderCells = cells;
  const levels = table;
  const shift = clz<i32>(2 * count + 1);
  const mask = i32(u32.MAX_VALUE >>> shift);
  let used = 1;
  cellVolumes[0] = 0;
  cellVolumes[1] = 0;
  for (let order = 0; order < count; order++) {
    const limit = limits[order];
    let level = 0;
    if (limit !== 0) {
      let slot = i32((reinterpret<u64>(limit + 4503599627370496.0) * 0x9e3779b97f4a7c15) >> (32 + shift));
      while (levels[slot] !== 0 && levelTicks[levels[slot]] !== limit) slot = (slot + 1) & mask;
      level = levels[slot];
      if (level === 0) {
        level = used++;
        levels[slot] = level;
        tableSlots[level] = slot;
        levelTicks[level] = limit;
        cellVolumes[2 * level] = 0;
        cellVolumes[2 * level + 1] = 0;
      }
    }
    const cell = 2 * level + i32(quantities[order] < 0);
    cellVolumes[cell] += Math.abs(quantities[order]);
    orderCells[order] = cell;
  }
  for (let level = 1; level < used; level++) {
    levels[tableSlots[level]] = 0;
    ranked[level - 1] = level;
  }
  levelCount = used;
  sortByPrice(used - 1);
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
