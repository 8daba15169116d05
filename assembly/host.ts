// What the kernel asks of TypeScript: see `Host` in src/core/kernel/kernel.ts.

/** The address of `count` × `bytes` zeros, which start on a cache line. */
export declare function allocate(count: i32, bytes: i32): usize;
export declare function drawBlock(): void;
export declare function isTaken(genome: i32): bool;
export declare function callGene(gene: i32, slot: i32, a: f64, b: f64, c: f64, d: f64): f64;
