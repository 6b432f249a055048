// A mark's name as a path: a well-known shape, a font's glyph or WKT.
import { boundsOfCoordinates, centreOf, heightOf, widthOf } from "../../drawing/bounds.js";
import { textOutline } from "../../drawing/font-face.js";
import { chain, scaling, translation } from "../../drawing/matrix.js";
import { PathBuilder, transformPath, type Path } from "../../drawing/path.js";
import { Typesetter } from "../../drawing/typesetter.js";
import { wound } from "../vector/rings.js";
import { SHAPES_BY_NAME } from "./shapes.js";
import { parseWkt } from "./spatial/wkt.js";
import type { StyleContext } from "./style-context.js";
import type { ValueKind } from "./style-values.js";

const LAST_CODE_POINT = 0x10ffff;
/** Marks are about one unit across. Far larger ones would overflow a renderer. */
const LARGEST_WKT_COORDINATE = 100;
const ADVICE = `Use ttf://Font#0x41, wkt://LINESTRING(0 0, 0.5 0), or one of ${[...SHAPES_BY_NAME.keys()].join(", ")}`;

export function shapeKind(context: StyleContext): ValueKind<Path> {
  const parse = (name: string): Path | undefined => {
    if (/^ttf:\/\//i.test(name)) return glyphShape(name.slice("ttf://".length), context);
    if (/^wkt:\/\//i.test(name)) return wktShape(name.slice("wkt://".length));
    return SHAPES_BY_NAME.get(name.toLowerCase().replace(/^qgis:\/\//, ""));
  };
  return { parse, advice: ADVICE };
}

/** The glyph's ink, centred and fitted into the unit square. */
function glyphShape(name: string, { reading, warnings, fonts }: StyleContext): Path | undefined {
  const [, family, code = ""] = /^([^#]+)#(.+)$/s.exec(name) ?? [];
  const codePoint = /^\D$/u.test(code) ? code.codePointAt(0)! : Number(code.replace(/^(U\+|\\u)/i, "0x"));
  if (!family || !Number.isInteger(codePoint) || codePoint < 0 || codePoint > LAST_CODE_POINT)
    return undefined;
  const line = new Typesetter({ family, sizePt: 1 }, reading.placeOf(), warnings, fonts).shape(
    String.fromCodePoint(codePoint),
  );
  const outline = textOutline(...line.runs);
  if (outline.verbs.length === 0) return outline;
  const ink = boundsOfCoordinates(outline.coordinates);
  const [x, y] = centreOf(ink);
  return transformPath(
    chain(translation(-x, -y), scaling(1 / Math.max(widthOf(ink), heightOf(ink)))),
    outline,
  );
}

function wktShape(text: string): Path | undefined {
  const geometry = parseWkt(text);
  if (!geometry || geometry.points.length > 0) return undefined;
  const path = new PathBuilder();
  for (const line of geometry.lines) path.polyline(line);
  for (const rings of geometry.polygons) {
    rings.forEach((ring, index) => path.polyline(wound(ring, index === 0)).close());
  }
  const fits = path.coordinates.every((value) => Math.abs(value) <= LARGEST_WKT_COORDINATE);
  return fits ? transformPath(scaling(1, -1), path) : undefined;
}
