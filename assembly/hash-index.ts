import { Integers } from './arrays';
import { fetch, fetchInteger } from './fetch';
import { allocate } from './host';

/** A row is 15 seats, and then a count of the numbers that found it full and sit in a later row. */
export const ROW = 16;
const PASSERS = ROW - 1;
/**
 * A seat is counted from the start of the row that the hash names, and fits a byte. The chance that all in reach are taken
 * is below 10⁻¹⁶. The newcomer then takes the last, whose number is no longer found.
 */
const SEATS_IN_REACH = 256;

/**
 * From hashes to numbers. A seat has a number, and a tag of one byte from its hash, or 0 if it is free. The tags are an
 * array of their own, small enough to stay in the cache: a search that finds nothing reads no other.
 */
export class HashIndex {
  private tags: usize;
  private numbers: Integers;
  private mask: i32;

  /** Empty, and about half full with `capacity` numbers, which is a power of two. */
  static create(capacity: i32): HashIndex {
    const index = changetype<HashIndex>(allocate(1, offsetof<HashIndex>()));
    index.tags = allocate(2 * capacity + SEATS_IN_REACH, sizeof<u8>());
    index.numbers = changetype<Integers>(allocate(2 * capacity + SEATS_IN_REACH, sizeof<i32>()));
    index.mask = 2 * capacity - ROW;
    return index;
  }

  clear(): void {
    memory.fill(this.tags, 0, this.mask + ROW + SEATS_IN_REACH);
  }

  /** What a search for this hash will read first. */
  fetch(hash: u32): void {
    fetch(this.tags + this.rowOf(hash));
    fetchInteger(this.numbers, this.rowOf(hash));
  }

  /** Where a search starts. */
  rowOf(hash: u32): i32 {
    return i32(hash * ROW) & this.mask;
  }

  /** A bit for each seat of the row that may be for this hash. @inline */
  matches(row: i32, hash: u32): i32 {
    return this.seatsTagged(row, tagOf(hash));
  }

  numberAt(row: i32, seat: i32): i32 {
    return this.numbers[row + seat];
  }

  /** The first number that a search would try, or else 0, which is what the place of the passers' count holds. */
  likeliest(hash: u32): i32 {
    const row = this.rowOf(hash);
    return this.numberAt(row, ctz(this.seatsTagged(row, tagOf(hash)) | (1 << PASSERS)));
  }

  /** Whether a search must go on in the next row. */
  wasPassed(row: i32): bool {
    return load<u8>(this.tags + row, PASSERS) !== 0;
  }

  /** Returns the seat. @inline */
  add(hash: u32, number: i32): i32 {
    const first = this.rowOf(hash);
    let row = first;
    let free = this.seatsTagged(row, 0);
    while (free === 0 && row + ROW < first + SEATS_IN_REACH) {
      this.countPasser(row, 1);
      row += ROW;
      free = this.seatsTagged(row, 0);
    }
    const place = row + ctz(free | (1 << (PASSERS - 1)));
    this.numbers[place] = number;
    store<u8>(this.tags + place, tagOf(hash));
    return place - first;
  }

  /** @inline */
  remove(hash: u32, seat: i32): void {
    const first = this.rowOf(hash);
    store<u8>(this.tags + first + seat, 0);
    for (let passed = ROW; passed <= seat; passed += ROW) this.countPasser(first + passed - ROW, -1);
  }

  private seatsTagged(row: i32, tag: i32): i32 {
    return i8x16.bitmask(i8x16.eq(v128.load(this.tags + row), i8x16.splat(i8(tag)))) & ((1 << PASSERS) - 1);
  }

  private countPasser(row: i32, change: i32): void {
    store<u8>(this.tags + row, load<u8>(this.tags + row, PASSERS) + change, PASSERS);
  }
}

function tagOf(hash: u32): i32 {
  const tag = i32(hash >> 24);
  return tag + i32(tag === 0);
}
