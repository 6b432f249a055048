// A legend for a map's vector layers, whose samples are drawn by the code that draws the map.
import { boundsAt, centreOf, grown, heightOf, isEmpty, widthOf, type Bounds } from "../../drawing/bounds.js";
import { markBounds } from "../../drawing/mark-bounds.js";
import type { Drawing, Mark } from "../../drawing/marks.js";
import { chain, scaling, translation } from "../../drawing/matrix.js";
import { Warnings } from "../../warnings.js";
import type { LayerContext } from "../layers/layer.js";
import { isVectorLayer, styledLayerOf } from "../layers/vector-layer.js";
import { isHidden, layerField, type MapLayer } from "../map-layer.js";
import { canvasFor, iconsOf } from "../vector/draw-features.js";
import type { Geometry } from "../vector/feature.js";
import { loadIcons } from "../vector/icons.js";
import { LookPainter } from "../vector/look-painter.js";
import { boxRing } from "../vector/rings.js";
import { legendEntries, type LegendEntry } from "./legend-entries.js";

export interface LayerLegend {
  readonly name: string;
  readonly entries: readonly { readonly label: string; readonly sample: Drawing }[];
}

/** Room for a symbol that is larger than its sample, before it is shrunk. */
const SYMBOL_REACH_PT = 1000;

/** The top layer first. Each sample is as wide as `box`, and as high unless its symbol needs more. */
export async function layerLegends(
  layers: readonly MapLayer[],
  box: Pick<Drawing, "widthPt" | "heightPt">,
  mapContext: LayerContext,
): Promise<LayerLegend[]> {
  const frame = boundsAt(0, 0, box.widthPt, box.heightPt);
  const legendOf = async (layer: MapLayer): Promise<LayerLegend> => {
    // The map itself tells what is wrong with its layers.
    const context = { ...mapContext, reading: layer.given.reading, warnings: new Warnings() };
    const styled = await styledLayerOf(layer, context);
    const entries = legendEntries(styled.style, styled.features, context.view);
    const canvas = { ...canvasFor(styled, context), frame: grown(frame, SYMBOL_REACH_PT), rotationRad: 0 };
    const icons = await loadIcons(iconsOf(entries.flatMap(({ looks }) => looks)), canvas, context.fetcher);
    const sampleOf = ({ shape, looks }: LegendEntry): Drawing => {
      const painter = new LookPainter(canvas, icons);
      const onPaper = { geometry: sampleGeometry(shape, frame), symbolAnchors: () => [centreOf(frame)] };
      for (const look of looks) painter.paint(look, onPaper);
      return fitted(painter.marks, frame);
    };
    const name = layerField(layer, "name");
    return {
      name: typeof name === "string" ? name : "",
      entries: entries.map((entry) => ({ label: entry.label, sample: sampleOf(entry) })),
    };
  };
  const legends = await Promise.all(
    layers.filter((layer) => isVectorLayer(layer) && !isHidden(layer)).map(legendOf),
  );
  return legends.filter(({ entries }) => entries.length > 0);
}

function sampleGeometry(shape: LegendEntry["shape"], frame: Bounds): Geometry {
  const box = grown(frame, -widthOf(frame) / 12);
  const [x, y] = centreOf(frame);
  return {
    points: shape === "point" ? [[x, y]] : [],
    lines: shape === "line" ? [[box.minX, y, box.maxX, y]] : [],
    polygons: shape === "polygon" ? [[boxRing(box)]] : [],
  };
}

/** At the size that it has on the map, unless that is larger than a square as wide as the frame. */
function fitted(marks: readonly Mark[], frame: Bounds): Drawing {
  const painted = markBounds({ kind: "group", marks });
  const widthPt = widthOf(frame);
  // A symbol may stand beside its point, as a pin does.
  const shown = isEmpty(painted) ? frame : painted;
  const scale = Math.min(1, widthPt / Math.max(widthOf(shown), heightOf(shown)));
  const heightPt = Math.ceil(Math.max(heightOf(frame), scale * heightOf(shown)));
  const [x, y] = centreOf(shown);
  const transform = chain(translation(-x, -y), scaling(scale), translation(widthPt / 2, heightPt / 2));
  return { widthPt, heightPt, marks: [{ kind: "group", transform, marks }] };
}
