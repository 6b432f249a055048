// Users' SVG meets only the WebAssembly build of resvg. The native build can abort the whole process on
// some documents and reads local files that they name. Here a fault is an exception, and there are no files.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type * as ResvgWasm from "@resvg/resvg-wasm";
import { refuseEntities } from "./entities.js";
import { mendedSvg } from "./mended-svg.js";

type Library = typeof ResvgWasm;
type SvgDocument = InstanceType<Library["Resvg"]>;

let library: Promise<Library> | undefined;

async function loadLibrary(): Promise<Library> {
  // The package keeps its instance in module state, so a fresh instance needs a fresh copy of the module.
  const require = createRequire(import.meta.url);
  delete require.cache[require.resolve("@resvg/resvg-wasm")];
  const fresh = require("@resvg/resvg-wasm") as Library;
  await fresh.initWasm(await readFile(require.resolve("@resvg/resvg-wasm/index_bg.wasm")));
  return fresh;
}

export async function withSvgDocument<Result>(
  svg: string,
  options: ResvgWasm.ResvgRenderOptions,
  use: (document: SvgDocument) => Result,
): Promise<Result> {
  refuseEntities(svg);
  const { Resvg } = await (library ??= loadLibrary());
  try {
    const document = new Resvg(mendedSvg(svg), options);
    const result = use(document);
    document.free();
    return result;
  } catch (thrown) {
    // A trap leaves the instance's stack and heap in any state.
    library = undefined;
    throw thrown;
  }
}

export function withSvgImage<Result>(
  svg: string,
  options: ResvgWasm.ResvgRenderOptions,
  use: (image: ReturnType<SvgDocument["render"]>) => Result,
): Promise<Result> {
  return withSvgDocument(svg, options, (document) => {
    const image = document.render();
    const result = use(image);
    image.free();
    return result;
  });
}
