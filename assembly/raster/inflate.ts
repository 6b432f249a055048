// Inflate (RFC 1951) for a whole stream whose size is known. For a tile, a call to zlib costs as much in
// set-up and in garbage as in decoding.

const LITERAL_SYMBOLS = 288;
const DISTANCE_SYMBOLS = 32;
const LONGEST_CODE = 15;
/** Longer codes are rare, and are sought length by length. */
const LITERAL_BITS = 11;
const DISTANCE_BITS = 8;
const LENGTH_BITS = 7;

// A table entry has its value in the high half, then flags, the count of extra bits, and the code's length.
const IS_LITERAL: u32 = 0x8000;
const IS_END: u32 = 0x4000;
const IS_INVALID: u32 = 0x2000;
const IS_LONG: u32 = 0x1000;

const LITERALS = 0;
const DISTANCES = 1;
const LENGTHS = 2;

// A code is its table, the count of each length, and its entries in the order of their codes.
const COUNTS_OFFSET: usize = 4 << LITERAL_BITS;
const SORTED_OFFSET: usize = COUNTS_OFFSET + 64;
const LITERAL_CODE = memory.data(<i32>SORTED_OFFSET + 4 * LITERAL_SYMBOLS, 16);
const DISTANCE_CODE = memory.data(<i32>SORTED_OFFSET + 4 * LITERAL_SYMBOLS, 16);
/** A run of lengths may overshoot before it is refused. */
const CODE_LENGTHS = memory.data(LITERAL_SYMBOLS + DISTANCE_SYMBOLS + 138);
const STARTS = memory.data(64, 4);
const LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);
/** For each distance under 16, the shuffle that repeats so many bytes, and the whole repeats in a vector. */
const REPEATS = memory.data(256, 16);
const STRIDES = memory.data(16);

let bitPosition: u64 = 0;
let output: usize = 0;

/** At least 57 bits. */
function peek(position: u64): u64 {
  return load<u64>(<usize>(position >> 3)) >> (position & 7);
}

function take(count: u32): u32 {
  const value = (<u32>peek(bitPosition)) & ((1 << count) - 1);
  bitPosition += count;
  return value;
}

/**
 * Returns where the stream ends if it gives exactly `count` bytes, and 0 for any other stream.
 * `target` has room for 320 bytes more, and 1024 bytes may be read after `source`.
 */
export function inflate(target: usize, count: i32, source: usize, sourceCount: i32): usize {
  if (load<u8>(STRIDES, 1) == 0) fillRepeats();
  const lastPosition = (<u64>(source + sourceCount)) << 3;
  bitPosition = (<u64>source) << 3;
  output = target;
  for (let isLast: u32 = 0; !isLast;) {
    isLast = take(1);
    const kind = take(2);
    if (kind == 0) {
      if (!copyStored(target + count, source + sourceCount)) return 0;
    } else if (kind == 3 || !(kind == 1 ? buildFixedCodes() : readCodes())) return 0;
    else if (!decodeBlock(target, target + count, lastPosition)) return 0;
    if (bitPosition > lastPosition) return 0;
  }
  return output == target + count ? <usize>((bitPosition + 7) >> 3) : 0;
}

function fillRepeats(): void {
  for (let distance = 1; distance < 16; distance++) {
    for (let index = 0; index < 16; index++) store<u8>(REPEATS + 16 * distance + index, index % distance);
    store<u8>(STRIDES + distance, 16 - (16 % distance));
  }
}

function copyStored(targetEnd: usize, sourceEnd: usize): bool {
  const start = <usize>((bitPosition + 7) >> 3) + 4;
  const length = <usize>load<u16>(start - 4);
  if ((length ^ load<u16>(start - 2)) != 0xffff || start + length > sourceEnd || output + length > targetEnd)
    return false;
  memory.copy(output, start, length);
  output += length;
  bitPosition = (<u64>(start + length)) << 3;
  return true;
}

function buildFixedCodes(): bool {
  memory.fill(CODE_LENGTHS, 8, LITERAL_SYMBOLS);
  memory.fill(CODE_LENGTHS + 144, 9, 112);
  memory.fill(CODE_LENGTHS + 256, 7, 24);
  memory.fill(CODE_LENGTHS + LITERAL_SYMBOLS, 5, DISTANCE_SYMBOLS);
  return buildCodes(LITERAL_SYMBOLS, DISTANCE_SYMBOLS);
}

