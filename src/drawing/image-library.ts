import { createRequire } from "node:module";
import type Sharp from "sharp";

let sharp: typeof Sharp | undefined;

/** Loaded on first use, and as CommonJS: its ES module has syntax that Node 20.9 cannot read. */
export function loadSharp(): typeof Sharp {
  if (sharp) return sharp;
  sharp = createRequire(import.meta.url)("sharp") as typeof Sharp;
  // Its cache would keep every tile that it has seen.
  sharp.cache(false);
  return sharp;
}
