import { z } from "zod";
import { defineProcessor } from "./processor.js";

/** MapFish Print compiles templates here. We read them as they are needed, so nothing is left to do. */
export const reportBuilder = defineProcessor({
  keys: { directory: z.string().optional() },
  inputs: {},
  outputs: {},
  run: () => ({}),
});