function readCodes(): bool {
  const literalCount = <i32>take(5) + 257;
  const distanceCount = <i32>take(5) + 1;
  const lengthCount = <i32>take(4) + 4;
  for (let index = 0; index < 19; index++)
    store<u8>(CODE_LENGTHS + load<u8>(LENGTH_ORDER + index), index < lengthCount ? take(3) : 0);
  if (!buildCode(DISTANCE_CODE, LENGTH_BITS, CODE_LENGTHS, 19, LENGTHS)) return false;

  let index = 0;
  while (index < literalCount + distanceCount) {
    const entry = load<u32>(DISTANCE_CODE + (((<u32>peek(bitPosition)) & ((1 << LENGTH_BITS) - 1)) << 2));
    const symbol = entry >> 16;
    if (entry & IS_LONG || (symbol == 16 && index == 0)) return false;
    bitPosition += entry & 15;
    const length = symbol < 16 ? symbol : symbol == 16 ? <u32>load<u8>(CODE_LENGTHS + index - 1) : 0;
    let repeats = symbol < 16 ? 1 : symbol == 16 ? 3 + take(2) : symbol == 17 ? 3 + take(3) : 11 + take(7);
    for (; repeats > 0; repeats--) store<u8>(CODE_LENGTHS + index++, length);
  }
  return index == literalCount + distanceCount && buildCodes(literalCount, distanceCount);
}

function buildCodes(literalCount: i32, distanceCount: i32): bool {
  return (
    buildCode(LITERAL_CODE, LITERAL_BITS, CODE_LENGTHS, literalCount, LITERALS) &&
    buildCode(DISTANCE_CODE, DISTANCE_BITS, CODE_LENGTHS + literalCount, distanceCount, DISTANCES)
  );
}

function entryOf(symbol: i32, alphabet: i32): u32 {
  if (alphabet == LENGTHS) return symbol << 16;
  if (alphabet == DISTANCES) {
    const extraBits = max((symbol >> 1) - 1, 0);
    const least = symbol < 2 ? symbol + 1 : ((2 + (symbol & 1)) << extraBits) + 1;
    return symbol < 30 ? (least << 16) | (extraBits << 8) : IS_INVALID;
  }
  if (symbol <= 256) return symbol < 256 ? (symbol << 16) | IS_LITERAL : IS_END;
  if (symbol >= 285) return symbol == 285 ? 258 << 16 : IS_INVALID;
  const rank = symbol - 257;
  const extraBits = max((rank >> 2) - 1, 0);
  return ((rank < 4 ? rank + 3 : ((4 + (rank & 3)) << extraBits) + 3) << 16) | (extraBits << 8);
}

/** False if there are more codes than their lengths allow. */
function buildCode(code: usize, tableBits: i32, lengths: usize, symbolCount: i32, alphabet: i32): bool {
  memory.fill(code + COUNTS_OFFSET, 0, 64);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const count = code + COUNTS_OFFSET + ((<usize>load<u8>(lengths + symbol)) << 2);
    store<i32>(count, load<i32>(count) + 1);
  }
  let unused = 1;
  for (let length = 1, start = 0; length <= LONGEST_CODE; length++) {
    store<i32>(STARTS + (length << 2), start);
    start += countOf(code, length);
    unused = 2 * unused - countOf(code, length);
    if (unused < 0) return false;
  }
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    const length = <i32>load<u8>(lengths + symbol);
    if (length == 0) continue;
    const rank = load<i32>(STARTS + (length << 2));
    store<i32>(STARTS + (length << 2), rank + 1);
    store<u32>(code + SORTED_OFFSET + (rank << 2), entryOf(symbol, alphabet) | length);
  }

  // The table doubles for each length. Codes arrive last bit first, so `reversed` counts from its high end.
  store<u32>(code, IS_LONG);
  let sorted = code + SORTED_OFFSET;
  let reversed: u32 = 0;
  for (let length = 1; length <= tableBits; length++) {
    memory.copy(code + (2 << length), code, 2 << length);
    for (let count = countOf(code, length); count > 0; count--, sorted += 4) {
      store<u32>(code + (reversed << 2), load<u32>(sorted));
      const carry: u32 = 0x80000000 >>> clz(reversed ^ ((1 << length) - 1));
      reversed = (reversed & (carry - 1)) | carry;
    }
  }
  return true;
}

