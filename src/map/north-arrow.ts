import { z } from "zod";
import { boundsAround, boundsAt } from "../drawing/bounds.js";
import { readGraphic } from "../drawing/graphic.js";
import { placed, rgb, WHITE, type Drawing, type Mark } from "../drawing/marks.js";
import { chain, rotation, transformPoints, translation } from "../drawing/matrix.js";
import { ellipsePath, polygonPath, rectanglePath } from "../drawing/path.js";
import type { Fetcher } from "../fetch/fetcher.js";
import { shownUrl } from "../fetch/resource.js";
import { below, insideFile, provenanceOf, type Reading } from "../schema-reading.js";
import type { Warnings } from "../warnings.js";
import { colorSchema } from "./color.js";
import type { View } from "./view.js";

export const northArrowSchema = z.object({
  graphic: z.string().optional(),
  backgroundColor: colorSchema.prefault("rgba(255, 255, 255, 0)"),
});

export interface NorthArrowRequest {
  readonly sizePt: number;
  readonly options: z.output<typeof northArrowSchema>;
  readonly reading: Reading;
}

const STEP_DEG = 1e-4;
const INK = rgb(0x1f2933);
const OUTLINE = { color: INK, widthPt: 1.6, join: "round" } as const;

/** A needle through a ring, under an N. It keeps inside its circle, so no rotation cuts a corner off. */
const OWN_ARROW: Drawing = {
  widthPt: 100,
  heightPt: 100,
  marks: [
    { kind: "path", path: ellipsePath(boundsAround([50, 61], 52, 52)), stroke: { ...OUTLINE, widthPt: 1.2 } },
    { kind: "path", path: polygonPath(50, 25, 50, 78, 34, 94), fill: INK, stroke: OUTLINE },
    { kind: "path", path: polygonPath(50, 25, 66, 94, 50, 78), fill: WHITE, stroke: OUTLINE },
    {
      kind: "path",
      path: polygonPath(43, 20, 43, 3, 46.2, 3, 54, 15, 54, 3, 57, 3, 57, 20, 53.8, 20, 46, 8, 46, 20),
      fill: INK,
    },
  ],
};

/** Where the meridian through the centre points, clockwise from up. At a pole, the sheet's own north. */
export function northOnPaperRad({ crs, centre, toPaper, rotationRad }: View): number {
  const [longitudeDeg = NaN, latitudeDeg = NaN] = crs.toLonLat(Float64Array.from(centre));
  if (!(Math.abs(latitudeDeg) < 90 - STEP_DEG)) return rotationRad;
  const meridian = Float64Array.of(
    longitudeDeg,
    latitudeDeg - STEP_DEG,
    longitudeDeg,
    latitudeDeg + STEP_DEG,
  );
  const [southX = 0, southY = 0, northX = 0, northY = 0] = transformPoints(toPaper, crs.fromLonLat(meridian));
  return Math.atan2(northX - southX, southY - northY);
}

/** The graphic, fitted into a square and turned with the map. */
export async function drawNorthArrow(
  { sizePt, options, reading }: NorthArrowRequest,
  rotationRad: number,
  fetcher: Fetcher,
  warnings: Warnings,
): Promise<Drawing> {
  let graphic = OWN_ARROW;
  if (options.graphic) {
    const field = below(reading, "graphic");
    const bytes = await fetcher.read(options.graphic, provenanceOf(field));
    graphic = await readGraphic(bytes, provenanceOf(insideFile(field, shownUrl(options.graphic))), warnings);
  }
  const scale = sizePt / Math.max(graphic.widthPt, graphic.heightPt);
  const box = boundsAt(0, 0, sizePt, sizePt);
  const marks: Mark[] = [
    { kind: "path", path: rectanglePath(box), fill: options.backgroundColor },
    {
      kind: "group",
      transform: chain(rotation(rotationRad), translation(sizePt / 2, sizePt / 2)),
      marks: [placed(graphic, boundsAround([0, 0], graphic.widthPt * scale, graphic.heightPt * scale))],
    },
  ];
  return { widthPt: sizePt, heightPt: sizePt, marks: [{ kind: "group", clip: { box }, marks }] };
}
