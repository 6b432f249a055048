import type { Address } from "../../kernels/kernel-memory.js";
import type { RasterKernels } from "../../kernels/raster.js";

/** How far the kernel may run past the end of its input and its output. */
export const INFLATE_SLACK_BYTES = 1024;
const HEADER_BYTES = 2;
const CHECKSUM_BYTES = 4;

/** Whether the pieces are a sound zlib stream (RFC 1950) of exactly `byteCount` bytes, which are then at `target`. */
export function inflateInKernel(
  { call, memory }: RasterKernels,
  pieces: readonly Uint8Array[],
  target: Address,
  byteCount: number,
): boolean {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  if (length <= HEADER_BYTES + CHECKSUM_BYTES) return false;
  const source = memory.allocate(length + INFLATE_SLACK_BYTES);
  const stream = Buffer.from(memory.bytes(source, length).buffer, source, length);
  pieces.reduce((offset, piece) => (stream.set(piece, offset), offset + piece.length), 0);
  // Deflate, with no preset dictionary.
  const hasHeader = (stream.readUInt16BE() & 0x8f20) === 0x0800 && stream.readUInt16BE() % 31 === 0;
  const end =
    hasHeader &&
    call.inflate(target, byteCount, source + HEADER_BYTES, length - HEADER_BYTES - CHECKSUM_BYTES);
  const isSound = !!end && stream.readInt32BE((end >>> 0) - source) === call.adler32(1, target, byteCount);
  memory.release(source);
  return isSound;
}
