import { createRequire } from "node:module";
import zlib from "node:zlib";
import type Crc32Package from "crc-32";

function portableCrc32(): (bytes: Uint8Array, earlier?: number) => number {
  const { buf } = createRequire(import.meta.url)("crc-32") as typeof Crc32Package;
  return (bytes, earlier = 0) => buf(bytes, earlier) >>> 0;
}

/** The checksum of PNG and ZIP. Node's own, which it has from 20.15 on, is many times faster. */
export const crc32: (bytes: Uint8Array, earlier?: number) => number = zlib.crc32 ?? portableCrc32();
