import {
  boundsOfCoordinates,
  grown,
  isEmpty,
  NO_BOUNDS,
  transformBounds,
  union,
  type Bounds,
} from "./bounds.js";
import { textBounds } from "./font-face.js";
import { DEFAULT_MITER_LIMIT, type Mark, type Stroke } from "./marks.js";

/** How far a stroke can paint from its path. */
export function strokeReachPt({ widthPt, join = "miter", miterLimit = DEFAULT_MITER_LIMIT }: Stroke): number {
  return (widthPt / 2) * Math.max(Math.SQRT2, join === "miter" ? miterLimit : 0);
}

/** A box that holds all that the mark paints, and perhaps a little more. */
export function markBounds(mark: Mark): Bounds {
  switch (mark.kind) {
    case "path":
      return grown(boundsOfCoordinates(mark.path.coordinates), mark.stroke ? strokeReachPt(mark.stroke) : 0);
    case "text":
      return textBounds(mark);
    case "raster":
      return mark.box;
    case "group": {
      const content =
        mark.clip && "box" in mark.clip ? mark.clip.box : mark.marks.map(markBounds).reduce(union, NO_BOUNDS);
      return mark.transform && !isEmpty(content) ? transformBounds(mark.transform, content) : content;
    }
  }
}
