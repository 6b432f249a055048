import { CAP_CODES, JOIN_CODES, visibleFill, visibleStroke } from "../../drawing/marks.js";
import type { Color, PathMark, SettledStroke } from "../../drawing/marks.js";
import { COORDINATES_PER_VERB, type Path } from "../../drawing/path.js";
import type { ContentStream } from "./content-stream.js";
import { operands } from "./operators.js";
import type { Resources } from "./resources.js";

const OPERATORS = { M: "m\n", L: "l\n", C: "c\n", Z: "h\n" } as const;
const NO_PEN = { widthPt: NaN, dashOffsetPt: 0 };

/** `scale` is the size on the page of one unit. Coordinates keep about a hundredth of a point. */
export function writePath({ verbs, coordinates }: Path, scale: number, stream: ContentStream): void {
  const steps = 10 ** Math.min(Math.max(Math.ceil(Math.log10(scale) - 0.1) + 2, 1), 7);
  let next = 0;
  for (const verb of verbs) {
    for (const end = next + COORDINATES_PER_VERB[verb]; next < end; next++)
      stream.number(coordinates[next]!, steps);
    stream.write(OPERATORS[verb]);
  }
}

/** Path marks that follow one another, inside one `q … Q`. Each sets only what differs from the one before. */
export class PathRun {
  readonly #stream: ContentStream;
  readonly #resources: Resources;
  readonly #scale: number;
  #fill: Color | undefined;
  #strokeColor: Color | undefined;
  #pen: Partial<SettledStroke> = NO_PEN;
  #fillAlpha = 1;
  #strokeAlpha = 1;

  constructor(stream: ContentStream, resources: Resources, scale: number) {
    this.#stream = stream;
    this.#resources = resources;
    this.#scale = scale;
    stream.write("q\n");
  }

  add(mark: PathMark): void {
    const [fill, stroke] = [visibleFill(mark), visibleStroke(mark)];
    if (mark.path.verbs.length === 0) return;
    const rule = mark.fillRule === "evenodd" ? "*" : "";
    if (fill) this.#fill = this.#useColor(fill, this.#fill, "rg\n");
    if (stroke) this.#usePen(stroke);
    this.#useAlphas(fill?.alpha ?? this.#fillAlpha, stroke?.color.alpha ?? this.#strokeAlpha);
    // In one operator, a translucent stroke would knock out the fill beneath it, unlike in the other formats.
    if (fill && stroke?.color.alpha === 1) return this.#paint(mark.path, `B${rule}\n`);
    if (fill) this.#paint(mark.path, `f${rule}\n`);
    if (stroke) this.#paint(mark.path, "S\n");
  }

  end(): void {
    this.#stream.write("Q\n");
  }

  #paint(path: Path, operator: string): void {
    writePath(path, this.#scale, this.#stream);
    this.#stream.write(operator);
  }

  #useColor(color: Color, current: Color | undefined, operator: string): Color {
    if (color.red === current?.red && color.green === current.green && color.blue === current.blue)
      return color;
    for (const channel of [color.red, color.green, color.blue]) this.#stream.number(channel / 255, 1e4);
    this.#stream.write(operator);
    return color;
  }

  #useAlphas(fillAlpha: number, strokeAlpha: number): void {
    if (fillAlpha === this.#fillAlpha && strokeAlpha === this.#strokeAlpha) return;
    this.#stream.write(`/${this.#resources.opacity(fillAlpha, strokeAlpha)} gs\n`);
    [this.#fillAlpha, this.#strokeAlpha] = [fillAlpha, strokeAlpha];
  }

  #usePen(pen: SettledStroke): void {
    const [stream, last] = [this.#stream, this.#pen];
    this.#strokeColor = this.#useColor(pen.color, this.#strokeColor, "RG\n");
    if (pen.widthPt !== last.widthPt) {
      stream.number(pen.widthPt, 1e6);
      stream.write("w\n");
    }
    if (pen.cap !== last.cap) stream.write(`${CAP_CODES[pen.cap]} J\n`);
    if (pen.join !== last.join) stream.write(`${JOIN_CODES[pen.join]} j\n`);
    if (pen.miterLimit !== last.miterLimit) stream.write(`${operands(pen.miterLimit)} M\n`);
    if (pen.dashesPt !== last.dashesPt || pen.dashOffsetPt !== last.dashOffsetPt)
      stream.write(dashOperator(pen));
    this.#pen = pen;
  }
}

/** Viewers disagree on a negative phase, and on a pattern of odd length. */
function dashOperator({ dashesPt, dashOffsetPt }: SettledStroke): string {
  if (!dashesPt) return "[] 0 d\n";
  const pattern = dashesPt.length % 2 === 0 ? dashesPt : [...dashesPt, ...dashesPt];
  const periodPt = pattern.reduce((sum, lengthPt) => sum + lengthPt);
  return `[${operands(...pattern)}] ${operands(((dashOffsetPt % periodPt) + periodPt) % periodPt)} d\n`;
}
