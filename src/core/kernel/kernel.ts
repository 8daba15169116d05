import type { ArrayStore, NumberArray, NumberArrayKind } from '../array-store.js';
import { AdaptiveMarketError, messageOf } from '../errors.js';
import { KERNEL_BASE64 } from './binary.js';
import type { KernelFunctions } from './kernel-functions.js';

const PAGE_BYTES = 65_536;
/** 4 GB, then less for systems that will not reserve that much address space. */
const MOST_PAGES = [65_536, 16_384, 4096];
const LEAST_GROWTH_PAGES = 32;
/** Arrays start on a cache line, and a loop may read or write two vectors past an array's end. */
const ALIGNMENT = 64;
const PADDING = 32;

let compiled: WebAssembly.Module | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

/** Compiled once for all models. Throws where WebAssembly is missing or forbidden. */
export function kernelModule(): WebAssembly.Module {
  try {
    compiled ??= new WebAssembly.Module(decode(KERNEL_BASE64));
    return compiled;
  } catch (cause) {
    throw new AdaptiveMarketError(
      'MODEL_NO_WEBASSEMBLY',
      `The engine needs WebAssembly with SIMD (${messageOf(cause)}). In a page with a Content Security Policy, allow 'wasm-unsafe-eval'.`,
      { cause },
    );
  }
}

function outOfMemory(cause: unknown): AdaptiveMarketError {
  return new AdaptiveMarketError(
    'MODEL_OUT_OF_MEMORY',
    'The agents and their rules need more memory than there is. Lower population.size or genome.maxSize.',
    { cause },
  );
}

/**
 * Shared memory, even for one thread: when it grows, the arrays on it stay valid. A page needs no cross-origin isolation
 * for that, only for sending it to a worker.
 */
function createMemory(): WebAssembly.Memory {
  let failure: unknown;
  for (const maximum of MOST_PAGES) {
    try {
      return new WebAssembly.Memory({ initial: 1, maximum, shared: true });
    } catch (error) {
      failure = error;
    }
  }
  throw new AdaptiveMarketError(
    'MODEL_OUT_OF_MEMORY',
    'There is no address space for another model. Keep fewer models or ensemble members at once, or lift a limit on virtual memory (ulimit -v).',
    { cause: failure },
  );
}

/** V8 starts a collection once ordinary buffers have grown by 64 MiB. */
const BYTES_FOR_A_COLLECTION = 65 * 1024 * 1024;
let untoldBytes = 0;

/**
 * V8 does not count shared memory, so dropped models would wait for a collection that nothing else calls for. An ordinary
 * buffer of the same size is counted. It is never written to, and so takes no real memory.
 */
function tellCollector(grownBytes: number): void {
  untoldBytes += grownBytes;
  if (untoldBytes < BYTES_FOR_A_COLLECTION) return;
  untoldBytes = 0;
  // A bundler would drop a plain `new` whose result is not used.
  Reflect.construct(ArrayBuffer, [BYTES_FOR_A_COLLECTION]);
}

let forwarders: object | undefined;

/**
 * The exports, behind methods that all instances share. V8 builds the very function that a call has met into the optimised
 * caller, so calling an instance's exports directly would have a second model throw away all the first one's fast code.
 */
function functionsOf(exports: WebAssembly.Exports): KernelFunctions {
  const forward = (index: number) =>
    function (this: { targets: ((...args: number[]) => number)[] }, ...args: number[]) {
      return this.targets[index](...args);
    };
  forwarders ??= Object.fromEntries(Object.keys(exports).map((name, index) => [name, forward(index)]));
  return Object.assign(Object.create(forwarders), { targets: Object.values(exports) });
}

/** What the kernel asks of TypeScript, besides memory. */
interface Host {
  /** For the genes that have no form of their own. */
  callGene(gene: number, slot: number, a: number, b: number, c: number, d: number): number;
  /** When the random numbers are used up. */
  drawBlock(): void;
  /** Whether a new genome must differ from this one. */
  isTaken(genome: number): boolean;
}

/** One thread's instance of the kernel in assembly/, with the memory that its arrays live in. Nothing is ever freed. */
export class Kernel implements ArrayStore {
  readonly functions: KernelFunctions;
  readonly host: Host = { callGene: () => 0, drawBlock() {}, isTaken: () => false };
  /** All of the memory. It is replaced when that grows. */
  words: Int32Array;
  private used = 0;
  private readonly reserved = new Map<string, Int32Array>();

  /** Another thread's kernel passes its memory here, and then only that one may allocate. */
  constructor(readonly memory = createMemory()) {
    const host: WebAssembly.ModuleImports & Host = {
      allocate: (count: number, bytes: number) => this.claim(count * bytes),
      callGene: (gene, slot, a, b, c, d) => this.host.callGene(gene, slot, a, b, c, d),
      drawBlock: () => this.host.drawBlock(),
      isTaken: (genome) => this.host.isTaken(genome),
    };
    const { exports } = new WebAssembly.Instance(kernelModule(), { env: { memory }, host });
    this.functions = functionsOf(exports);
    this.words = new Int32Array(memory.buffer);
    this.used = this.functions.firstFreeAddress();
  }

  /** The bytes that have been allocated. Only those that have been written to take real memory. */
  get allocatedBytes(): number {
    return this.used;
  }

  allocate<T extends NumberArray>(Kind: NumberArrayKind<T>, length: number): T {
    const start = this.claim(length * Kind.BYTES_PER_ELEMENT);
    // A bar reads some eighty addresses, and V8 reads a property of the array's own faster than it calls the getter.
    return Object.defineProperty(new Kind(this.words.buffer, start, length), 'byteOffset', { value: start });
  }

  /** At least so many integers, for something that is written anew now and then: a name gets its old room if that will do. */
  reserve(name: string, length: number): Int32Array {
    const old = this.reserved.get(name);
    if (old && old.length >= length) return old;
    const room = this.allocate(Int32Array, 2 * length);
    this.reserved.set(name, room);
    return room;
  }

  /** Frees everything. Nothing that was made in this kernel may be used again. */
  clear(): void {
    const first = this.functions.firstFreeAddress();
    this.words.fill(0, Math.ceil(first / 4), Math.ceil(this.used / 4));
    this.reserved.clear();
    this.used = first;
  }

  /** Returns the address of so many new bytes. */
  private claim(bytes: number): number {
    const start = Math.ceil(this.used / ALIGNMENT) * ALIGNMENT;
    const end = start + bytes + PADDING;
    const missingPages = Math.ceil((end - this.words.byteLength) / PAGE_BYTES);
    try {
      if (missingPages > 0) {
        const pages = Math.max(missingPages, LEAST_GROWTH_PAGES);
        this.memory.grow(pages);
        this.words = new Int32Array(this.memory.buffer);
        tellCollector(pages * PAGE_BYTES);
      }
    } catch (error) {
      throw outOfMemory(error);
    }
    this.used = end;
    return start;
  }
}
