import type { DeflatedRows } from "./band-task.js";

const ADLER_MODULUS = 65521;

/** Wraps the deflate blocks of consecutive bands as one zlib stream (RFC 1950). */
export class ZlibStream {
  /** Deflate with a 32 KiB window, at the fastest level. */
  static readonly HEADER = Uint8Array.of(0x78, 0x01);
  #sum = 1;
  #sumOfSums = 0;

  /** Counts the rows in, and returns their bytes for the caller to write. */
  add({ bytes, rawByteCount, adler32 }: DeflatedRows): Uint8Array {
    // The rows were summed from 1. Had they started from #sum, each of their running sums were that much more.
    const headStart = (this.#sum + ADLER_MODULUS - 1) % ADLER_MODULUS;
    this.#sumOfSums =
      (this.#sumOfSums + (adler32 >>> 16) + headStart * (rawByteCount % ADLER_MODULUS)) % ADLER_MODULUS;
    this.#sum = (headStart + (adler32 & 0xffff)) % ADLER_MODULUS;
    return bytes;
  }

  /** An empty last block, and the checksum. */
  end(): Uint8Array {
    return Uint8Array.of(0x03, 0x00, this.#sumOfSums >> 8, this.#sumOfSums, this.#sum >> 8, this.#sum);
  }
}
