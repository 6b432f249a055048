// The ground that the sheet benchmarks print: where the tiles lie, and where the sheets.
import { TILE_SIDE_PX } from "./map-tiles.js";

export const WORLD_HALF_WIDTH_M = 20037508.342789244;
export const STREET_LEVEL = 17;
/** Of the street tiles, and so of every sheet at 300 dpi. */
export const METRES_PER_PIXEL = (2 * WORLD_HALF_WIDTH_M) / 2 ** STREET_LEVEL / TILE_SIDE_PX;
/** Near 7.5° E, 47° N, in EPSG:3857. */
const CENTRE = [834_900, 5_942_000] as const;

/** The overlay's grid. At this latitude its pixels are as large on the ground as those of the streets. */
export const OVERLAY_GRID = {
  crs: "EPSG:32632",
  topLeft: [330_000, 5_260_000],
  scaleDenominator: 0.815 / 0.00028,
  tilesASide: 512,
} as const;

export const PAPERS = { A0: [3370, 2384], A4: [842, 595] } as const;

export interface Work {
  readonly paper: keyof typeof PAPERS;
  readonly format: "png" | "pdf";
  readonly dpi: number;
  readonly rotationDeg: number;
  /** Of the sheets, in EPSG:3857. */
  readonly centres: readonly (readonly [x: number, y: number])[];
  /** `zones` is shown at half opacity. */
  readonly overlay?: "zones" | "glass";
}

export function sizePx({ paper, dpi }: Pick<Work, "paper" | "dpi">): [widthPx: number, heightPx: number] {
  const [widthPt, heightPt] = PAPERS[paper];
  return [Math.round((widthPt * dpi) / 72), Math.round((heightPt * dpi) / 72)];
}

/** What a sheet shows before it is turned. */
export function extentAround([x, y]: Work["centres"][number], work: Work): number[] {
  const [halfWidth, halfHeight] = sizePx(work).map((lengthPx) => (lengthPx * METRES_PER_PIXEL) / 2);
  return [x - halfWidth!, y - halfHeight!, x + halfWidth!, y + halfHeight!];
}

export function oneSheet(format: Work["format"], dpi = 300, rotationDeg = 15): Work {
  return { paper: "A0", format, dpi, rotationDeg, centres: [CENTRE] };
}

/** A4 sheets in rows that are turned as they are. `overlap` is the share of a side that neighbours both show. */
export function manySheets(columns: number, rows: number, overlap: number, overlay?: Work["overlay"]): Work {
  const work = { paper: "A4", format: "pdf", dpi: 300, rotationDeg: 15, overlay } as const;
  const [stepX, stepY] = sizePx(work).map((lengthPx) => lengthPx * METRES_PER_PIXEL * (1 - overlap));
  const angleRad = (work.rotationDeg * Math.PI) / 180;
  const centres = Array.from({ length: columns * rows }, (_, index) => {
    const across = ((index % columns) - (columns - 1) / 2) * stepX!;
    const up = ((rows - 1) / 2 - Math.floor(index / columns)) * stepY!;
    const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
    return [CENTRE[0] + across * cos - up * sin, CENTRE[1] + across * sin + up * cos] as const;
  });
  return { ...work, centres };
}
