const CLEAR_CODE = 256;
const END_CODE = 257;
const FIRST_FREE_CODE = 258;
const CODE_COUNT = 4096;

/**
 * TIFF's LZW, up to `byteCount` bytes. Each table entry is a stretch of the output so far, which needs no
 * allocation, and gives damaged input no chain of entries to loop in.
 */
export function decodeLzw(input: Uint8Array, byteCount: number): Uint8Array {
  const output = new Uint8Array(byteCount);
  // The entry for a code runs from its start to one byte past the start of the next code's.
  const starts = new Uint32Array(CODE_COUNT + 1);
  let written = 0;
  let nextCode = FIRST_FREE_CODE;
  let codeBits = 9;
  let pending = 0;
  let pendingBits = 0;
  for (let position = 0; position < input.length && written < byteCount; position++) {
    pending = (pending << 8) | input[position]!;
    pendingBits += 8;
    if (pendingBits < codeBits) continue;
    pendingBits -= codeBits;
    const code = (pending >>> pendingBits) & ((1 << codeBits) - 1);
    if (code === END_CODE) break;
    if (code === CLEAR_CODE) {
      nextCode = FIRST_FREE_CODE;
      codeBits = 9;
      continue;
    }
    if (code >= nextCode) throw new Error("its LZW data is damaged");
    if (nextCode <= CODE_COUNT) starts[nextCode++] = written;
    if (code < CLEAR_CODE) output[written++] = code;
    else {
      const end = starts[code + 1]!;
      for (let from = starts[code]!; from <= end && written < byteCount; from++)
        output[written++] = output[from]!;
    }
    if (nextCode >= 1 << codeBits && codeBits < 12) codeBits++;
  }
  return output.subarray(0, written);
}
