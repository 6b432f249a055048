import { constants, deflateRawSync } from "node:zlib";
import type { RasterKernels } from "../../kernels/raster.js";
import type { DeflatedRows } from "../band-task.js";
import { BYTES_PER_PIXEL, sizeOf, type Surface } from "./surface.js";

const OPTIONS = {
  // On filtered map rows, runs alone give files as small as level 1's search does, in half the time.
  strategy: constants.Z_RLE,
  finishFlush: constants.Z_SYNC_FLUSH,
  chunkSize: 1 << 18,
};

/** Filters and compresses some channels of a band, a strip at a time. */
export class RowDeflater {
  readonly #kernels: RasterKernels;
  readonly #channels: 1 | 3 | 4;
  readonly #pieces: Buffer[] = [];
  #rawByteCount = 0;
  #adler32 = 1;

  constructor(kernels: RasterKernels, channels: 1 | 3 | 4) {
    this.#kernels = kernels;
    this.#channels = channels;
  }

  /** The strip's alpha is straight by now. */
  add(strip: Surface): void {
    const { call, memory } = this.#kernels;
    const [widthPx, heightPx] = sizeOf(strip.bounds);
    const byteCount = (widthPx * this.#channels + 1) * heightPx;
    const [rows, scratch] = [
      memory.allocate(byteCount),
      memory.allocate(2 * (widthPx * BYTES_PER_PIXEL + 64)),
    ];
    call.encodePngRows(rows, strip.address, widthPx, heightPx, this.#channels, scratch);
    this.#adler32 = call.adler32(this.#adler32, rows, byteCount) >>> 0;
    this.#rawByteCount += byteCount;
    this.#pieces.push(deflateRawSync(memory.bytes(rows, byteCount), OPTIONS));
    memory.release(rows, scratch);
  }

  finish(): DeflatedRows {
    // Not Buffer.concat, whose small results lie in a pool that cannot move to another thread.
    const bytes = new Uint8Array(this.#pieces.reduce((sum, piece) => sum + piece.length, 0));
    let offset = 0;
    for (const piece of this.#pieces) bytes.set(piece, (offset += piece.length) - piece.length);
    return { bytes, rawByteCount: this.#rawByteCount, adler32: this.#adler32 };
  }
}
