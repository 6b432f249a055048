import type { Bounds } from "../../drawing/bounds.js";
import type { RasterKernels } from "../../kernels/raster.js";
import type { PackedShapes } from "../band-task.js";
import { visitRecordsIn } from "../packed-shapes.js";
import { addressOf, sizeOf, type Surface } from "./surface.js";

/** Records go to the kernel in batches that stay in the cache. */
const BATCH_WORDS = 16_384;
const waiting = new Int32Array(BATCH_WORDS);

/** Paints straight onto the target, within `scissor`. */
export function paintPackedShapes(
  { call, memory }: RasterKernels,
  shapes: PackedShapes,
  target: Surface,
  scissor: Bounds,
): void {
  const scratchBytes = call.coverageBytes(...sizeOf(scissor));
  const scratch = memory.allocate(scratchBytes);
  memory.bytes(scratch, scratchBytes).fill(0);
  const paint = (words: Int32Array): void => {
    const batch = memory.store(new Uint8Array(words.buffer, words.byteOffset, words.byteLength));
    // prettier-ignore
    call.paintShapes(
      addressOf(target, scissor), target.strideBytes, ...sizeOf(scissor), scissor.minX, scissor.minY,
      batch, words.byteLength, scratch,
    );
    memory.release(batch);
  };

  let count = 0;
  const flush = (): void => {
    paint(waiting.subarray(0, count));
    count = 0;
  };
  visitRecordsIn(shapes, scissor, (words, start, end) => {
    if (count + end - start > BATCH_WORDS) flush();
    if (end - start > BATCH_WORDS) paint(words.subarray(start, end));
    else for (let index = start; index < end; index++) waiting[count++] = words[index]!;
  });
  flush();
  memory.release(scratch);
}
