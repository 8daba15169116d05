/** Calls a gene's definition in TypeScript, for the agent in `slot`. */
export declare function callGene(gene: i32, slot: i32, a: f64, b: f64, c: f64, d: f64): f64;
