const NO_OPERATION = 128;

/** TIFF's PackBits, up to `byteCount` bytes. The `geotiff` package's own has no such bound. */
export function decodePackBits(input: Uint8Array, byteCount: number): Uint8Array {
  const output = new Uint8Array(byteCount);
  let written = 0;
  for (let position = 0; position + 1 < input.length && written < byteCount;) {
    const header = input[position++]!;
    if (header < NO_OPERATION) {
      const literal = input.subarray(position, position + Math.min(header + 1, byteCount - written));
      output.set(literal, written);
      written += literal.length;
      position += header + 1;
    } else if (header > NO_OPERATION) {
      output.fill(input[position++]!, written, (written += 257 - header));
    }
  }
  return output.subarray(0, written);
}
