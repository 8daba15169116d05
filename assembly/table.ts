import { Integers, integersFrom } from './arrays';
import { fetch } from './fetch';
import { HashIndex, ROW } from './hash-index';
import { allocate } from './host';

/** So many entries have their arguments fetched together. */
export const FETCHED_TOGETHER = 64;
/** `queue` has room for every entry in use, and so many more. */
const SPARE_QUEUE = 1024;

/** What a table keeps once: a kind and four arguments. An argument above 0 is an entry, and one below 0 is plain data. */
export class Entry {
  a: i32;
  b: i32;
  c: i32;
  d: i32;
  kind: u16;
  /** This is its owner's. */
  height: i8;
  /** In the table's index. */
  seat: u8;
  /** From other entries, and from whoever has retained it. */
  references: i32;

  argument(index: i32): i32 {
    return changetype<Integers>(this)[index];
  }

  get args(): v128 {
    return v128.load(changetype<usize>(this));
  }

  /** The argument if it is an entry, and otherwise 0. */
  child(index: i32): i32 {
    const argument = this.argument(index);
    return argument & ~(argument >> 31);
  }
}

/** Takes a reference from an entry, queues it if that was its last, and returns the queue's length. @inline */
function unreferenced(entry: usize, number: i32, queue: Integers, queued: i32): i32 {
  queue[queued] = number;
  return queued + i32(--changetype<Entry>(entry).references === 0);
}

/**
 * Numbered entries of one class, which gives each a `hash`. No two are equal. The table moves when it grows, so an `Entry`
 * holds only until the next `intern`. Numbers depend on the order of past work, so no result may depend on them.
 *
 * Entries are seldom in the cache, and a jump that depends on one makes the processor wait. So the code treats all four
 * arguments alike, and entry 0, "none", takes the reads and writes that mean nothing.
 */
export class Table<T extends Entry> {
  // TypeScript reads these three: see `TableWord`.
  entries: usize;
  /** A power of two. */
  capacity: i32;
  count: i32;
  /** Whether the last `intern` made an entry, whose own fields the caller must then fill in. */
  isNew: bool;
  firstUnused: i32;
  /** Entries, since the last `renumber`. */
  made: i64;
  /**
   * The entries that have lost their last reference. Between a `sweep` and the next `release` or `intern`, anyone may use
   * it. It starts where the stack of free numbers ends.
   */
  queue: Integers;
  private queued: i32;
  private index: HashIndex;
  /** Where `renumber` will move the entries, or 0. */
  private spare: usize;

  static create<T extends Entry>(capacity: i32): Table<T> {
    const table = changetype<Table<T>>(allocate(1, offsetof<Table<T>>()));
    table.firstUnused = 1;
    table.makeRoom(capacity);
    table.retain(0);
    return table;
  }

  /** Whether it pays to fetch entries that only may be needed. */
  get isLarge(): bool {
    return this.count >= 1 << 14;
  }

  at(number: i32): T {
    return changetype<T>(this.entries + number * offsetof<T>());
  }

  /** A new entry lives on only if it is retained or becomes an argument. Its `hash` must be the one given. @inline */
  intern(hash: u32, kind: i32, args: v128): i32 {
    const found = this.find(hash, kind, args);
    this.isNew = found === 0;
    return found === 0 ? this.add(hash, kind, args) : found;
  }

  retain(number: i32): i32 {
    this.at(number).references++;
    return number;
  }

  /** A `sweep` must follow before the next `intern`. @inline */
  release(number: i32): void {
    this.queued = unreferenced(changetype<usize>(this.at(number)), number, this.queue, this.queued);
  }

  /**
   * Frees the entries that nothing refers to, breadth first, so that many are fetched from memory at once. Returns how
   * many there were. They are listed just before `queue`, and stay readable until the next `intern`.
   */
  sweep(): i32 {
    const entries = this.entries;
    const queue = this.queue;
    const index = this.index;
    let queued = this.queued;
    for (let freed = 0; freed < queued; ) {
      const end = min(queued, freed + FETCHED_TOGETHER);
      this.fetchArguments(queue, freed, end);
      for (; freed < end; freed++) {
        const entry = changetype<T>(entries + queue[freed] * offsetof<T>());
        queued = unreferenced(entries + entry.child(0) * offsetof<T>(), entry.child(0), queue, queued);
        queued = unreferenced(entries + entry.child(1) * offsetof<T>(), entry.child(1), queue, queued);
        queued = unreferenced(entries + entry.child(2) * offsetof<T>(), entry.child(2), queue, queued);
        queued = unreferenced(entries + entry.child(3) * offsetof<T>(), entry.child(3), queue, queued);
        index.remove(entry.hash, entry.seat);
      }
    }
    this.queue = integersFrom(queue, queued);
    this.count -= queued;
    this.queued = 0;
    return queued;
  }

