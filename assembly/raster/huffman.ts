// A Huffman code for deflate's literals and lengths (RFC 1951, 3.2.2).

export const SYMBOL_COUNT = 286;
/** Short enough that two codes and their length fit in one 32-bit table entry. */
const LONGEST_CODE = 13;
const NODE_COUNT = 2 * SYMBOL_COUNT - 1;

const COUNTS = memory.data(SYMBOL_COUNT * 4, 4);
const LENGTHS = memory.data(SYMBOL_COUNT * 4, 4);
const CODES = memory.data(SYMBOL_COUNT * 4, 4);
const WEIGHTS = memory.data(NODE_COUNT * 4, 4);
const PARENTS = memory.data(NODE_COUNT * 4, 4);

function at(table: usize, index: i32): u32 {
  return load<u32>(table + (index << 2));
}

function put(table: usize, index: i32, value: u32): void {
  store<u32>(table + (index << 2), value);
}

export function clearCounts(): void {
  memory.fill(COUNTS, 0, SYMBOL_COUNT * 4);
}

export function countSymbol(symbol: i32): void {
  put(COUNTS, symbol, at(COUNTS, symbol) + 1);
}

export function lengthOf(symbol: i32): u32 {
  return at(LENGTHS, symbol);
}

/** With its bits in the order in which they are written. */
export function codeOf(symbol: i32): u32 {
  return at(CODES, symbol);
}

export function reverseBits(value: u32, bitCount: u32): u32 {
  let reversed: u32 = 0;
  for (; bitCount > 0; bitCount--, value >>= 1) reversed = (reversed << 1) | (value & 1);
  return reversed;
}

/** Every symbol gets a code, counted or not, since the counts come from a sample. */
export function buildCode(): void {
  let total: u32 = 0;
  for (let symbol = 0; symbol < SYMBOL_COUNT; symbol++) total += at(COUNTS, symbol);
  // Rare symbols count as less rare until no code is too long.
  let leastCount = (total >> LONGEST_CODE) + 1;
  while (assignLengths(leastCount) > <u32>LONGEST_CODE) leastCount += (leastCount >> 1) + 1;

  let code: u32 = 0;
  for (let length: u32 = 1; length <= <u32>LONGEST_CODE; length++, code <<= 1) {
    for (let symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
      if (lengthOf(symbol) == length) put(CODES, symbol, reverseBits(code++, length));
    }
  }
}

/** Returns the longest. */
function assignLengths(leastCount: u32): u32 {
  for (let symbol = 0; symbol < SYMBOL_COUNT; symbol++)
    put(WEIGHTS, symbol, max(at(COUNTS, symbol), leastCount));
  for (let node = SYMBOL_COUNT; node < NODE_COUNT; node++)
    put(WEIGHTS, node, adoptLightest(node) + adoptLightest(node));

  let longest: u32 = 0;
  for (let symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
    let length: u32 = 0;
    for (let node = symbol; node != NODE_COUNT - 1; node = at(PARENTS, node)) length++;
    put(LENGTHS, symbol, length);
    longest = max(longest, length);
  }
  return longest;
}

/** Puts the lightest parentless node under `parent`, and returns its weight. */
function adoptLightest(parent: i32): u32 {
  let lightest = 0;
  let weight = u32.MAX_VALUE;
  for (let node = 0; node < parent; node++) {
    if (at(WEIGHTS, node) >= weight) continue;
    lightest = node;
    weight = at(WEIGHTS, node);
  }
  put(WEIGHTS, lightest, u32.MAX_VALUE);
  put(PARENTS, lightest, parent);
  return weight;
}
