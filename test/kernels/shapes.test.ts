// The kernels that paint dense pictures, held to areas from geometry and to resvg, which paints the others.
import fc from "fast-check";
import { expect, test } from "vitest";
import { boundsAround, boundsAt } from "../../src/drawing/bounds.js";
import { BLACK, rgb, type Mark, type PathMark, type Stroke } from "../../src/drawing/marks.js";
import {
  ellipsePath,
  PathBuilder,
  polygonPath,
  polylinePath,
  rectanglePath,
} from "../../src/drawing/path.js";
import { planPainting } from "../../src/raster/paint-plan.js";
import { paintMarks } from "../support/painting.js";

const [WIDTH, HEIGHT] = [101, 99];
/** Too pale to change a pixel, and enough to make the picture a dense one. */
const CROWD: Mark[] = Array(2000).fill({
  kind: "path",
  path: rectanglePath(boundsAt(0, 0, 1, 1)),
  fill: rgb(0, 0.001),
});
const paintDense = (...marks: Mark[]) => paintMarks(WIDTH, HEIGHT, [...CROWD, ...marks]);
const inkOf = async (mark: Omit<PathMark, "kind">) =>
  (await paintDense({ kind: "path", ...mark })).inkIn().amount;
const pen = (widthPt: number, more: Partial<Stroke> = {}): Stroke => ({ color: BLACK, widthPt, ...more });

test("the crowd goes to the kernels, and one shape to resvg", () => {
  const isPacked = (marks: Mark[]) =>
    planPainting(marks, boundsAt(0, 0, 9, 9)).map(
      (step) => step.kind === "shapes" && "records" in step.shapes,
    );
  expect([isPacked(CROWD), isPacked(CROWD.slice(0, 1))]).toEqual([[true], [false]]);
});

const CORNER = polylinePath(20.3, 20.3, 70.3, 20.3, 70.3, 60.3);
const nested = new PathBuilder()
  .append(rectanglePath(boundsAt(10, 10, 60, 60)))
  .append(rectanglePath(boundsAt(20.5, 20.5, 20, 20)));

test.each<[string, Omit<PathMark, "kind">, number]>([
  ["a triangle", { path: polygonPath(10.2, 10.7, 90.2, 30.7, 30.2, 80.7), fill: BLACK }, 2600],
  ["a disc", { path: ellipsePath(boundsAround([50, 50], 60, 60)), fill: BLACK }, Math.PI * 900],
  ["a ring", { path: ellipsePath(boundsAround([50, 50], 60, 60)), stroke: pen(4) }, Math.PI * 60 * 4],
  ["an even-odd hole", { path: nested, fill: BLACK, fillRule: "evenodd" }, 3200],
  ["no hole where windings add", { path: nested, fill: BLACK }, 3600],
  [
    "a shape far larger than the picture",
    { path: polygonPath(-1e6, -1e6, 1e6, 1e6, -1e6, 1e6), fill: BLACK },
    (99 * 99) / 2,
  ],
  ["a hairline", { path: polylinePath(10, 10, 70, 90), stroke: pen(0.4) }, 40],
  ["a mitre", { path: CORNER, stroke: pen(10) }, 900],
  ["a mitre over its limit", { path: CORNER, stroke: pen(10, { miterLimit: 1.4 }) }, 887.5],
  [
    "round caps and a round join",
    { path: CORNER, stroke: pen(10, { cap: "round", join: "round" }) },
    875 + 1.25 * Math.PI * 25,
  ],
  ["square caps and a bevel", { path: CORNER, stroke: pen(10, { cap: "square", join: "bevel" }) }, 987.5],
  [
    "a line of no length",
    { path: polylinePath(50, 50, 50, 50), stroke: pen(20, { cap: "round" }) },
    Math.PI * 100,
  ],
  [
    "dashes",
    { path: polylinePath(0, 50, 100, 50), stroke: pen(4, { dashesPt: [7, 3], dashOffsetPt: -2 }) },
    280,
  ],
  [
    "dots",
    { path: polylinePath(10, 50, 95, 50), stroke: pen(10, { dashesPt: [0, 20], cap: "round" }) },
    5 * Math.PI * 25,
  ],
  [
    "dashes that begin far away",
    { path: polylinePath(50, -1e6, 50, 99), stroke: pen(4, { dashesPt: [50, 50] }) },
    200,
  ],
  [
    "dashes finer than a pixel",
    { path: polylinePath(0, 50, 100, 50), stroke: pen(4, { dashesPt: [0.01, 0.03] }) },
    100,
  ],
])("%s has the ink of its area", async (_, mark, area) => {
  expect(Math.abs((await inkOf(mark)) / area - 1)).toBeLessThan(0.005);
});

test("any path, clipped or not, looks as resvg paints it", async () => {
  const coordinate = fc.integer({ min: -300, max: 1300 }).map((tenths) => tenths / 10);
  const color = fc
    .tuple(fc.nat(0xffffff), fc.constantFrom(1, 0.5))
    .map(([packed, alpha]) => rgb(packed, alpha));
  const mark = fc.record({
    kind: fc.constant("path" as const),
    path: fc
      .tuple(fc.uniqueArray(coordinate, { minLength: 10, maxLength: 10 }), fc.boolean())
      .map(([xys, isClosed]) => (isClosed ? polygonPath : polylinePath)(...xys)),
    fill: fc.option(color, { nil: undefined }),
    fillRule: fc.constantFrom("evenodd" as const, "nonzero" as const),
    stroke: fc.record({
      color,
      widthPt: fc.integer({ min: 2, max: 9 }),
      cap: fc.constantFrom("butt" as const, "round" as const, "square" as const),
      join: fc.constantFrom("miter" as const, "round" as const, "bevel" as const),
      dashesPt: fc.constantFrom(undefined, [17, 11]),
    }),
  });
  const clip = { path: ellipsePath(boundsAround([50, 50], 90, 70)), rule: "nonzero" } as const;
  await fc.assert(
    fc.asyncProperty(mark, fc.boolean(), async (path, isClipped) => {
      const marks: Mark[] = [isClipped ? { kind: "group", clip, marks: [path] } : path];
      const [ours, theirs] = [await paintDense(...marks), await paintMarks(WIDTH, HEIGHT, marks)];
      let farCount = 0;
      for (let y = 0; y < HEIGHT; y++) {
        for (let x = 0; x < WIDTH; x++) farCount += Number(Math.abs(ours.ink(x, y) - theirs.ink(x, y)) > 0.3);
      }
      // resvg samples four rows to the pixel, and where edges cross within one our areas add up.
      expect(farCount).toBeLessThan(25);
    }),
    { numRuns: 60 },
  );
});
