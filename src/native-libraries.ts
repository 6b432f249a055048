// sharp and resvg take a tenth of a second and 20 MiB to load, and many prints need neither.
import { createRequire } from "node:module";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";

const NAMES = ["sharp", "@resvg/resvg-js"] as const;
const KEY = "truescale.nativeLibraries";

/** Whether any thread has loaded each. Threads inherit it as they start. */
const flags =
  (getEnvironmentData(KEY) as Int32Array | undefined) ??
  new Int32Array(new SharedArrayBuffer(4 * NAMES.length));
setEnvironmentData(KEY, flags);

/** As CommonJS: sharp's ES module has syntax that Node 20.9 cannot read. */
export function loadNative(name: (typeof NAMES)[number]): unknown {
  Atomics.store(flags, NAMES.indexOf(name), 1);
  return createRequire(import.meta.url)(name);
}

/** Before a thread may end: a library that only threads hold is unloaded with them, while its own threads still run. */
export function holdNativeLibraries(): void {
  NAMES.filter((_, index) => Atomics.load(flags, index) === 1).forEach(loadNative);
}
