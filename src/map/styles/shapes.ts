import { boundsAround } from "../../drawing/bounds.js";
import { rotation, scaling } from "../../drawing/matrix.js";
import {
  ellipsePath,
  PathBuilder,
  polygonPath,
  polylinePath,
  rectanglePath,
  transformPath,
  type Path,
} from "../../drawing/path.js";

const UNIT_SQUARE = boundsAround([0, 0], 1, 1);
const ARM = 0.125;
const CROSS = polygonPath(
  ...[
    [0.5, ARM],
    [ARM, ARM],
    [ARM, 0.5],
    [-ARM, 0.5],
    [-ARM, ARM],
    [-0.5, ARM],
    [-0.5, -ARM],
    [-ARM, -ARM],
    [-ARM, -0.5],
    [ARM, -0.5],
    [ARM, -ARM],
    [0.5, -ARM],
  ].flat(),
);
const UPRIGHT = polylinePath(0, -0.5, 0, 0.5);
const LEVEL = polylinePath(-0.5, 0, 0.5, 0);
const SLASH = polylinePath(-0.5, -0.5, 0.5, 0.5);
const BACKSLASH = polylinePath(-0.5, 0.5, 0.5, -0.5);

/** With y up, and the proportions that GeoTools gives them. */
const SHAPES: Readonly<Record<string, Path>> = {
  circle: ellipsePath(UNIT_SQUARE),
  square: rectanglePath(UNIT_SQUARE),
  triangle: polygonPath(0, 0.25, 0.433, -0.5, -0.433, -0.5),
  star: polygonPath(
    ...[
      [0, 0.451],
      [0.154, 0.138],
      [0.5, 0.088],
      [0.25, -0.156],
      [0.309, -0.5],
      [0, -0.338],
      [-0.309, -0.5],
      [-0.25, -0.156],
      [-0.5, 0.088],
      [-0.154, 0.138],
    ].flat(),
  ),
  cross: CROSS,
  x: transformPath(rotation(Math.PI / 4), CROSS),
  arrow: polygonPath(0, 0.5, 0.5, 0, 0, -0.5, 0, -0.1, -0.5, -0.1, -0.5, 0.1, 0, 0.1),
  "shape://vertline": UPRIGHT,
  "shape://horline": LEVEL,
  "shape://slash": SLASH,
  "shape://backslash": BACKSLASH,
  "shape://plus": new PathBuilder().append(UPRIGHT).append(LEVEL),
  "shape://times": new PathBuilder().append(SLASH).append(BACKSLASH),
};

/** The well-known marks, one unit across, with y down as on paper. */
export const SHAPES_BY_NAME: ReadonlyMap<string, Path> = new Map(
  Object.entries(SHAPES).map(([name, path]) => [name, transformPath(scaling(1, -1), path)]),
);
