// Marks as the operators of a content stream (ISO 32000-1, 8 and 9). Users' text goes in only as glyph codes.
import { heightOf, isEmpty, widthOf } from "../../drawing/bounds.js";
import { markBounds } from "../../drawing/mark-bounds.js";
import type { GroupMark, Mark, RasterMark } from "../../drawing/marks.js";
import { determinant, IDENTITY } from "../../drawing/matrix.js";
import { rectanglePath } from "../../drawing/path.js";
import { ContentStream } from "./content-stream.js";
import { operands } from "./operators.js";
import { PathRun, writePath } from "./path-content.js";
import type { Resources } from "./resources.js";
import { textContent } from "./text-content.js";

/** `scale` is the size on the page of one unit, which decides how many decimals are worth writing. */
export async function writeMarks(
  marks: readonly Mark[],
  stream: ContentStream,
  resources: Resources,
  scale = 1,
): Promise<void> {
  let run: PathRun | undefined;
  for (const mark of marks) {
    if (mark.kind === "path") (run ??= new PathRun(stream, resources, scale)).add(mark);
    else {
      run?.end();
      run = undefined;
      if (mark.kind === "text") stream.write(textContent(mark, resources));
      else if (mark.kind === "raster") await writeRasterMark(mark, stream, resources);
      else await writeGroup(mark, stream, resources, scale);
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
  const name = await resources.raster(raster);
  stream.write(`q ${operands(widthOf(box), 0, 0, -heightOf(box), box.minX, box.maxY)} cm /${name} Do Q\n`);
}

async function writeGroup(
  group: GroupMark,
  stream: ContentStream,
  resources: Resources,
  outerScale: number,
): Promise<void> {
  const { marks, transform, clip, opacity = 1 } = group;
  const scale = outerScale * Math.sqrt(Math.abs(determinant(transform ?? IDENTITY)));
  if (!(scale > 0) || marks.length === 0) return;
  stream.write(transform ? `q ${operands(...transform)} cm\n` : "q\n");
  if (clip) {
    writePath("box" in clip ? rectanglePath(clip.box) : clip.path, scale, stream);
    stream.write("rule" in clip && clip.rule === "evenodd" ? "W* n\n" : "W n\n");
  }
  if (opacity >= 1) await writeMarks(marks, stream, resources, scale);
  else {
    const bounds = markBounds({ kind: "group", marks });
    const inner = new ContentStream();
    await writeMarks(marks, inner, resources, scale);
    if (!isEmpty(bounds))
      stream.write(
        `/${resources.opacity(opacity)} gs /${resources.transparencyGroup(inner.bytes, bounds)} Do\n`,
      );
  }
  stream.write("Q\n");
}
