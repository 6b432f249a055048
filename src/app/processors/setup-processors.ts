import { z } from "zod";
import { defineProcessor } from "./processor.js";

/** These describe the print request's own connection and body, and would corrupt another request. */
const UNFORWARDABLE =
  /^(host|connection|keep-alive|upgrade|expect|te|trailer|transfer-encoding|content-.*|proxy-.*)$/;

/** MapFish Print compiles templates here. We read them as they are needed, so nothing is left to do. */
export const reportBuilder = defineProcessor({
  keys: { directory: z.string().optional() },
  inputs: {},
  outputs: {},
  run: () => ({}),
});

export const forwardHeaders = defineProcessor({
  keys: { headers: z.array(z.string().toLowerCase()).default([]), all: z.boolean().default(false) },
  inputs: {},
  outputs: {},
  run(_, { requestHeaders, fetcher }, { headers, all }) {
    const chosen = Object.entries(requestHeaders).filter(
      ([name]) => (all || headers.includes(name)) && !UNFORWARDABLE.test(name),
    );
    fetcher.addHeaders(Object.fromEntries(chosen));
    return {};
  },
});