function countOf(code: usize, length: i32): i32 {
  return load<i32>(code + COUNTS_OFFSET + (length << 2));
}

function findLongCode(code: usize, bits: u64): u32 {
  let rank = 0;
  let offset = 0;
  for (let length = 1; length <= LONGEST_CODE; length++, bits >>= 1) {
    offset = 2 * offset + <i32>(bits & 1);
    const count = countOf(code, length);
    if (offset < count) return load<u32>(code + SORTED_OFFSET + ((rank + offset) << 2));
    rank += count;
    offset -= count;
  }
  return IS_INVALID;
}

function lookUp(code: usize, tableBits: i32, bits: u64): u32 {
  return load<u32>(code + (((<u32>bits) & ((1 << tableBits) - 1)) << 2));
}

function valueOf(entry: u32, bitsAfterCode: u64): u32 {
  return (entry >> 16) + ((<u32>bitsAfterCode) & ((1 << ((entry >> 8) & 15)) - 1));
}

/** One look at the input holds up to three literals, or a length and its distance. */
function decodeBlock(targetStart: usize, targetEnd: usize, lastPosition: u64): bool {
  let position = bitPosition;
  let target = output;
  while (target <= targetEnd && position <= lastPosition) {
    let bits = inline.always(peek(position));
    let entry = inline.always(lookUp(LITERAL_CODE, LITERAL_BITS, bits));
    if (entry & IS_LITERAL) {
      do {
        store<u8>(target++, entry >> 16);
        position += entry & 15;
        bits >>= entry & 15;
        entry = inline.always(lookUp(LITERAL_CODE, LITERAL_BITS, bits));
        if (!(entry & IS_LITERAL)) break;
        store<u8>(target++, entry >> 16);
        position += entry & 15;
        bits >>= entry & 15;
        entry = inline.always(lookUp(LITERAL_CODE, LITERAL_BITS, bits));
        if (!(entry & IS_LITERAL)) break;
        store<u8>(target++, entry >> 16);
        position += entry & 15;
        bits = inline.always(peek(position));
        entry = inline.always(lookUp(LITERAL_CODE, LITERAL_BITS, bits));
      } while (entry & IS_LITERAL && target <= targetEnd && position <= lastPosition);
      if (entry & IS_LITERAL) break;
      bits = inline.always(peek(position));
    }
    if (entry & (IS_LONG | IS_END | IS_INVALID)) {
      if (entry & IS_LONG) entry = findLongCode(LITERAL_CODE, bits);
      if (entry & (IS_LITERAL | IS_END | IS_INVALID)) {
        position += entry & 15;
        if (!(entry & IS_LITERAL)) {
          bitPosition = position;
          output = target;
          return (entry & IS_END) != 0 && target <= targetEnd;
        }
        store<u8>(target++, entry >> 16);
        continue;
      }
    }
    const length = inline.always(valueOf(entry, bits >> (entry & 15)));
    const lengthBits = (entry & 15) + ((entry >> 8) & 15);
    bits >>= lengthBits;
    entry = inline.always(lookUp(DISTANCE_CODE, DISTANCE_BITS, bits));
    if (entry & IS_LONG) entry = findLongCode(DISTANCE_CODE, bits);
    const distance = inline.always(valueOf(entry, bits >> (entry & 15)));
    position += lengthBits + (entry & 15) + ((entry >> 8) & 15);
    // An invalid code gives a distance of 0.
    if (distance - 1 >= <u32>(target - targetStart)) return false;
    inline.always(copyMatch(target, length, distance));
    target += length;
  }
  return false;
}

/** May write 32 bytes too many. */
function copyMatch(target: usize, length: u32, distance: u32): void {
  const end = target + length;
  if (distance >= 16) {
    do {
      v128.store(target, v128.load(target - distance));
      v128.store(target, v128.load(target - distance, 16), 16);
      target += 32;
    } while (target < end);
    return;
  }
  const pattern = i8x16.swizzle(v128.load(target - distance), v128.load(REPEATS + (distance << 4)));
  const stride = <usize>load<u8>(STRIDES + distance);
  do {
    v128.store(target, pattern);
    v128.store(target + stride, pattern);
    target += 2 * stride;
  } while (target < end);
}
