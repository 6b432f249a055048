// Marks as the operators of a content stream (ISO 32000-1, 8 and 9). Users' text goes in only as glyph codes.
import { heightOf, isEmpty, widthOf } from "../../drawing/bounds.js";
import { markBounds } from "../../drawing/mark-bounds.js";
import { visibleFill, visibleStroke } from "../../drawing/marks.js";
import type { Clip, GroupMark, Mark, PathMark, RasterMark, SettledStroke } from "../../drawing/marks.js";
import { determinant, IDENTITY } from "../../drawing/matrix.js";
import { formatPath, rectanglePath, type Path } from "../../drawing/path.js";
import { colorOperators, operands } from "./operators.js";
import type { Resources } from "./resources.js";
import { textContent } from "./text-content.js";

const PATH_OPERATORS = { M: "m", L: "l", C: "c", Z: "h" } as const;
const CAP_CODES = { butt: 0, round: 1, square: 2 } as const;
const JOIN_CODES = { miter: 0, round: 1, bevel: 2 } as const;

/** `scale` is the size on the page of one unit, which decides how many decimals are worth writing. */
export async function contentOf(marks: readonly Mark[], resources: Resources, scale = 1): Promise<string> {
  let content = "";
  for (const mark of marks) {
    switch (mark.kind) {
      case "path":
        content += pathContent(mark, resources, scale);
        break;
      case "text":
        content += textContent(mark, resources);
        break;
      case "raster":
        content += await rasterContent(mark, resources);
        break;
      case "group":
        content += await groupContent(mark, resources, scale);
        break;
    }
  }
  return content;
}

function pathOperators(path: Path, scale: number): string {
  const decimals = Math.min(Math.max(Math.round(Math.log10(scale)) + 3, 1), 6);
  return formatPath(path, decimals, (verb, coordinates) => `${coordinates}${PATH_OPERATORS[verb]}\n`);
}

function strokeOperators(stroke: SettledStroke, resources: Resources): string {
  const { cap, join, miterLimit, dashesPt, dashOffsetPt } = stroke;
  const pen = `${operands(stroke.widthPt)} w ${CAP_CODES[cap]} J ${JOIN_CODES[join]} j ${operands(miterLimit)} M `;
  if (!dashesPt) return colorOperators(stroke.color, "RG", resources) + pen;
  // Viewers disagree on a negative phase, and on a pattern of odd length.
  const pattern = dashesPt.length % 2 === 0 ? dashesPt : [...dashesPt, ...dashesPt];
  const periodPt = pattern.reduce((sum, lengthPt) => sum + lengthPt);
  const dashes = `[${operands(...pattern)}] ${operands(((dashOffsetPt % periodPt) + periodPt) % periodPt)} d `;
  return colorOperators(stroke.color, "RG", resources) + pen + dashes;
}

function pathContent(mark: PathMark, resources: Resources, scale: number): string {
  const [fill, stroke] = [visibleFill(mark), visibleStroke(mark)];
  if (mark.path.verbs.length === 0) return "";
  const path = pathOperators(mark.path, scale);
  const rule = mark.fillRule === "evenodd" ? "*" : "";
  const fillState = fill ? colorOperators(fill, "rg", resources) : "";
  const strokeState = stroke ? strokeOperators(stroke, resources) : "";
  // In one operator, a translucent stroke would knock out the fill beneath it, unlike in the other formats.
  if (fill?.alpha === 1 && stroke?.color.alpha === 1)
    return `q ${fillState}${strokeState}${path}B${rule} Q\n`;
  return (fill ? `q ${fillState}${path}f${rule} Q\n` : "") + (stroke ? `q ${strokeState}${path}S Q\n` : "");
}

async function rasterContent({ box, raster }: RasterMark, resources: Resources): Promise<string> {
  if (isEmpty(box)) return "";
  return `q ${operands(widthOf(box), 0, 0, -heightOf(box), box.minX, box.maxY)} cm /${await resources.raster(raster)} Do Q\n`;
}

function clipOperators(clip: Clip, scale: number): string {
  if ("box" in clip) return `${pathOperators(rectanglePath(clip.box), scale)}W n\n`;
  return `${pathOperators(clip.path, scale)}W${clip.rule === "evenodd" ? "*" : ""} n\n`;
}

async function groupContent(group: GroupMark, resources: Resources, outerScale: number): Promise<string> {
  const { marks, transform, clip, opacity = 1 } = group;
  const scale = outerScale * Math.sqrt(Math.abs(determinant(transform ?? IDENTITY)));
  let content = scale > 0 ? await contentOf(marks, resources, scale) : "";
  if (content && opacity < 1) {
    const bounds = markBounds({ kind: "group", marks });
    if (isEmpty(bounds)) return "";
    content = `/${resources.opacity(opacity)} gs /${resources.transparencyGroup(content, bounds)} Do\n`;
  }
  if (!content) return "";
  return `q ${transform ? `${operands(...transform)} cm\n` : ""}${clip ? clipOperators(clip, scale) : ""}${content}Q\n`;
}
