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
import { RADIANS_PER_DEGREE } from "../../units.js";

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
const STAR = polygonPath(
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
);
const NARROW_HEAD = [-0.5, 0.2, 0, 0, -0.5, -0.2];
const CENTRED_HEAD = [-0.5, 0.3, 0.5, 0, -0.5, -0.3].map((value) => value / 0.6);
const BAND = 0.05;
const UPRIGHT = polylinePath(0, -0.5, 0, 0.5);
const LEVEL = polylinePath(-0.5, 0, 0.5, 0);
const SLASH = polylinePath(-0.5, -0.5, 0.5, 0.5);
const BACKSLASH = polylinePath(-0.5, 0.5, 0.5, -0.5);

/** With y up, and the proportions that GeoTools gives them. */
const SHAPES: Readonly<Record<string, Path>> = {
  circle: ellipsePath(UNIT_SQUARE),
  square: rectanglePath(UNIT_SQUARE),
  triangle: polygonPath(0, 0.25, 0.433, -0.5, -0.433, -0.5),
  star: STAR,
  cross: CROSS,
  x: transformPath(rotation(Math.PI / 4), CROSS),
  arrow: polygonPath(0, 0.5, 0.5, 0, 0, -0.5, 0, -0.1, -0.5, -0.1, -0.5, 0.1, 0, 0.1),
  "shape://vertline": UPRIGHT,
  "shape://horline": LEVEL,
  "shape://slash": SLASH,
  "shape://backslash": BACKSLASH,
  "shape://plus": new PathBuilder().append(UPRIGHT).append(LEVEL),
  "shape://times": new PathBuilder().append(SLASH).append(BACKSLASH),
  "shape://dot": ellipsePath(boundsAround([-0.05, -0.05], 0.1, 0.1)),
  "shape://oarrow": polylinePath(...NARROW_HEAD),
  "shape://carrow": polygonPath(...NARROW_HEAD),
  "shape://coarrow": polylinePath(...CENTRED_HEAD),
  "shape://ccarrow": polygonPath(...CENTRED_HEAD),
  hatch: polygonPath(
    ...[-0.5, -0.5, -0.5, -0.5 + BAND, 0.5 - BAND, 0.5, 0.5, 0.5, 0.5, 0.5 - BAND, -0.5 + BAND, -0.5],
  ),
  // The names that QGIS writes.
  diamond: regularPolygon(4),
  pentagon: regularPolygon(5),
  hexagon: regularPolygon(6),
  octagon: transformPath(rotation(Math.PI / 8), regularPolygon(8)),
  equilateral_triangle: regularPolygon(3),
  rectangle: rectanglePath(UNIT_SQUARE),
  regular_star: STAR,
  cross_fill: CROSS,
  cross2: new PathBuilder().append(SLASH).append(BACKSLASH),
  line: UPRIGHT,
  horline: LEVEL,
  slash: SLASH,
  backslash: BACKSLASH,
  arrowhead: polylinePath(-0.5, 0.5, 0, 0, -0.5, -0.5),
  filled_arrowhead: polygonPath(-0.5, 0.5, 0, 0, -0.5, -0.5),
  half_square: polygonPath(-0.5, -0.5, 0, -0.5, 0, 0.5, -0.5, 0.5),
  quarter_square: polygonPath(-0.5, 0, 0, 0, 0, 0.5, -0.5, 0.5),
  diagonal_half_square: polygonPath(-0.5, 0.5, 0.5, -0.5, -0.5, -0.5),
  left_half_triangle: polygonPath(0, 0.5, 0.5, -0.5, 0, -0.5),
  right_half_triangle: polygonPath(0, 0.5, -0.5, -0.5, 0, -0.5),
  semi_circle: sector(0, 180),
  third_circle: sector(90, 210),
  quarter_circle: sector(90, 180),
};

/** With a corner at the top. */
function regularPolygon(corners: number): Path {
  return polygonPath(...onCircle(90, 450 - 360 / corners, corners - 1));
}

function sector(fromDeg: number, toDeg: number): Path {
  return polygonPath(0, 0, ...onCircle(fromDeg, toDeg, 32));
}

function onCircle(fromDeg: number, toDeg: number, steps: number): number[] {
  return Array.from({ length: steps + 1 }, (_, step) => {
    const angleRad = (fromDeg + ((toDeg - fromDeg) * step) / steps) * RADIANS_PER_DEGREE;
    return [Math.cos(angleRad) / 2, Math.sin(angleRad) / 2];
  }).flat();
}

/** The well-known marks, one unit across, with y down as on paper. */
export const SHAPES_BY_NAME: ReadonlyMap<string, Path> = new Map(
  Object.entries(SHAPES).map(([name, path]) => [name, transformPath(scaling(1, -1), path)]),
);

/** The shapes whose copies join into straight lines, with the lines' directions, clockwise from level. */
export const HATCH_ANGLES_DEG: ReadonlyMap<Path, readonly number[]> = new Map(
  Object.entries({
    "shape://horline": [0],
    horline: [0],
    "shape://vertline": [90],
    line: [90],
    "shape://slash": [-45],
    slash: [-45],
    "shape://backslash": [45],
    backslash: [45],
    "shape://plus": [0, 90],
    "shape://times": [-45, 45],
    cross2: [-45, 45],
  }).map(([name, angles]) => [SHAPES_BY_NAME.get(name)!, angles]),
);
