import { Integers } from './arrays';
import { allocate } from './host';

/** What a table keeps once: a kind and four arguments. An argument above 0 is an entry, and one below 0 is plain data. */
export class Entry {
  a: i32;
  b: i32;
  c: i32;
  d: i32;
  kind: u16;
  /** These two are its owner's. */
  height: i8;
  isMarked: bool;
  /** From other entries, and from whoever has retained it. */
  references: i32;
  /** In its hash chain, or in the free list. */
  next: i32;
  /** The address of the number that leads to it in its hash chain. */
  link: usize;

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

/**
 * Numbered entries, no two of which are equal. The table moves when it grows, so an `Entry` holds only until the next
 * `intern`. Numbers depend on the order of past work, so no result may depend on them.
 *
 * Entries are seldom in the cache, and a jump that depends on one makes the processor wait. So the code treats all four
 * arguments alike, and entry 0, "none", takes the reads and writes that mean nothing.
 */
export class Table {
  // TypeScript reads these three: see `TableWord`.
  entries: usize;
  /** A power of two. */
  capacity: i32;
  count: i32;
  /** Whether the last `intern` made an entry, whose own fields the caller must then fill in. */
  isNew: bool;
  firstUnused: i32;
  /** The entries that have lost their last reference. Between a `sweep` and the next `release`, anyone may use it. */
  queue: Integers;
  private queued: i32;
  private firstFree: i32;
  private entryBytes: i32;
  /** Two for each entry that there is room for. */
  private chains: Integers;

  static create(capacity: i32, entryBytes: i32): Table {
    const table = changetype<Table>(allocate(1, offsetof<Table>()));
    table.entryBytes = entryBytes;
    table.firstUnused = 1;
    table.makeRoom(capacity);
    table.retain(0);
    return table;
  }

  /** Whether fetching its entries ahead would cost more than it saves. */
  get fitsCache(): bool {
    return this.count * this.entryBytes < 1 << 20;
  }

  at(number: i32): Entry {
    return changetype<Entry>(this.entries + number * this.entryBytes);
  }

  /** A new entry lives on only if it is retained or becomes an argument. @inline */
  intern(kind: i32, args: v128): i32 {
    const children = i32x4.max_s(args, i32x4.splat(0));
    const a = this.at(i32x4.extract_lane(children, 0));
    const b = this.at(i32x4.extract_lane(children, 1));
    const c = this.at(i32x4.extract_lane(children, 2));
    const d = this.at(i32x4.extract_lane(children, 3));
    const chain = this.chainOf(kind, args);
    // No entry can have an argument that nothing refers to yet.
    const mayExist = ((a.references - 1) | (b.references - 1) | (c.references - 1) | (d.references - 1)) >= 0;
    let number = mayExist ? load<i32>(chain) : 0;
    while (number !== 0) {
      const entry = this.at(number);
      if (i32(entry.kind) === kind && !v128.any_true(v128.xor(entry.args, args))) break;
      number = entry.next;
    }
    this.isNew = number === 0;
    if (number !== 0) return number;
    a.references++;
    b.references++;
    c.references++;
    d.references++;
    return this.add(kind, args, chain);
  }

  retain(number: i32): i32 {
    this.at(number).references++;
    return number;
  }

  /** A `sweep` must follow before the next `intern`. @inline */
  release(number: i32): void {
    this.queue[this.queued] = number;
    this.queued += i32(--this.at(number).references === 0);
  }

  /**
   * Frees the entries that nothing refers to, breadth first, so that many are fetched from memory at once. Returns how
   * many there were. `queue` lists them, and they stay readable until the next `intern`.
   */
  sweep(): i32 {
    let freed = 0;
    for (; freed < this.queued; freed++) {
      const number = this.queue[freed];
      const entry = this.at(number);
      this.release(entry.child(0));
      this.release(entry.child(1));
      this.release(entry.child(2));
      this.release(entry.child(3));
      store<i32>(entry.link, entry.next);
      this.at(entry.next).link = entry.link;
      entry.next = this.firstFree;
      this.firstFree = number;
    }
    this.count -= freed;
    this.queued = 0;
    return freed;
  }

  /**
   * Has the processor fetch the first `roots` entries of `queue`, and then their arguments breadth first, `most` in all.
   * These reads overlap, where a walk down one tree after another would wait for each in turn.
   */
  fetch(roots: i32, most: i32): void {
    const queue = this.queue;
    let listed = roots;
    for (let done = 0; done < min(listed, most); done++) {
      const entry = this.at(queue[done]);
      for (let index = 0; index < 4; index++) {
        queue[listed] = entry.child(index);
        listed += i32(entry.argument(index) > 0);
      }
    }
  }

  /** @inline */
  private add(kind: i32, args: v128, chain: usize): i32 {
    let number = this.firstFree;
    if (number !== 0) this.firstFree = this.at(number).next;
    else number = this.firstUnused++;
    const entry = this.at(number);
    v128.store(changetype<usize>(entry), args);
    entry.kind = u16(kind);
    entry.references = 0;
    this.enter(number, chain);
    this.count++;
    if (this.firstUnused === this.capacity) this.makeRoom(2 * this.capacity);
    return number;
  }

  /** The address of the first number in the chain. @inline */
  private chainOf(kind: i32, args: v128): usize {
    const mixed = (u64(i64x2.extract_lane(args, 0)) + u64(kind) * 0x27d4eb2f165667c5) * 0x9e3779b97f4a7c15;
    const hash = (mixed ^ (mixed >> 32) ^ u64(i64x2.extract_lane(args, 1))) * 0xc2b2ae3d27d4eb4f;
    return changetype<usize>(this.chains) + (i32(hash >> (32 + clz(this.capacity))) << 2);
  }

  /** @inline */
  private enter(number: i32, chain: usize): void {
    const entry = this.at(number);
    entry.next = load<i32>(chain);
    entry.link = chain;
    this.at(entry.next).link = changetype<usize>(entry) + offsetof<Entry>('next');
    store<i32>(chain, number);
  }

  /** Only runs with the free list empty, so every entry below `firstUnused` is live. */
  private makeRoom(capacity: i32): void {
    const entries = allocate(capacity, this.entryBytes);
    memory.copy(entries, this.entries, this.capacity * this.entryBytes);
    this.entries = entries;
    this.chains = changetype<Integers>(allocate(2 * capacity, sizeof<i32>()));
    this.queue = changetype<Integers>(allocate(capacity, sizeof<i32>()));
    this.capacity = capacity;
    for (let number = 1; number < this.firstUnused; number++)
      this.enter(number, this.chainOf(this.at(number).kind, this.at(number).args));
  }
}
