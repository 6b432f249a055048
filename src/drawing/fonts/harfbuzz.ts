// HarfBuzz awaits as it loads. Imported in the usual way, it would stop programs from using require() on this package.
import type * as HarfBuzz from "harfbuzzjs";

let loaded: typeof HarfBuzz | undefined;

/** Must have finished before any text is set on this thread. */
export async function loadHarfBuzz(): Promise<void> {
  loaded ??= await import("harfbuzzjs");
}

export function harfbuzz(): typeof HarfBuzz {
  if (!loaded) throw new Error("text was set before loadHarfBuzz() had finished");
  return loaded;
}
