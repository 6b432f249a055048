import type Sharp from "sharp";
import { loadNative } from "../native-libraries.js";

let sharp: typeof Sharp | undefined;

export function loadSharp(): typeof Sharp {
  if (sharp) return sharp;
  sharp = loadNative("sharp") as typeof Sharp;
  // Its cache would keep every tile that it has seen.
  sharp.cache(false);
  return sharp;
}
