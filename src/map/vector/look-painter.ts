import { grown } from "../../drawing/bounds.js";
import { strokeReachPt } from "../../drawing/mark-bounds.js";
import { faded, type Drawing, type Mark } from "../../drawing/marks.js";
import { rotation, transformPoint, translation } from "../../drawing/matrix.js";
import { PathBuilder, transformCoordinates } from "../../drawing/path.js";
import type { Icon, LineLook, PointLook, PolygonLook } from "../styles/style.js";
import { EXTRA_STROKE_WIDTH_PX, strokeOnPaper, type Canvas } from "./canvas.js";
import { clipLine, clipRing } from "./clipping.js";
import { mapCoordinates, type Coordinates, type Geometry } from "./feature.js";
import { offsetGeometry } from "./offsetting.js";
import { patternFill } from "./pattern-fill.js";
import { showsAt, stampOf } from "./point-symbols.js";
import type { PaperGeometry } from "./projector.js";
import { RepeatBudget } from "./repeat-budget.js";
import { backToStart } from "./rings.js";
import { symbolsAlong } from "./symbol-chain.js";

export type ShapeLook = PointLook | LineLook | PolygonLook;
type Brush = (onPaper: PaperGeometry) => void;

/** Enough for any classification. Beyond it, looks differ from feature to feature and are not worth keeping. */
const MOST_BRUSHES = 10_000;

/** Turns a layer's looks into marks. Each look is worked out once, so its marks share their colours and strokes. */
export class LookPainter {
  readonly marks: Mark[] = [];
  readonly #canvas: Canvas;
  readonly #icons: ReadonlyMap<Icon, Drawing>;
  readonly #budget: RepeatBudget;
  readonly #brushes = new Map<ShapeLook, Brush>();

  constructor(canvas: Canvas, icons: ReadonlyMap<Icon, Drawing>) {
    this.#canvas = canvas;
    this.#icons = icons;
    this.#budget = new RepeatBudget(canvas.place);
  }

  paint(look: ShapeLook, onPaper: PaperGeometry): void {
    let brush = this.#brushes.get(look);
    if (!brush) {
      brush = look.kind === "point" ? this.#symbolBrush(look) : this.#outlineBrush(look);
      if (this.#brushes.size < MOST_BRUSHES) this.#brushes.set(look, brush);
    }
    brush(onPaper);
  }

  #symbolBrush(look: PointLook): Brush {
    const { frame, rotationRad } = this.#canvas;
    const stamp = stampOf(look, this.#icons, this.#canvas);
    return (onPaper) => {
      const { points, lines, polygons } = onPaper.geometry;
      const isOnlyPoints = points.length > 0 && lines.length + polygons.length === 0;
      for (const spot of isOnlyPoints ? points : onPaper.symbolAnchors()) {
        const [xPt, yPt] = [spot[0]!, spot[1]!];
        if (showsAt(stamp, xPt, yPt, frame)) this.marks.push(stamp.at(xPt, yPt, rotationRad));
      }
    };
  }

  /** A line look strokes a polygon's rings too. A polygon look fills a line as if it were closed, but strokes it open. */
  #outlineBrush(look: LineLook | PolygonLook): Brush {
    const [canvas, budget, marks] = [this.#canvas, this.#budget, this.marks];
    const { chain } = look;
    const pattern = look.kind === "polygon" ? look.pattern : undefined;
    const fill = look.kind === "polygon" && !pattern ? faded(look.fill, canvas.opacity) : undefined;
    const stroke = strokeOnPaper(look.stroke, canvas, EXTRA_STROKE_WIDTH_PX);
    const box = grown(canvas.frame, strokeReachPt(stroke) + 1);
    const fadedBy = (opacity: number): Canvas => ({ ...canvas, opacity: canvas.opacity * opacity });
    const tile =
      look.kind === "polygon" && pattern && stampOf(pattern.symbol, this.#icons, fadedBy(look.fill.alpha));
    const link = chain && stampOf(chain.symbol, this.#icons, fadedBy(look.stroke.color.alpha));
    const move = this.#moverFor(look);
    const addRings = (path: PathBuilder, rings: readonly Coordinates[]): void => {
      for (const ring of rings) {
        const visible = clipRing(ring, box);
        if (visible.length > 0) path.polyline(visible).close();
      }
    };

    return ({ geometry }) => {
      const { lines, polygons } = move(geometry);
      const outline = new PathBuilder();
      for (const rings of polygons) addRings(outline, rings);
      const isOneMark = !pattern && !chain && lines.length === 0;
      if (look.kind === "polygon" && !isOneMark) {
        const area = new PathBuilder().append(outline);
        addRings(area, lines);
        const filling = tile ? patternFill(area, pattern, tile, canvas, budget) : undefined;
        if (filling) marks.push(filling);
        else if (fill && area.verbs.length > 0)
          marks.push({ kind: "path", path: area, fill, fillRule: "evenodd" });
      }
      if (chain && link) {
        for (const line of [...polygons.flat().map(backToStart), ...lines])
          for (const mark of symbolsAlong(line, chain, link, stroke, canvas, budget)) marks.push(mark);
        return;
      }
      for (const line of lines) for (const piece of clipLine(line, box)) outline.polyline(piece);
      // Even-odd, so that holes are holes whichever way they wind.
      if (outline.verbs.length > 0)
        marks.push({
          kind: "path",
          path: outline,
          fill: isOneMark ? fill : undefined,
          fillRule: "evenodd",
          stroke,
        });
    };
  }

  #moverFor(look: LineLook | PolygonLook): (geometry: Geometry) => Geometry {
    const { pointsPerStyleUnit, rotationRad } = this.#canvas;
    const sidePt = (look.sideOffset ?? 0) * pointsPerStyleUnit;
    const [right, down] = (look.kind === "polygon" && look.offset) || [0, 0];
    const shift = translation(
      ...transformPoint(rotation(rotationRad), right * pointsPerStyleUnit, down * pointsPerStyleUnit),
    );
    return (geometry) => {
      const beside = sidePt ? offsetGeometry(geometry, sidePt) : geometry;
      return right || down ? mapCoordinates(beside, (part) => transformCoordinates(shift, part)) : beside;
    };
  }
}
