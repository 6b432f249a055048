// PDF/A-1 has no transparency. What is translucent is painted, with all that lies beneath it, into an opaque patch.
// The rest stays vectors, and text under a patch stays there to be found and copied.
import {
  boundsOfCoordinates,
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
} from "../../drawing/bounds.js";
import { markBounds } from "../../drawing/mark-bounds.js";
import { visibleFill, visibleStroke, type GroupMark, type Mark, type TextMark } from "../../drawing/marks.js";
import { chain, scaling, translation } from "../../drawing/matrix.js";
import type { Picture } from "../../raster/bands.js";
import { POINTS_PER_INCH } from "../../units.js";
import { PART_1_LIMITS } from "./archive.js";

const LEAST_PATCH_DPI = 300;

export interface Flattened {
  readonly below: readonly Mark[];
  readonly patch?: { readonly box: Bounds; readonly picture: Picture };
  readonly above: readonly Mark[];
}

/** Takes the marks of one page in painting order, an element at a time. */
export class Flattener {
  readonly #page: Bounds;
  readonly #pixelsPerPoint: number;
  readonly #backdrop: { readonly mark: Mark; bounds?: Bounds }[] = [];

  constructor(page: Bounds, dpi: number) {
    this.#page = page;
    this.#pixelsPerPoint = Math.max(dpi, LEAST_PATCH_DPI) / POINTS_PER_INCH;
  }

  flatten(marks: readonly Mark[]): Flattened {
    const [below, above] = splitAfterLastPatched(marks);
    const patch = this.#patchOver(below);
    for (const mark of marks) this.#backdrop.push({ mark });
    return { below: below.flatMap(opaqueRemains), patch, above };
  }

  #patchOver(marks: readonly Mark[]): Flattened["patch"] {
    const covered = intersection(grown(patchedBounds(marks), 0.5), this.#page);
    if (isEmpty(covered)) return undefined;
    const toPixels = scaling(this.#pixelsPerPoint);
    const pixels = roundedOutward(transformBounds(toPixels, covered));
    const box = transformBounds(scaling(1 / this.#pixelsPerPoint), pixels);
    const beneath = this.#backdrop.filter((entry) =>
      overlaps((entry.bounds ??= markBounds(entry.mark)), box),
    );
    const scene: GroupMark = {
      kind: "group",
      transform: chain(toPixels, translation(-pixels.minX, -pixels.minY)),
      marks: [...beneath.map(({ mark }) => mark), ...marks],
    };
    const size = { widthPx: widthOf(pixels), heightPx: heightOf(pixels) };
    return { box, picture: { ...size, marks: [scene], onPaper: true, layout: "rgb" } };
  }
}

const isOutOfRange = (value: number): boolean => Math.abs(value) > PART_1_LIMITS.real;

/** Of the mark itself, not of what it holds. Numbers that PDF/A-1 cannot write go the same way as transparency. */
function needsPatch(mark: Mark): boolean {
  switch (mark.kind) {
    case "path": {
      const alpha = Math.min(visibleFill(mark)?.alpha ?? 1, visibleStroke(mark)?.color.alpha ?? 1);
      return alpha < 1 || mark.path.coordinates.some(isOutOfRange);
    }
    case "text":
      return Math.min(mark.color.alpha, mark.halo?.color.alpha ?? 1) < 1 || isTextOutOfRange(mark);
    case "raster":
      // Whether it has clear pixels is known only once it is painted.
      return true;
    case "group":
      return (mark.opacity ?? 1) < 1 || hasWildNumbers(mark);
  }
}

function isTextOutOfRange({ xPt, baselinePt, glyphs }: TextMark): boolean {
  // Each glyph can take two items of an array.
  if (2 * glyphs.length > PART_1_LIMITS.arrayItems) return true;
  return glyphs.some((glyph) => isOutOfRange(xPt + glyph.xPt) || isOutOfRange(baselinePt + glyph.yPt));
}

function hasWildNumbers({ transform, clip }: GroupMark): boolean {
  return [...(transform ?? []), ...(clip ? (Object.values(clipBounds(clip)) as number[]) : [])].some(
    isOutOfRange,
  );
}

function clipBounds(clip: NonNullable<GroupMark["clip"]>): Bounds {
  return "box" in clip ? clip.box : boundsOfCoordinates(clip.path.coordinates);
}

function splitAfterLastPatched(marks: readonly Mark[]): [readonly Mark[], readonly Mark[]] {
  for (let index = marks.length - 1; index >= 0; index--) {
    const mark = marks[index]!;
    if (needsPatch(mark)) return [marks.slice(0, index + 1), marks.slice(index + 1)];
    if (mark.kind !== "group") continue;
    const [below, above] = splitAfterLastPatched(mark.marks);
    if (below.length === 0) continue;
    return [
      [...marks.slice(0, index), { ...mark, marks: below }],
      [{ ...mark, marks: above }, ...marks.slice(index + 1)],
    ];
  }
  return [[], marks];
}

function patchedBounds(marks: readonly Mark[]): Bounds {
  let bounds = NO_BOUNDS;
  for (const mark of marks) {
    if (needsPatch(mark)) bounds = union(bounds, markBounds(mark));
    else if (mark.kind === "group") {
      let inner = patchedBounds(mark.marks);
      if (mark.clip) inner = intersection(inner, clipBounds(mark.clip));
      if (!isEmpty(inner))
        bounds = union(bounds, mark.transform ? transformBounds(mark.transform, inner) : inner);
    }
  }
  return bounds;
}

function opaqueRemains(mark: Mark): Mark[] {
  if (mark.kind === "group")
    return hasWildNumbers(mark) ? [] : [{ ...mark, opacity: 1, marks: mark.marks.flatMap(opaqueRemains) }];
  if (!needsPatch(mark)) return [mark];
  return mark.kind === "text" && !isTextOutOfRange(mark)
    ? [{ ...mark, color: { ...mark.color, alpha: 1 }, halo: undefined }]
    : [];
}
