// JTS is hundreds of modules, and few styles need it. Styles are read synchronously, so reading one only starts
// the loading, and whoever reads a style waits for `jtsReady` before using it.
import type * as Jts from "./jts.js";

let library: typeof Jts | undefined;
let loading: Promise<unknown> | undefined;

/** Gives the way to the library, which is open once `jtsReady` has resolved. */
export function requestJts(): () => typeof Jts {
  loading ??= import("./jts.js").then((loaded) => (library = loaded));
  return () => library!;
}

export async function jtsReady(): Promise<void> {
  await loading;
}