  /**
   * Moves every entry to a new number, from 1 on without a gap. `order` gives the old number by the new, and `places` the new
   * by the old. The caller may then reorder an entry's arguments, and must call `enterAll`.
   */
  renumber(order: Integers, places: Integers): void {
    const moved = this.spare ? this.spare : allocate(this.capacity, offsetof<T>());
    for (let number = 0; number <= this.count; number++) {
      const from = changetype<usize>(this.at(order[number]));
      const to = moved + number * offsetof<T>();
      for (let byte: usize = 0; byte < offsetof<T>(); byte += 16) v128.store(to + byte, v128.load(from + byte));
    }
    this.spare = this.entries;
    this.entries = moved;
    for (let number = 1; number <= this.count; number++) {
      const args = changetype<Integers>(this.at(number));
      for (let index = 0; index < 4; index++) args[index] = min(args[index], 0) + places[max(args[index], 0)];
    }
    this.queue = integersFrom(this.queue, this.count + 1 - this.firstUnused);
    this.firstUnused = this.count + 1;
    this.made = 0;
    this.index.clear();
  }

  /** Fills an empty index. There must be no free numbers. */
  enterAll(): void {
    const index = this.index;
    for (let first = 1; first < this.firstUnused; first += FETCHED_TOGETHER) {
      const end = min(this.firstUnused, first + FETCHED_TOGETHER);
      for (let number = first; number < end; number++) index.fetch(this.at(number).hash);
      for (let number = first; number < end; number++) {
        const entry = this.at(number);
        entry.seat = u8(index.add(entry.hash, number));
      }
    }
  }

  /** What `intern` reads first. */
  fetchRow(hash: u32): void {
    this.index.fetch(hash);
  }

  /** Fetches together what interning each of these hashes would otherwise wait for in turn. */
  fetchSearches(hashes: Integers, count: i32): void {
    const index = this.index;
    for (let place = 0; place < count; place++) index.fetch(hashes[place]);
    for (let place = 0; place < count; place++) fetch(changetype<usize>(this.at(index.likeliest(hashes[place]))));
  }

  /** Where the next so many new entries will go. */
  fetchVacancies(count: i32): void {
    this.fetchAll(this.queue, max(-count, this.count + 1 - this.firstUnused), 0);
  }

  /** The entries that a part of a list names. @inline */
  fetchAll(numbers: Integers, from: i32, to: i32): void {
    for (let place = from; place < to; place++) fetch(changetype<usize>(this.at(numbers[place])));
  }

  /** Of the entries that a part of a list names. @inline */
  fetchArguments(numbers: Integers, from: i32, to: i32): void {
    const entries = this.entries;
    for (let place = from; place < to; place++) {
      const entry = changetype<Entry>(entries + numbers[place] * offsetof<T>());
      fetch(entries + entry.child(0) * offsetof<T>());
      fetch(entries + entry.child(1) * offsetof<T>());
      fetch(entries + entry.child(2) * offsetof<T>());
      fetch(entries + entry.child(3) * offsetof<T>());
    }
  }

  /** 0 if there is none. @inline */
  private find(hash: u32, kind: i32, args: v128): i32 {
    const index = this.index;
    let row = index.rowOf(hash) - ROW;
    do {
      row += ROW;
      for (let seats = index.matches(row, hash); seats !== 0; seats &= seats - 1) {
        const number = index.numberAt(row, ctz(seats));
        const entry = this.at(number);
        if (i32(entry.kind) === kind && !v128.any_true(v128.xor(entry.args, args))) return number;
      }
    } while (index.wasPassed(row));
    return 0;
  }

  /** @inline */
  private add(hash: u32, kind: i32, args: v128): i32 {
    if (this.count + 1 === this.capacity) this.makeRoom(2 * this.capacity);
    const entries = this.entries;
    const children = i32x4.max_s(args, i32x4.splat(0));
    changetype<Entry>(entries + i32x4.extract_lane(children, 0) * offsetof<T>()).references++;
    changetype<Entry>(entries + i32x4.extract_lane(children, 1) * offsetof<T>()).references++;
    changetype<Entry>(entries + i32x4.extract_lane(children, 2) * offsetof<T>()).references++;
    changetype<Entry>(entries + i32x4.extract_lane(children, 3) * offsetof<T>()).references++;
    const number = this.takeNumber();
    const entry = changetype<Entry>(entries + number * offsetof<T>());
    const seat = this.index.add(hash, number);
    v128.store(changetype<usize>(entry), args);
    entry.kind = u16(kind);
    entry.seat = u8(seat);
    entry.references = 0;
    return number;
  }

  /** @inline */
  private takeNumber(): i32 {
    this.made++;
    if (++this.count === this.firstUnused) return this.firstUnused++;
    this.queue = integersFrom(this.queue, -1);
    return this.queue[0];
  }

  /** Only runs with no free numbers. */
  private makeRoom(capacity: i32): void {
    const entries = allocate(capacity, offsetof<T>());
    memory.copy(entries, this.entries, this.capacity * offsetof<T>());
    this.entries = entries;
    this.capacity = capacity;
    this.queue = changetype<Integers>(allocate(capacity + SPARE_QUEUE, sizeof<i32>()));
    this.index = HashIndex.create(capacity);
    this.spare = 0;
    this.enterAll();
  }
}
