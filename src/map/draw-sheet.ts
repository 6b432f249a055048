import { frameOf, type Drawing } from "../drawing/marks.js";
import type { JsonObject } from "../json.js";
import { clippedToArea, drawArea, type AreaOfInterest } from "./area-of-interest.js";
import { drawMap } from "./draw-map.js";
import { georeferenceOf } from "./georeference.js";
import type { LayerContext } from "./layers/layer.js";
import type { MapLayer } from "./map-layer.js";
import { drawOverlay, type OverlayStyle } from "./overlay.js";
import { outlineOn } from "./sheet-outline.js";
import type { View } from "./view.js";

/** Other maps, to be shown by their outlines. */
export interface SheetIndex {
  readonly sheets: readonly { readonly view: View; readonly properties: JsonObject }[];
  readonly style: OverlayStyle;
}

export interface SheetContent {
  readonly layers: readonly MapLayer[];
  readonly index?: SheetIndex;
  readonly area?: AreaOfInterest;
  readonly isOverview?: boolean;
}

export async function drawSheet(content: SheetContent, context: LayerContext): Promise<Drawing> {
  const drawing = await drawContent(content, context);
  const georeference = georeferenceOf(context.view, content.isOverview ?? false);
  return { ...drawing, marks: drawing.marks.map((mark) => ({ ...mark, georeference })) };
}

/** One group: the layers, over them the index, and on top the area of interest. */
async function drawContent({ layers, index, area }: SheetContent, context: LayerContext): Promise<Drawing> {
  const { view } = context;
  const map = await drawMap(layers, context);
  if (!index && !area) return map;
  const marks = [...(area ? clippedToArea(map.marks, area, context) : map.marks)];
  if (index) {
    const outlines = index.sheets.map((sheet) => outlineOn(view, sheet.view, sheet.properties));
    marks.push(await drawOverlay(outlines, index.style, context));
  }
  if (area) marks.push(...(await drawArea(area, context)));
  return { ...map, marks: [{ kind: "group", clip: { box: frameOf(view) }, marks }] };
}
