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
import { textPaths } from "../drawing/font-face.js";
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
  inverse,
  isAxisAligned,
  scaling,
  transformPoints,
  translation,
  type Matrix,
} from "../drawing/matrix.js";
import { rectanglePath } from "../drawing/path.js";
import { extentOf, type Curve, type Resampling, type TileGrid, type TileSource } from "../drawing/raster.js";
import type { Patch, Shapes, Step, Warp } from "./band-task.js";
import { buildMesh } from "./mesh.js";
import { packShapes } from "./packed-shapes.js";
import { hasRoundPen, placePath, toShape, type PlacedPath } from "./shape.js";
import { chooseFilter, isPixelForPixel } from "./warp-geometry.js";

export interface PlannedWarp extends Warp {
  readonly source: TileSource;
  readonly patchesIn: (bounds: Bounds) => Patch[];
}

export type PlannedStep = Step<PlannedWarp>;
type DraftStep = Step<PlannedWarp, PlacedPath[]>;

/** From here on, writing and parsing SVG for resvg costs more than painting does, so the kernels paint instead. */
const LEAST_PACKED_SHAPES = 2000;

/** Where marks land, the pixels that they may touch, and the list that takes their steps. */
interface Target {
  readonly toPixels: Matrix;
  readonly scissor: Bounds;
  readonly steps: DraftStep[];
}

/** The marks are in pixels already, or in a group that scales them. */
export function planPainting(marks: readonly Mark[], canvas: Bounds): PlannedStep[] {
  const drafts: DraftStep[] = [];
  for (const mark of marks) planMark(mark, { toPixels: IDENTITY, scissor: canvas, steps: drafts });

  const lists = shapeListsOf(drafts);
  const isDense = lists.reduce((count, { length }) => count + length, 0) >= LEAST_PACKED_SHAPES;
  const packed = packShapes(isDense ? lists.filter((list) => list.every(hasRoundPen)) : []);
  const shapesOf = (list: PlacedPath[]): Shapes => packed.get(list) ?? list.map(toShape);
  const finish = (step: DraftStep): PlannedStep => {
    if (step.kind === "warp") return step;
    if (step.kind === "shapes")
      return { ...step, bounds: paintedBy([step], step.bounds), shapes: shapesOf(step.shapes) };
    return { ...step, steps: step.steps.map(finish), mask: step.mask && shapesOf(step.mask) };
  };
  return drafts.map(finish);
}

function shapeListsOf(steps: readonly DraftStep[]): PlacedPath[][] {
  return steps.flatMap((step) => {
    if (step.kind !== "group") return step.kind === "shapes" ? [step.shapes] : [];
    return [...shapeListsOf(step.steps), ...(step.mask ? [step.mask] : [])];
  });
}

function paintedBy(steps: readonly DraftStep[], scissor: Bounds): Bounds {
  let painted = NO_BOUNDS;
  for (const step of steps) {
    for (const { bounds } of step.kind === "shapes" ? step.shapes : [step]) painted = union(painted, bounds);
  }
  return intersection(roundedOutward(painted), scissor);
}

function planMark(mark: Mark, target: Target): void {
  switch (mark.kind) {
    case "path":
      return planPath(mark, target);
    case "text":
      return textPaths(mark).forEach((path) => planPath(path, target));
    case "raster":
      return planClipped({ box: mark.box }, 1, target, (inner) => planRaster(mark, inner));
    case "group":
      return planGroup(mark, target);
  }
}

function planPath(mark: PathMark, { toPixels, scissor, steps }: Target): void {
  const shape = placePath(mark, toPixels);
  if (!shape || !overlaps(shape.bounds, scissor)) return;
  // Each step costs a call to resvg for each strip, so shapes share one wherever the clipping allows.
  const last = steps.at(-1);
  const isCutAlike = (bounds: Bounds): boolean =>
    bounds === scissor || (contains(bounds, shape.bounds) && contains(scissor, shape.bounds));
  // The kernels have no stretched pen, so such a shape must not take its neighbours to resvg with it.
  if (
    last?.kind === "shapes" &&
    isCutAlike(last.bounds) &&
    hasRoundPen(shape) === hasRoundPen(last.shapes[0]!)
  )
    last.shapes.push(shape);
  else steps.push({ kind: "shapes", bounds: scissor, shapes: [shape] });
}

function planRaster({ box, raster }: RasterMark, { toPixels, scissor, steps }: Target): void {
  const ontoBox = scaling(widthOf(box) / raster.widthPx, heightOf(box) / raster.heightPx);
  const toOutput = chain(ontoBox, translation(box.minX, box.minY), toPixels);
  if (!determinant(toOutput)) return;
  for (const { source, opacity, resampling, transform } of raster.layers) {
    const { grid } = source;
    const { bounds, ...placement } =
      "toSource" in transform
        ? curvedPlacement(transform, inverse(toOutput), grid, resampling, scissor)
        : flatPlacement(chain(transform, toOutput), grid, resampling, scissor);
    if (!isEmpty(bounds)) steps.push({ kind: "warp", bounds, warp: { source, grid, opacity, ...placement } });
  }
}

type Placement = Pick<PlannedWarp, "patchesIn" | "joins"> & { readonly bounds: Bounds };

function flatPlacement(toOutput: Matrix, grid: TileGrid, resampling: Resampling, scissor: Bounds): Placement {
  const covered = roundedOutward(grown(transformBounds(toOutput, extentOf(grid)), 1));
  const bounds = determinant(toOutput) ? intersection(covered, scissor) : NO_BOUNDS;
  const toSource = inverse(toOutput);
  const isCopied = resampling === "auto" && isPixelForPixel(toOutput, bounds);
  const filter = isCopied ? "nearest" : chooseFilter(resampling, toSource);
  return { bounds, joins: [], patchesIn: (part) => [{ bounds: part, toSource, filter }] };
}

function curvedPlacement(
  curve: Curve,
  toRaster: Matrix,
  grid: TileGrid,
  resampling: Resampling,
  bounds: Bounds,
): Placement {
  const toSource = (pixels: Float64Array): Float64Array => curve.toSource(transformPoints(toRaster, pixels));
  const patchesIn = (part: Bounds): Patch[] =>
    buildMesh(toSource, part, extentOf(grid)).map((cell) => ({
      ...cell,
      filter: chooseFilter(resampling, cell.toSource),
    }));
  return { bounds, joins: curve.joins, patchesIn };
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

  const steps: DraftStep[] = [];
  planContent({ ...outer, scissor, steps });
  const bounds = paintedBy(steps, scissor);
  if (!isEmpty(bounds)) outer.steps.push({ kind: "group", bounds, steps, opacity, mask });
}

/** An upright box is cut at the nearest pixel edges, which costs nothing. Any other shape needs a mask. */
function resolveClip(
  clip: Clip | undefined,
  { toPixels, scissor }: Target,
): { scissor: Bounds; mask?: PlacedPath[] } {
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
  const mask = placePath({ kind: "path", ...outline, fill: BLACK }, toPixels)!;
  return { scissor: intersection(roundedOutward(mask.bounds), scissor), mask: [mask] };
}
