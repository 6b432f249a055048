import type { OutputFile } from "../output-file.js";

/** Each type's number, and the bytes of one of the numbers that it is made of. */
const TYPES = {
  ascii: { code: 2, bytes: 1 },
  short: { code: 3, bytes: 2 },
  long: { code: 4, bytes: 4 },
  rational: { code: 5, bytes: 4 },
  double: { code: 12, bytes: 8 },
  long8: { code: 16, bytes: 8 },
} as const;
type Type = keyof typeof TYPES;

/** A rational is two values. */
export type Field = readonly [tag: number, type: Type, values: readonly number[]];

const [STRIP_OFFSETS, STRIP_BYTE_COUNTS] = [273, 279];
const LITTLE_ENDIAN = 0x4949;
const [CLASSIC_VERSION, BIG_VERSION] = [42, 43];
const BIG_HEADER_BYTES = 16;
const MOST_CLASSIC_BYTES = 2 ** 32 - 1;

/** One image. Its directory comes last, so it is a BigTIFF only if its true size calls for that. */
export class TiffFile {
  readonly #output: OutputFile;
  readonly #stripOffsets: number[] = [];
  readonly #stripByteCounts: number[] = [];

  constructor(output: OutputFile) {
    this.#output = output;
    output.append(new Uint8Array(BIG_HEADER_BYTES));
  }

  addStrip(...pieces: Uint8Array[]): void {
    const offset = this.#output.byteCount;
    this.#output.append(...pieces);
    this.#stripOffsets.push(offset);
    this.#stripByteCounts.push(this.#output.byteCount - offset);
  }

  finish(fields: readonly Field[]): void {
    const output = this.#output;
    if (output.byteCount % 2) output.append("\0");
    const offset = output.byteCount;
    const isBig = offset + this.#directory(fields, offset, "long8").length > MOST_CLASSIC_BYTES;
    const word = isBig ? "long8" : "long";
    output.append(this.#directory(fields, offset, word));
    const version = isBig ? [BIG_VERSION, TYPES.long8.bytes, 0] : [CLASSIC_VERSION];
    output.overwrite(
      0,
      Buffer.concat([packed("short", [LITTLE_ENDIAN, ...version]), packed(word, [offset])]),
    );
  }

  /** The entries, and after them the values that do not fit in theirs. `word` is the type of an offset. */
  #directory(given: readonly Field[], offset: number, word: "long" | "long8"): Buffer {
    const fields: Field[] = [
      ...given,
      [STRIP_OFFSETS, word, this.#stripOffsets],
      [STRIP_BYTE_COUNTS, "long", this.#stripByteCounts],
    ];
    const wordBytes = TYPES[word].bytes;
    const entryCount = packed(word === "long" ? "short" : word, [fields.length]);
    const longValues: Buffer[] = [];
    let nextOffset = offset + entryCount.length + fields.length * (4 + 2 * wordBytes) + wordBytes;
    const entries = fields
      .sort(([a], [b]) => a - b)
      .flatMap(([tag, type, values]) => {
        const count = type === "rational" ? values.length / 2 : values.length;
        const head = [packed("short", [tag, TYPES[type].code]), packed(word, [count])];
        const bytes = packed(type, values);
        if (bytes.length <= wordBytes) return [...head, Buffer.concat([bytes], wordBytes)];
        const pointer = packed(word, [nextOffset]);
        const evenLength = bytes.length + (bytes.length % 2);
        longValues.push(Buffer.concat([bytes], evenLength));
        nextOffset += evenLength;
        return [...head, pointer];
      });
    const noNextDirectory = packed(word, [0]);
    return Buffer.concat([entryCount, ...entries, noNextDirectory, ...longValues]);
  }
}

function packed(type: Type, values: readonly number[]): Buffer {
  const { bytes } = TYPES[type];
  const buffer = Buffer.alloc(bytes * values.length);
  values.forEach((value, index) => {
    if (type === "double") buffer.writeDoubleLE(value, bytes * index);
    else if (type === "long8") buffer.writeBigUInt64LE(BigInt(value), bytes * index);
    else buffer.writeUIntLE(value, bytes * index, bytes);
  });
  return buffer;
}
