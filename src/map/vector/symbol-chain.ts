// Symbols along a line, each turned to its direction.
import { grown } from "../../drawing/bounds.js";
import type { Mark, Stroke } from "../../drawing/marks.js";
import type { SymbolChain } from "../styles/style.js";
import type { Canvas } from "./canvas.js";
import { clipLine } from "./clipping.js";
import type { Coordinates } from "./feature.js";
import { showsAt, type Stamp } from "./point-symbols.js";
import type { RepeatBudget } from "./repeat-budget.js";

interface Segment {
  readonly ends: readonly [x1: number, y1: number, x2: number, y2: number];
  /** Along the line, to its start. */
  readonly fromPt: number;
  readonly lengthPt: number;
}

/** Symbols stand at each stop, and at every whole period from it. */
interface Rhythm {
  readonly periodPt: number;
  readonly stopsPt: readonly number[];
}

/** `stroke` is the one on paper that the symbols replace. */
export function symbolsAlong(
  line: Coordinates,
  chain: SymbolChain,
  stamp: Stamp,
  stroke: Stroke,
  canvas: Canvas,
  budget: RepeatBudget,
): Mark[] {
  const segments = segmentsOf(line);
  const [first, last] = [segments[0], segments.at(-1)];
  if (!first || !last || stamp.widthPt === 0) return [];
  const marks: Mark[] = [];
  const put = ({ ends: [x1, y1, x2, y2], fromPt, lengthPt }: Segment, alongPt: number): void => {
    const share = (alongPt - fromPt) / lengthPt;
    const [x, y] = [x1 + share * (x2 - x1), y1 + share * (y2 - y1)];
    if (showsAt(stamp, x, y, canvas.frame)) marks.push(stamp.at(x, y, Math.atan2(y2 - y1, x2 - x1)));
  };
  const totalPt = last.fromPt + last.lengthPt;
  if (chain.spots === "first") put(first, 0);
  if (chain.spots === "middle")
    put(
      segments.findLast(({ fromPt }) => fromPt <= totalPt / 2)!,
      totalPt / 2,
    );
  if (chain.spots === "vertices") for (const segment of segments) put(segment, segment.fromPt);
  if (chain.spots === "vertices" || chain.spots === "last") put(last, totalPt);
  if (chain.spots !== "interval") return marks;

  const { periodPt, stopsPt } = rhythmOf(chain, stamp, stroke, canvas, budget);
  const box = grown(canvas.frame, stamp.reachPt);
  const earliestPt = (chain.firstAt ?? 0) * canvas.pointsPerStyleUnit;
  for (const segment of segments) {
    // Distances count from the line's own start, so that symbols do not move with the frame.
    const [visible] = clipLine(segment.ends, box);
    if (!visible) continue;
    const along = (index: number): number =>
      segment.fromPt + Math.hypot(visible[index]! - segment.ends[0], visible[index + 1]! - segment.ends[1]);
    const [fromPt, toPt] = [Math.max(along(0), earliestPt), along(visible.length - 2)];
    budget.spend((Math.max(toPt - fromPt, 0) / periodPt) * stopsPt.length, stamp);
    for (const stopPt of stopsPt) {
      const firstPt = stopPt + Math.ceil((fromPt - stopPt) / periodPt) * periodPt;
      for (let count = 0; count < (toPt - firstPt) / periodPt; count++)
        put(segment, firstPt + count * periodPt);
    }
  }
  return marks;
}

function segmentsOf(line: Coordinates): Segment[] {
  const segments: Segment[] = [];
  let fromPt = 0;
  for (let index = 0; index + 3 < line.length; index += 2) {
    const ends = [line[index]!, line[index + 1]!, line[index + 2]!, line[index + 3]!] as const;
    const lengthPt = Math.hypot(ends[2] - ends[0], ends[3] - ends[1]);
    if (lengthPt > 0) segments.push({ ends, fromPt, lengthPt });
    fromPt += lengthPt;
  }
  return segments;
}

function rhythmOf(
  { interval, firstAt }: SymbolChain,
  stamp: Stamp,
  { dashesPt = [], dashOffsetPt = 0 }: Stroke,
  { pointsPerStyleUnit }: Canvas,
  budget: RepeatBudget,
): Rhythm {
  if (interval || dashesPt.length === 0) {
    const periodPt = interval ? interval * pointsPerStyleUnit : stamp.widthPt;
    return { periodPt, stopsPt: [firstAt === undefined ? periodPt / 2 : firstAt * pointsPerStyleUnit] };
  }
  // Each dash holds as many symbols as fit in it, and at least one.
  const stopsPt: number[] = [];
  let periodPt = 0;
  (dashesPt.length % 2 === 0 ? dashesPt : [...dashesPt, ...dashesPt]).forEach((lengthPt, index) => {
    const count = index % 2 === 0 ? Math.max(Math.floor(lengthPt / stamp.widthPt), 1) : 0;
    budget.spend(Math.max(count - 1, 0));
    for (let step = 0.5; step < count; step++)
      stopsPt.push(periodPt + (step * lengthPt) / count - dashOffsetPt);
    periodPt += lengthPt;
  });
  return { periodPt, stopsPt };
}
