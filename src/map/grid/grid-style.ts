import { faded, type Color } from "../../drawing/marks.js";
import { SHAPES_BY_NAME } from "../styles/shapes.js";
import type { Look, Style } from "../styles/style.js";
import type { GridOptions } from "./grid-options.js";

const CROSS_SIZE = 10;

export function builtInGridStyle({ gridType, gridColor, haloColor, haloRadius }: GridOptions): Style {
  const mark = (name: string, size: number, color: Color, fill: Color): Look => ({
    kind: "point",
    shape: SHAPES_BY_NAME.get(name)!,
    size,
    fill,
    stroke: { color, widthPt: 1 },
    offset: [0, 0],
    rotationDeg: 0,
  });
  const looks: Look[] =
    gridType === "LINES"
      ? [{ kind: "line", stroke: { color: gridColor, widthPt: 1, dashesPt: [4, 4] } }]
      : [
          ...(haloRadius > 0 ? [mark("cross", CROSS_SIZE + 2 * haloRadius, haloColor, haloColor)] : []),
          mark("shape://plus", CROSS_SIZE, gridColor, faded(gridColor, 0)),
        ];
  return [
    [{ matches: () => true, minScale: 0, maxScale: Infinity, symbolizers: looks.map((look) => () => look) }],
  ];
}
