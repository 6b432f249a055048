// Deflate (RFC 1951) for filtered map rows, which are runs of zeros with small values between them.
// It looks for no other matches, and so needs one pass and one table look-up for every two bytes.
import { buildCode, clearCounts, codeOf, countSymbol, lengthOf, reverseBits, SYMBOL_COUNT } from "./huffman";

const END_OF_BLOCK = 256;
const SHORTEST_MATCH = 3;
const LONGEST_MATCH = 258;
/** The code is made from one such stretch in every eight. */
const SAMPLE_BYTES = 4096;

/** Where the next whole byte goes, and the bits that wait for it. */
let output: usize = 0;
let pendingBits: u64 = 0;
let pendingCount: u64 = 0;

function writeBits(bits: u64, count: u64): void {
  const all = pendingBits | (bits << pendingCount);
  const allCount = pendingCount + count;
  store<u64>(output, all);
  output += <usize>(allCount >> 3);
  pendingBits = all >> (allCount & 56);
  pendingCount = allCount & 7;
}

function writeSymbol(symbol: i32): void {
  inline.always(writeBits(codeOf(symbol), lengthOf(symbol)));
}

/**
 * Compresses `count` bytes into blocks that end on a byte, refer to nothing before them and are not the last.
 * Returns their size. `target` has room for 2 × count + 256 bytes, and `pairTable` for 256 KiB.
 */
export function deflate(target: usize, source: usize, count: i32, pairTable: usize): i32 {
  const end = source + count;
  clearCounts();
  for (let sample = source; sample < end; sample += 8 * SAMPLE_BYTES)
    countSymbols(sample, min(sample + SAMPLE_BYTES, end));
  buildCode();
  fillPairTable(pairTable);

  output = target;
  pendingBits = pendingCount = 0;
  writeHeader();
  while (source + 8 <= end) {
    source = writeLiterals(source, end, pairTable);
    if (source + 8 > end) break;
    const zeros = zerosAt(source, end);
    writeZeros(zeros);
    source += zeros;
  }
  for (; source < end; source++) writeSymbol(load<u8>(source));
  writeSymbol(END_OF_BLOCK);

  // An empty stored block pads to the next byte.
  writeBits(0, 3);
  writeBits(0, (8 - pendingCount) & 7);
  writeBits(0xffff0000, 32);
  return <i32>(output - target);
}

/** Counts what `deflate` would write. */
function countSymbols(source: usize, end: usize): void {
  while (source + 8 <= end) {
    if (load<u64>(source) != 0) {
      for (let index = 0; index < 4; index++) countSymbol(load<u8>(source++));
      continue;
    }
    const zeros = zerosAt(source, end);
    countSymbol(0);
    for (let rest = zeros - 1; rest >= SHORTEST_MATCH; rest -= LONGEST_MATCH)
      countSymbol(lengthSymbol(min(rest, LONGEST_MATCH)));
    source += zeros;
  }
}

/** For each two bytes, both their codes above their joint length in the low five bits. */
function fillPairTable(table: usize): void {
  for (let second = 0; second < 256; second++) {
    const code = codeOf(second);
    const length = lengthOf(second);
    for (let first = 0; first < 256; first++, table += 4) {
      store<u32>(table, ((codeOf(first) | (code << lengthOf(first))) << 5) | (lengthOf(first) + length));
    }
  }
}

function writeHeader(): void {
  writeBits(0b100, 3); // not the last block; codes of its own
  writeBits(SYMBOL_COUNT - 257, 5);
  writeBits(2 - 1, 5); // two distance codes, since some decoders refuse one alone
  writeBits(19 - 4, 4);
  // Code lengths are written in four bits each. The three ways to repeat one come first, and go unused.
  for (let index = 0; index < 19; index++) writeBits(index < 3 ? 0 : 4, 3);
  for (let symbol = 0; symbol < SYMBOL_COUNT + 2; symbol++) {
    writeBits(reverseBits(symbol < SYMBOL_COUNT ? lengthOf(symbol) : 1, 4), 4);
  }
}

/** Up to the next eight zeros. The writer's state is in locals here, so that it stays in registers. */
function writeLiterals(source: usize, end: usize, pairTable: usize): usize {
  let target = output;
  let bits = pendingBits;
  let count = pendingCount;
  for (; source + 8 <= end; source += 4) {
    const eight = load<u64>(source);
    if (eight == 0) break;
    const first = <u64>load<u32>(pairTable + (((<u32>eight) & 0xffff) << 2));
    const second = <u64>load<u32>(pairTable + (((<u32>eight) >> 16) << 2));
    bits |= ((first >> 5) | ((second >> 5) << (first & 31))) << count;
    count += (first & 31) + (second & 31);
    store<u64>(target, bits);
    target += <usize>(count >> 3);
    bits >>= count & 56;
    count &= 7;
  }
  output = target;
  pendingBits = bits;
  pendingCount = count;
  return source;
}

function zerosAt(source: usize, end: usize): i32 {
  let next = source;
  let nonZeros = 0;
  for (; next < end && nonZeros == 0; next += 16)
    nonZeros = i8x16.bitmask(i8x16.eq(v128.load(next), i8x16.splat(0))) ^ 0xffff;
  return <i32>(min(next - 16 + ctz(nonZeros | 0x10000), end) - source);
}

/** One zero, and copies of it from a distance of 1. */
function writeZeros(count: i32): void {
  inline.always(writeSymbol(0));
  let rest = count - 1;
  for (; rest >= SHORTEST_MATCH; rest -= LONGEST_MATCH) {
    const length = min(rest, LONGEST_MATCH);
    const symbol = inline.always(lengthSymbol(length));
    const extraBits = inline.always(extraBitsOf(length));
    const extra = (length - SHORTEST_MATCH) & ((1 << extraBits) - 1);
    // The distance code is the one further bit, a 0.
    inline.always(
      writeBits(codeOf(symbol) | ((<u32>extra) << lengthOf(symbol)), lengthOf(symbol) + extraBits + 1),
    );
  }
  for (; rest > 0; rest--) writeSymbol(0);
}

/** Length symbols come in fours, each four with one more extra bit than the last. */
function extraBitsOf(length: i32): i32 {
  return length == LONGEST_MATCH ? 0 : max(29 - clz(length - SHORTEST_MATCH), 0);
}

function lengthSymbol(length: i32): i32 {
  const extraBits = inline.always(extraBitsOf(length));
  return length == LONGEST_MATCH ? 285 : 257 + 4 * extraBits + ((length - SHORTEST_MATCH) >> extraBits);
}
