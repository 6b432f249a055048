import type { Bounds } from "../../drawing/bounds.js";
import type { Address } from "../../kernels/kernel-memory.js";
import type { RasterKernels } from "../../kernels/raster.js";
import type { DeflatedRows } from "../band-task.js";
import { bufferFor } from "../discard.js";
import { BYTES_PER_PIXEL, sizeOf, type Surface } from "./surface.js";

const PAIR_TABLE_BYTES = 1 << 18;
const BLOCK_OVERHEAD_BYTES = 256;

/** Filters and compresses some channels of a band, a strip at a time. */
export class RowDeflater {
  readonly #kernels: RasterKernels;
  readonly #channels: 1 | 3 | 4;
  readonly #deflated: Address;
  readonly #tiffStrips?: NonNullable<DeflatedRows["strips"]>[number][];
  #deflatedByteCount = 0;
  #rawByteCount = 0;
  #adler32 = 1;

  constructor(kernels: RasterKernels, channels: 1 | 3 | 4, band: Bounds, isTiff = false) {
    if (isTiff) this.#tiffStrips = [];
    this.#kernels = kernels;
    this.#channels = channels;
    const [widthPx, heightPx] = sizeOf(band);
    // Room for the worst case, of which only the pages in use cost memory.
    this.#deflated = kernels.memory.allocate(
      (2 * (widthPx * channels + 1) + BLOCK_OVERHEAD_BYTES) * heightPx,
    );
  }

  /** The strip's alpha is straight by now. */
  add(strip: Surface): void {
    const { call, memory } = this.#kernels;
    const [widthPx, heightPx] = sizeOf(strip.bounds);
    const byteCount = (widthPx * this.#channels + (this.#tiffStrips ? 0 : 1)) * heightPx;
    const rows = memory.allocate(byteCount);
    const scratch = memory.allocate(Math.max(2 * (widthPx * BYTES_PER_PIXEL + 64), PAIR_TABLE_BYTES));
    const encoder = this.#tiffStrips ? "encodeTiffRows" : "encodePngRows";
    call[encoder](rows, strip.address, widthPx, heightPx, this.#channels, scratch);
    this.#adler32 = call.adler32(this.#adler32, rows, byteCount) >>> 0;
    this.#rawByteCount += byteCount;
    const start = this.#deflatedByteCount;
    this.#deflatedByteCount += call.deflate(
      this.#deflated + this.#deflatedByteCount,
      rows,
      byteCount,
      scratch,
    );
    this.#tiffStrips?.push({
      byteCount: this.#deflatedByteCount - start,
      rawByteCount: byteCount,
      adler32: call.adler32(1, rows, byteCount) >>> 0,
    });
    memory.release(rows, scratch);
  }

  /** `room` is a buffer that has served its purpose. */
  finish(room?: ArrayBuffer): DeflatedRows {
    const byteCount = this.#deflatedByteCount;
    const bytes = new Uint8Array(
      room ? bufferFor(byteCount, room) : new ArrayBuffer(byteCount),
      0,
      byteCount,
    );
    bytes.set(this.#kernels.memory.bytes(this.#deflated, byteCount));
    return { bytes, rawByteCount: this.#rawByteCount, adler32: this.#adler32, strips: this.#tiffStrips };
  }
}
