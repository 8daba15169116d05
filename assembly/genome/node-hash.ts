// A node's hash is a sum of shares: one for its gene, and one for each argument. It depends on no node's number, so the
// hashes of a new genome's nodes are known before any of them is looked up.

const MULTIPLIERS = memory.data<u32>([0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f, 0x7feb352d]);

/** @inline */
function sharesOf(hashes: v128): v128 {
  const stirred = i32x4.mul(v128.xor(hashes, i32x4.shr_u(hashes, 16)), v128.load(MULTIPLIERS));
  return v128.xor(stirred, i32x4.shr_u(stirred, 15));
}

/** One lane of `sharesOf`. @inline */
export function shareOf(index: i32, hash: u32): u32 {
  const stirred = (hash ^ (hash >> 16)) * load<u32>(MULTIPLIERS + (index << 2));
  return stirred ^ (stirred >> 15);
}

/** From the hashes of a node's arguments, which are 0 where unused. A literal gives its own first argument. @inline */
export function hashOf(gene: i32, hashes: v128): u32 {
  const shares = sharesOf(hashes);
  const pairs = i32x4.add(shares, v128.shuffle<i32>(shares, shares, 2, 3, 0, 1));
  return u32(gene + 1) * 0x9e3779b1 + i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
}
