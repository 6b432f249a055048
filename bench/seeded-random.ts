import { createHash } from "node:crypto";

/** From 0 up to 1, the same on every run. Hashing the seed keeps neighbouring seeds unalike. */
export function seededRandom(seed: number): () => number {
  let state = createHash("sha256").update(String(seed)).digest().readUInt32BE();
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
