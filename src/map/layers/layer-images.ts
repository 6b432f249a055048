// Fetches a raster layer's images, and decides what a failure means.
import { cutIntoCells, type Bounds } from "../../drawing/bounds.js";
import { imageFormatOf } from "../../drawing/image-format.js";
import type { Tile, TileSource } from "../../drawing/raster.js";
import { statusError } from "../../fetch/fetcher.js";
import { describeNonImage, exceptionIn } from "../../fetch/non-image.js";
import { isHttpUrl, provenanceOfContent, shownUrl, type ResourceRequest } from "../../fetch/resource.js";
import { PrintError, sourceError, type Provenance } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { failOrWarn, layerPlace, type LayerContext, type RasterLayerFields } from "./layer.js";

/** A tile set may have holes, and fails unseen; an image must be there, and fails in a warning colour. */
type ImageRole = "tile" | "image";

export interface TileSet {
  /** Undefined where the set is known to have no tile. */
  readonly requestFor: (column: number, row: number) => ResourceRequest | undefined;
  /** The columns and rows under the map. The maxima are one past the last. */
  readonly shownCells: readonly Bounds[];
}

const NO_CONTENT = 204;
const NOT_FOUND = 404;
const TILES_SOUGHT_AT_ONCE = 20;

export function pictureLoader(
  requestFor: (column: number, row: number) => ResourceRequest,
  layer: RasterLayerFields,
  context: LayerContext,
): TileSource["loadTile"] {
  return async (column, row) => (await loadImage(requestFor(column, row), "image", layer, context))!;
}

export function tileLoader(
  tiles: TileSet,
  layer: RasterLayerFields,
  context: LayerContext,
): TileSource["loadTile"] {
  const place = layerPlace(context, layer);
  // One page of an atlas may well lie in a hole.
  let hasTiles = context.view.isAtlasPage ? Promise.resolve(true) : undefined;
  return async (column, row) => {
    const request = tiles.requestFor(column, row);
    if (!request) return { kind: "blank" };
    const tile = await loadImage(request, "tile", layer, context);
    if (tile) {
      hasTiles ??= Promise.resolve(true);
      return tile;
    }
    const url = shownUrl(request.url);
    const [absence, fix] = isHttpUrl(url)
      ? [`there is no tile at ${url} (404)`, "Check the address and the layer's extent"]
      : [
          `the app has no file ${quote(url)}`,
          "Check the layer's extent, or begin a server's address with http",
        ];
    hasTiles ??= seekAnyTile(tiles, place, context).then((isFound) => {
      const problem = `${absence}, and none of the layer's other tiles exists`;
      if (!isFound) failOrWarn(sourceError(place, problem, fix), "no tiles", layer, context);
      return isFound;
    });
    if (await hasTiles) context.warnings.add(place, `${absence}, so that part is blank. ${fix}`, "absent");
    return { kind: "blank" };
  };
}

/** Tells a hole from a wrong address. The job keeps the answers, so the bands that need them do not ask again. */
async function seekAnyTile(tiles: TileSet, place: string, { fetcher }: LayerContext): Promise<boolean> {
  const requests = tiles.shownCells
    .flatMap((cells) => cutIntoCells(cells, 1, 1))
    .flatMap(({ minX, minY }) => tiles.requestFor(minX, minY) ?? []);
  // Any other trouble is told when that tile's turn comes.
  const isAbsent = (request: ResourceRequest): Promise<boolean> =>
    fetcher.fetch(request, { origin: "request", place }).then(
      ({ status }) => status === NOT_FOUND,
      () => false,
    );
  for (let start = 0; start < requests.length; start += TILES_SOUGHT_AT_ONCE) {
    const absences = await Promise.all(requests.slice(start, start + TILES_SOUGHT_AT_ONCE).map(isAbsent));
    if (absences.includes(false)) return true;
  }
  return false;
}

/** Undefined for a hole in a tile set. */
async function loadImage(
  request: ResourceRequest,
  role: ImageRole,
  layer: RasterLayerFields,
  context: LayerContext,
): Promise<Tile | undefined> {
  const from: Provenance = { origin: "request", place: layerPlace(context, layer) };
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
  if (status === NOT_FOUND && role === "tile") return undefined;
  if (status !== 200) {
    const { origin, place, problem, fix } = statusError(request.url, status, from);
    const exception = exceptionIn(bytes);
    const detail = exception ? ` with the exception ${exception}` : "";
    return fail(new PrintError({ origin, place, problem: problem + detail, fix }), `status ${status}`);
  }
  if (!imageFormatOf(bytes)) {
    const fix = "Check the layer's address, names and imageFormat against what the server offers";
    return fail(sourceError(from.place, `${url} sent ${describeNonImage(bytes)}`, fix), "not an image");
  }
  return { kind: "image", bytes, from: provenanceOfContent(request.url, from.place) };
}
