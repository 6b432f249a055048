// Many shapes as records of 32-bit words, which cross between threads far faster than objects do.
//
//   0 the record's length    1–4 its bounds    5, 6 the fill and stroke pixel, or 0    7 even-odd | cap << 1 | join << 3
//   8 the stroke's width     9 its miter limit    10 its dash offset    11 the dash count    12 the verb count
//   13 the stroke's reach    then the dashes, the verbs at a byte each, and the coordinates
import type { Bounds } from "../drawing/bounds.js";
import { strokeReachPt } from "../drawing/mark-bounds.js";
import { CAP_CODES, JOIN_CODES, visibleFill, visibleStroke, type Stroke } from "../drawing/marks.js";
import type { PackedShapes } from "./band-task.js";
import { toPixel } from "./pixel.js";
import { penScale, type PlacedPath } from "./shape.js";

const HEADER_WORDS = 14;
const VERB_CODES = { M: 0, L: 1, C: 2, Z: 3 } as const;
/** A finer pattern is drawn as the tint that it amounts to. */
const SHORTEST_DASH_PERIOD_PX = 0.25;

/** Gives each list its stretch of one buffer. */
export function packShapes<List extends readonly PlacedPath[]>(
  lists: readonly List[],
): Map<List, PackedShapes> {
  const mostWords = lists
    .flat()
    .reduce(
      (sum, { mark: { path, stroke } }) =>
        sum +
        HEADER_WORDS +
        2 * (stroke?.dashesPt?.length ?? 0) +
        Math.ceil(path.verbs.length / 4) +
        path.coordinates.length,
      0,
    );
  const buffer = new ArrayBuffer(4 * mostWords);
  const [words, floats, bytes] = [new Int32Array(buffer), new Float32Array(buffer), new Uint8Array(buffer)];
  let start = 0;
  const pack = ({ mark, toPixels, bounds }: PlacedPath): void => {
    const { verbs, coordinates } = mark.path;
    const [fill, stroke] = [visibleFill(mark), visibleStroke(mark)];
    let next = start + HEADER_WORDS;
    floats[start + 1] = bounds.minX;
    floats[start + 2] = bounds.minY;
    floats[start + 3] = bounds.maxX;
    floats[start + 4] = bounds.maxY;
    words[start + 5] = fill ? toPixel(fill) : 0;
    words[start + 7] = Number(mark.fillRule === "evenodd");
    words[start + 12] = verbs.length;
    if (stroke) {
      const scale = penScale(toPixels);
      const { dashesPx, share } = dashesOf(stroke, scale);
      words[start + 6] = toPixel(stroke.color, share);
      words[start + 7]! |= (CAP_CODES[stroke.cap] << 1) | (JOIN_CODES[stroke.join] << 3);
      floats[start + 8] = stroke.widthPt * scale;
      floats[start + 9] = stroke.miterLimit;
      floats[start + 10] = stroke.dashOffsetPt * scale;
      words[start + 11] = dashesPx.length;
      floats[start + 13] = strokeReachPt(stroke) * scale + 1;
      for (const lengthPx of dashesPx) floats[next++] = lengthPx;
    }
    for (let index = 0; index < verbs.length; index++) bytes[4 * next + index] = VERB_CODES[verbs[index]!];
    next += Math.ceil(verbs.length / 4);
    for (let index = 0; index < coordinates.length; index += 2) {
      const x = coordinates[index]!;
      const y = coordinates[index + 1]!;
      floats[next++] = toPixels[0] * x + toPixels[2] * y + toPixels[4];
      floats[next++] = toPixels[1] * x + toPixels[3] * y + toPixels[5];
    }
    words[start] = next - start;
    start = next;
  };
  return new Map(
    lists.map((list) => {
      const first = start;
      list.forEach(pack);
      return [list, { records: bytes.subarray(4 * first, 4 * start) }];
    }),
  );
}

const SOLID = { dashesPx: [], share: 1 };

function dashesOf({ dashesPt, cap }: Stroke, scale: number): { dashesPx: readonly number[]; share: number } {
  if (!dashesPt) return SOLID;
  const dashesPx = (dashesPt.length % 2 === 0 ? dashesPt : [...dashesPt, ...dashesPt]).map(
    (lengthPt) => lengthPt * scale,
  );
  const periodPx = dashesPx.reduce((sum, lengthPx) => sum + lengthPx);
  if (periodPx >= SHORTEST_DASH_PERIOD_PX) return { dashesPx, share: 1 };
  const inkPx = dashesPx.reduce((sum, lengthPx, index) => (index % 2 === 0 ? sum + lengthPx : sum), 0);
  return cap === "butt" ? { dashesPx: [], share: inkPx / periodPx } : SOLID;
}

/** The records that show in `bounds`, as runs of words. */
export function visitRecordsIn(
  { records: { buffer, byteOffset, length } }: PackedShapes,
  bounds: Bounds,
  visit: (words: Int32Array, start: number, end: number) => void,
): void {
  const end = length / 4;
  const [words, floats] = [
    new Int32Array(buffer, byteOffset, end),
    new Float32Array(buffer, byteOffset, end),
  ];
  const { minX, minY, maxX, maxY } = bounds;
  for (let start = 0; start < end; start += words[start]!) {
    if (
      floats[start + 2]! < maxY &&
      floats[start + 4]! > minY &&
      floats[start + 1]! < maxX &&
      floats[start + 3]! > minX
    )
      visit(words, start, start + words[start]!);
  }
}

/** A band gets its own copy. Shared memory would be freed only once every thread had collected its garbage. */
export function recordsIn(shapes: PackedShapes, band: Bounds): PackedShapes {
  let count = 0;
  visitRecordsIn(shapes, band, (_, start, end) => (count += end - start));
  const copy = new Int32Array(count);
  count = 0;
  visitRecordsIn(shapes, band, (words, start, end) => {
    for (let index = start; index < end; index++) copy[count++] = words[index]!;
  });
  return { records: new Uint8Array(copy.buffer) };
}
