// Fetches a raster layer's images, and decides what a failure means.
import { imageFormatOf } from "../../drawing/image-format.js";
import type { Tile } from "../../drawing/raster.js";
import { statusError } from "../../fetch/fetcher.js";
import { describeNonImage } from "../../fetch/non-image.js";
import { isHttpUrl, shownUrl, type ResourceRequest } from "../../fetch/resource.js";
import { PrintError, sourceError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { layerPlace, type LayerContext, type RasterLayerFields } from "./layer.js";

/** A tile set may have holes, and fails unseen; an image must be there, and fails in a warning colour. */
export type ImageRole = "tile" | "image";

const NO_CONTENT = 204;
const NOT_FOUND = 404;

export function imageLoader(
  role: ImageRole,
  layer: RasterLayerFields,
  context: LayerContext,
): (request: ResourceRequest) => Promise<Tile> {
  const from: Provenance = { origin: "request", place: layerPlace(context, layer) };
  return (request) => loadImage(request, from, role, layer, context);
}

async function loadImage(
  request: ResourceRequest,
  from: Provenance,
  role: ImageRole,
  layer: RasterLayerFields,
  context: LayerContext,
): Promise<Tile> {
  const fail = (error: PrintError, kind: string): Tile => {
    failOrWarn(error, kind, layer, context);
    const color = role === "tile" ? context.settings.tileErrorColor : context.settings.imageErrorColor;
    return color.alpha > 0 ? { kind: "color", color } : { kind: "blank" };
  };

  let status: number, bytes: Buffer;
  try {
    ({ status, bytes } = await context.fetcher.fetch(request, from));
  } catch (thrown) {
    // A refused path or a malformed URL is no passing trouble, and always fails the job.
    if (thrown instanceof PrintError && thrown.origin === "source") return fail(thrown, "no answer");
    throw thrown;
  }

  const url = shownUrl(request.url);
  if (status === NO_CONTENT) return { kind: "blank" };
  if (status === NOT_FOUND && role === "tile") {
    const problem = isHttpUrl(url)
      ? `there is no tile at ${url} (404), so that part is blank. Check the address and the layer's extent`
      : `the app has no file ${quote(url)}, so that part is blank. Check the layer's extent, or begin a server's address with http`;
    context.warnings.add(from.place, problem, "absent");
    return { kind: "blank" };
  }
  if (status !== 200) return fail(statusError(request.url, status, from), `status ${status}`);
  if (!imageFormatOf(bytes)) {
    const fix = "Check the layer's address, names and imageFormat against what the server offers";
    return fail(sourceError(from.place, `${url} sent ${describeNonImage(bytes)}`, fix), "not an image");
  }
  return {
    kind: "image",
    bytes,
    from: { origin: isHttpUrl(url) ? "source" : "request", place: `${from.place}, ${url}` },
  };
}

export function failOrWarn(
  error: PrintError,
  kind: string,
  layer: Pick<RasterLayerFields, "failOnError">,
  { settings, warnings }: LayerContext,
): void {
  if (layer.failOnError ?? settings.failOnError) throw error;
  warnings.add(error.place, `${error.problem}, so the print lacks it. ${error.fix}`, kind);
}
