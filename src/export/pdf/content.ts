// Marks as the operators of a content stream (ISO 32000-1, 8 and 9). Users' text goes in only as glyph codes.
import { heightOf, isEmpty, widthOf, type Bounds } from "../../drawing/bounds.js";
import { markBounds } from "../../drawing/mark-bounds.js";
import type { GroupMark, Mark, RasterMark } from "../../drawing/marks.js";
import { determinant, IDENTITY } from "../../drawing/matrix.js";
import { rectanglePath } from "../../drawing/path.js";
import { ContentStream } from "./content-stream.js";
import { operands } from "./operators.js";
import { PathRun, writePath } from "./path-content.js";
import type { Resources } from "./resources.js";
import { TextSequence } from "./text-content.js";

/** `scale` is the size on the page of one unit, which decides how many decimals are worth writing. `depth` counts the saved states. */
export async function writeMarks(
  marks: readonly Mark[],
  stream: ContentStream,
  resources: Resources,
  scale = 1,
  depth = 1,
): Promise<void> {
  let run: PathRun | TextSequence | undefined;
  for (const mark of marks) {
    if (mark.kind === "path") {
      if (!(run instanceof PathRun)) {
        run?.end();
        run = new PathRun(stream, resources, scale);
      }
      run.add(mark);
    } else if (mark.kind === "text") {
      if (!(run instanceof TextSequence)) {
        run?.end();
        run = new TextSequence(stream, resources);
      }
      run.add(mark);
    } else {
      run?.end();
      run = undefined;
      if (mark.kind === "raster") await writeRasterMark(mark, stream, resources);
      else await writeGroup(mark, stream, resources, scale, depth + 1);
    }
    stream.handOverIfFull();
  }
  run?.end();
}

async function writeRasterMark(
  { box, raster }: RasterMark,
  stream: ContentStream,
  resources: Resources,
): Promise<void> {
  if (isEmpty(box)) return;
  stream.write(imageOperators(await resources.raster(raster), box));
}

export function imageOperators(inUnitSquare: string, box: Bounds): string {
  return `q ${operands(widthOf(box), 0, 0, -heightOf(box), box.minX, box.maxY)} cm ${inUnitSquare} Q\n`;
}

async function writeGroup(
  group: GroupMark,
  stream: ContentStream,
  resources: Resources,
  outerScale: number,
  depth: number,
): Promise<void> {
  const { marks, transform, clip, opacity = 1 } = group;
  const scale = outerScale * Math.sqrt(Math.abs(determinant(transform ?? IDENTITY)));
  if (!(scale > 0) || marks.length === 0) return;
  stream.write("q\n");
  if (transform) {
    transform.forEach((value, index) => stream.number(value, index < 4 ? 1e7 : 1e5));
    stream.write("cm\n");
  }
  resources.noteDepth(depth);
  if (clip) {
    writePath("box" in clip ? rectanglePath(clip.box) : clip.path, scale, stream);
    stream.write("rule" in clip && clip.rule === "evenodd" ? "W* n\n" : "W n\n");
  }
  if (opacity >= 1) await writeMarks(marks, stream, resources, scale, depth);
  else {
    const bounds = markBounds({ kind: "group", marks });
    const inner = new ContentStream();
    await writeMarks(marks, inner, resources, scale, depth);
    if (!isEmpty(bounds))
      stream.write(
        `/${resources.opacity(opacity)} gs /${resources.transparencyGroup(inner.bytes, bounds)} Do\n`,
      );
  }
  stream.write("Q\n");
}
