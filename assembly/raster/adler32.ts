const MODULUS: u64 = 65521;
/** Few enough that no 32-bit lane overflows between reductions. */
const VECTORS_PER_ROUND = 1024;

function sumOfLanes(lanes: v128): u64 {
  const pairs = i64x2.add(i64x2.extend_low_i32x4_u(lanes), i64x2.extend_high_i32x4_u(lanes));
  return i64x2.extract_lane(pairs, 0) + i64x2.extract_lane(pairs, 1);
}

/** Continues the checksum that ends a zlib stream (RFC 1950). A new one starts from 1. */
export function adler32(checksum: u32, bytes: usize, count: i32): u32 {
  let sum = <u64>(checksum & 0xffff);
  let sumOfSums = <u64>(checksum >> 16);
  while (count >= 16) {
    const vectors = min(count >> 4, VECTORS_PER_ROUND);
    let sums = i32x4.splat(0);
    let earlierSums = sums;
    let weighted = sums;
    for (let index = 0; index < vectors; index++, bytes += 16) {
      const low = v128.load8x8_u(bytes);
      const high = v128.load8x8_u(bytes, 8);
      earlierSums = i32x4.add(earlierSums, sums);
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(i16x8.add(low, high), i16x8.splat(1)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(low, i16x8(16, 15, 14, 13, 12, 11, 10, 9)));
      weighted = i32x4.add(weighted, i32x4.dot_i16x8_s(high, i16x8(8, 7, 6, 5, 4, 3, 2, 1)));
    }
    sumOfSums = (sumOfSums + 16 * (sum * vectors + sumOfLanes(earlierSums)) + sumOfLanes(weighted)) % MODULUS;
    sum = (sum + sumOfLanes(sums)) % MODULUS;
    count -= vectors << 4;
  }
  for (; count > 0; count--, bytes++) {
    sum += load<u8>(bytes);
    sumOfSums += sum;
  }
  return <u32>(((sumOfSums % MODULUS) << 16) | (sum % MODULUS));
}
