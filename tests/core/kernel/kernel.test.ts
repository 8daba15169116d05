import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { grown } from '../../../src/core/array-store.js';
import { Kernel } from '../../../src/core/kernel/kernel.js';
import { refusal } from '../../support/engine.js';

it('allocates zeroed arrays on cache lines, with room for two vectors after each', () => {
  const request = fc.tuple(fc.constantFrom(Uint8Array, Int32Array, Float64Array), fc.nat(20_000));
  fc.assert(
    fc.property(fc.array(request, { minLength: 1 }), (requests) => {
      const kernel = new Kernel();
      let free = kernel.functions.firstFreeAddress();
      for (const [Kind, length] of requests) {
        const array = kernel.allocate(Kind, length);
        expect([array.constructor, array.length, array.byteOffset % 64]).toEqual([Kind, length, 0]);
        expect(array.byteOffset).toBeGreaterThanOrEqual(free);
        expect(array.some((value) => value !== 0)).toBe(false);
        array.fill(1);
        free = array.byteOffset + array.byteLength + 32;
        expect(kernel.memory.buffer.byteLength).toBeGreaterThanOrEqual(free);
      }
      expect(kernel.allocatedBytes).toBe(free);
    }),
    { numRuns: 20 },
  );
});

it('keeps earlier arrays live when the memory grows', () => {
  const kernel = new Kernel();
  const early = kernel.allocate(Float64Array, 2);
  early[0] = 1.5;
  const late = grown(early, 2_000_000, kernel);
  early[1] = 2.5;
  expect(Array.from(new Float64Array(kernel.memory.buffer, early.byteOffset, 2))).toEqual([1.5, 2.5]);
  expect([late[0], late[1], late.length]).toEqual([1.5, 0, 2_000_000]);
});

it('refuses more than it can address, and stays usable', () => {
  const kernel = new Kernel();
  const before = kernel.allocatedBytes;
  expect(refusal(() => kernel.allocate(Float64Array, 2 ** 30))).toMatch(/^MODEL_OUT_OF_MEMORY: .*population\.size/);
  expect(kernel.allocatedBytes).toBe(before);
  expect(kernel.allocate(Int32Array, 3)).toHaveLength(3);
});

it('blames the number of models, not their size, when no memory can be reserved', () => {
  const spy = vi.spyOn(WebAssembly, 'Memory').mockImplementation(
    class {
      constructor() {
        throw new RangeError('could not allocate memory');
      }
    },
  );
  onTestFinished(() => spy.mockRestore());
  expect(refusal(() => new Kernel())).toMatch(/^MODEL_OUT_OF_MEMORY: .*fewer models/);
});

it('gives each kernel a memory of its own', () => {
  new Kernel().allocate(Int32Array, 1).fill(7);
  expect(new Kernel().allocate(Int32Array, 1)[0]).toBe(0);
});
