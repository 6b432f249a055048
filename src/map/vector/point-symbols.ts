import { boundsAround, grown, overlaps } from "../../drawing/bounds.js";
import { readGraphic } from "../../drawing/graphic.js";
import { strokeReachPt } from "../../drawing/mark-bounds.js";
import { faded, placed, type Drawing, type Mark } from "../../drawing/marks.js";
import { chain, rotation, scaling, translation, type Matrix, type Point } from "../../drawing/matrix.js";
import { transformPath } from "../../drawing/path.js";
import type { Fetcher } from "../../fetch/fetcher.js";
import { isHttpUrl, shownUrl } from "../../fetch/resource.js";
import { PrintError } from "../../print-error.js";
import { RADIANS_PER_DEGREE } from "../../units.js";
import type { PointLook } from "../styles/style.js";
import { strokeOnPaper, type Canvas } from "./canvas.js";

const UNSIZED_SHAPE_PX = 16;

/** Draws a layer's point symbols, and fetches each icon once. */
export class PointSymbols {
  readonly #canvas: Canvas;
  readonly #fetcher: Fetcher;
  readonly #failsOnError: boolean;
  readonly #icons = new Map<string, Promise<Drawing | undefined>>();

  constructor(canvas: Canvas, fetcher: Fetcher, failsOnError: boolean) {
    this.#canvas = canvas;
    this.#fetcher = fetcher;
    this.#failsOnError = failsOnError;
  }

  async draw(look: PointLook, anchors: readonly Point[]): Promise<Mark[]> {
    const { frame, pointsPerStyleUnit, pointsPerPixel, opacity } = this.#canvas;
    const icon = look.icon && (await this.#icon(look.icon.url));
    const heightPt =
      look.size === undefined
        ? (icon?.heightPt ?? UNSIZED_SHAPE_PX) * pointsPerPixel
        : look.size * pointsPerStyleUnit;
    const widthPt = icon ? (heightPt * icon.widthPt) / icon.heightPt : heightPt;
    const stroke = strokeOnPaper(look.stroke, this.#canvas);
    const reachPt = Math.hypot(widthPt, heightPt) / 2 + strokeReachPt(stroke);

    return anchors.flatMap((anchor): Mark[] => {
      const transform = this.#placement(look, anchor);
      if (!overlaps(boundsAround([transform[4], transform[5]], 0, 0), grown(frame, reachPt))) return [];
      if (!icon) {
        const path = transformPath(chain(scaling(heightPt), transform), look.shape);
        return [{ kind: "path", path, fill: faded(look.fill, opacity), stroke }];
      }
      const marks = [placed(icon, boundsAround([0, 0], widthPt, heightPt))];
      return [{ kind: "group", transform, marks, opacity: opacity * (look.icon?.opacity ?? 1) }];
    });
  }

  #placement({ rotationDeg, offset }: PointLook, anchor: Point): Matrix {
    const { pointsPerStyleUnit, rotationRad } = this.#canvas;
    const shift = translation(offset[0] * pointsPerStyleUnit, offset[1] * pointsPerStyleUnit);
    return chain(
      rotation(rotationDeg * RADIANS_PER_DEGREE),
      shift,
      rotation(rotationRad),
      translation(...anchor),
    );
  }

  #icon(url: string): Promise<Drawing | undefined> {
    const icon = this.#icons.get(url) ?? this.#loadIcon(url);
    this.#icons.set(url, icon);
    return icon;
  }

  /** Undefined if its server fails, so that the feature still shows, as a plain shape. */
  async #loadIcon(url: string): Promise<Drawing | undefined> {
    const { place, warnings } = this.#canvas;
    try {
      const bytes = await this.#fetcher.read(url, { origin: "request", place });
      const origin = isHttpUrl(url) ? "source" : "request";
      return await readGraphic(bytes, { origin, place: `${place}, ${shownUrl(url)}` }, warnings);
    } catch (thrown) {
      if (this.#failsOnError || !(thrown instanceof PrintError) || thrown.origin !== "source") throw thrown;
      warnings.add(
        thrown.place,
        `${thrown.problem}, so a plain shape stands in for the icon. ${thrown.fix}`,
        "lost icon",
      );
      return undefined;
    }
  }
}
