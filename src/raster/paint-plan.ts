// Flattens marks into painting steps in output pixels.
import {
  contains,
  grown,
  heightOf,
  intersection,
  isEmpty,
  NO_BOUNDS,
  overlaps,
  roundedOutward,
  transformBounds,
  union,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import { textOutline } from "../drawing/font-face.js";
import {
  BLACK,
  type Clip,
  type GroupMark,
  type Mark,
  type PathMark,
  type RasterMark,
} from "../drawing/marks.js";
import {
  chain,
  determinant,
  IDENTITY,
  isAxisAligned,
  scaling,
  translation,
  type Matrix,
} from "../drawing/matrix.js";
import { rectanglePath } from "../drawing/path.js";
import { extentOf, type TileSource } from "../drawing/raster.js";
import type { Shape, Step, Warp } from "./band-task.js";
import { toShape } from "./shape.js";
import { chooseFilter } from "./warp-geometry.js";

export interface PlannedWarp extends Warp {
  readonly source: TileSource;
}

export type PlannedStep = Step<PlannedWarp>;

/** Where marks land, the pixels that they may touch, and the list that takes their steps. */
interface Target {
  readonly toPixels: Matrix;
  readonly scissor: Bounds;
  readonly steps: PlannedStep[];
}

/** The marks are in pixels already, or in a group that scales them. */
export function planPainting(marks: readonly Mark[], canvas: Bounds): PlannedStep[] {
  const steps: PlannedStep[] = [];
  for (const mark of marks) planMark(mark, { toPixels: IDENTITY, scissor: canvas, steps });
  return steps;
}

function planMark(mark: Mark, target: Target): void {
  switch (mark.kind) {
    case "path":
      return planPath(mark, target);
    case "text":
      return planPath({ kind: "path", path: textOutline(mark), fill: mark.color }, target);
    case "raster":
      return planClipped({ box: mark.box }, 1, target, (inner) => planRaster(mark, inner));
    case "group":
      return planGroup(mark, target);
  }
}

function planPath(mark: PathMark, { toPixels, scissor, steps }: Target): void {
  const shape = toShape(mark, toPixels);
  if (!shape || !overlaps(shape.bounds, scissor)) return;
  // Each step costs a call to resvg for each strip, so shapes share one wherever the clipping allows.
  const last = steps.at(-1);
  const isCutAlike = (bounds: Bounds): boolean =>
    bounds === scissor || (contains(bounds, shape.bounds) && contains(scissor, shape.bounds));
  if (last?.kind === "shapes" && isCutAlike(last.bounds)) last.shapes.push(shape);
  else steps.push({ kind: "shapes", bounds: scissor, shapes: [shape] });
}

function planRaster({ box, raster }: RasterMark, { toPixels, scissor, steps }: Target): void {
  const ontoBox = scaling(widthOf(box) / raster.widthPx, heightOf(box) / raster.heightPx);
  for (const { source, opacity, resampling, transform: toRaster } of raster.layers) {
    const transform = chain(toRaster, ontoBox, translation(box.minX, box.minY), toPixels);
    const covered = roundedOutward(grown(transformBounds(transform, extentOf(source.grid)), 1));
    const bounds = intersection(covered, scissor);
    if (isEmpty(bounds) || !determinant(transform)) continue;
    const filter = chooseFilter(resampling, transform, bounds);
    steps.push({ kind: "warp", bounds, warp: { source, grid: source.grid, transform, filter, opacity } });
  }
}

function planGroup({ marks, transform = IDENTITY, clip, opacity = 1 }: GroupMark, outer: Target): void {
  const target = { ...outer, toPixels: chain(transform, outer.toPixels) };
  planClipped(clip, opacity, target, (inner) => marks.forEach((mark) => planMark(mark, inner)));
}

function planClipped(
  clip: Clip | undefined,
  opacity: number,
  outer: Target,
  planContent: (inner: Target) => void,
): void {
  const { scissor, mask } = resolveClip(clip, outer);
  if (isEmpty(scissor) || opacity <= 0) return;
  if (!mask && opacity >= 1) return planContent({ ...outer, scissor });

  const steps: PlannedStep[] = [];
  planContent({ ...outer, scissor, steps });
  const painted = steps
    .flatMap((step) => (step.kind === "shapes" ? step.shapes.map(({ bounds }) => bounds) : [step.bounds]))
    .reduce(union, NO_BOUNDS);
  const bounds = intersection(roundedOutward(painted), scissor);
  if (!isEmpty(bounds)) outer.steps.push({ kind: "group", bounds, steps, opacity, mask });
}

/** An upright box is cut at the nearest pixel edges, which costs nothing. Any other shape needs a mask. */
function resolveClip(
  clip: Clip | undefined,
  { toPixels, scissor }: Target,
): { scissor: Bounds; mask?: Shape } {
  if (!clip) return { scissor };
  if ("box" in clip && isAxisAligned(toPixels)) {
    const { minX, minY, maxX, maxY } = transformBounds(toPixels, clip.box);
    const [left, top] = [Math.round(minX), Math.round(minY)];
    // What is thinner than a pixel still shows.
    const [right, bottom] = [Math.max(Math.round(maxX), left + 1), Math.max(Math.round(maxY), top + 1)];
    return { scissor: intersection({ minX: left, minY: top, maxX: right, maxY: bottom }, scissor) };
  }
  const outline =
    "box" in clip ? { path: rectanglePath(clip.box) } : { path: clip.path, fillRule: clip.rule };
  const mask = toShape({ kind: "path", ...outline, fill: BLACK }, toPixels)!;
  return { scissor: intersection(roundedOutward(mask.bounds), scissor), mask };
}
