// Text set in a box, with JasperReports' line positions.
import { boundsAt } from "../../drawing/bounds.js";
import type { Mark } from "../../drawing/marks.js";
import { rectanglePath } from "../../drawing/path.js";
import { textMarks, type TextLine, type Typesetter } from "../../drawing/typesetter.js";
import type { Paragraph, TextStyle } from "../../drawing/printed.js";
import { breakLines, type BrokenLine } from "./line-breaking.js";

export interface TextBlock {
  readonly heightPt: number;
  /** Some lines did not fit, and are not in it. */
  readonly isCut: boolean;
  /** From the top left of the box. */
  marks(): Mark[];
}

/** Shaped pieces of one line, each with its distance from the line's start. */
type Pieces = { readonly pieces: { atPt: number; line: TextLine }[]; readonly widthPt: number };

/** Rounding in a sum of advances or steps must not push out what exactly fits. */
const SLACK_PT = 1e-6;

export function setText(
  text: string,
  style: TextStyle,
  typesetter: Typesetter,
  widthPt: number,
  mostHeightPt: number,
): TextBlock {
  const { paragraph } = style;
  const { ascentPt, descentPt, leadingPt } = typesetter;
  const indentPt = (startsParagraph: boolean): number =>
    paragraph.leftIndentPt + (startsParagraph ? paragraph.firstLineIndentPt : 0);
  const roomPt = (startsParagraph: boolean): number =>
    widthPt - indentPt(startsParagraph) - paragraph.rightIndentPt;
  const fits = (candidate: string, startsParagraph: boolean): boolean =>
    atTabStops(candidate, typesetter, paragraph).widthPt <= roomPt(startsParagraph) + SLACK_PT;

  const lines: (BrokenLine & { baselinePt: number })[] = [];
  let baselinePt = paragraph.spacingBeforePt + leadingPt + ascentPt;
  let isCut = false;
  for (const line of breakLines(text, fits)) {
    if (baselinePt + descentPt <= mostHeightPt + SLACK_PT) lines.push({ ...line, baselinePt });
    else if ((isCut = line.text !== "")) break;
    baselinePt += descentPt + stepPt(paragraph, typesetter);
  }

  const lineMarks = (line: (typeof lines)[number]): Mark[] => {
    const room = roomPt(line.startsParagraph);
    const isSpread =
      style.isJustified && !line.endsParagraph && line.text.trim().includes(" ") && !line.text.includes("\t");
    const set = isSpread
      ? justified(line.text, typesetter, room)
      : atTabStops(line.text, typesetter, paragraph);
    const startPt = indentPt(line.startsParagraph) + (room - set.widthPt) * style.alignment.x;
    const thicknessPt = (ascentPt + descentPt) / 20;
    const rule = (belowPt: number): Mark => ({
      kind: "path",
      path: rectanglePath(boundsAt(startPt, line.baselinePt + belowPt, set.widthPt, thicknessPt)),
      fill: style.color,
    });
    return [
      ...set.pieces.flatMap(({ atPt, line: piece }) =>
        textMarks(piece, startPt + atPt, line.baselinePt, style.color),
      ),
      ...(style.isUnderlined ? [rule(descentPt / 3)] : []),
      ...(style.isStruckThrough ? [rule(-ascentPt / 3)] : []),
    ];
  };
  return {
    heightPt: lines.length > 0 ? lines.at(-1)!.baselinePt + descentPt : 0,
    isCut,
    marks: () => lines.flatMap(lineMarks),
  };
}

/** From the bottom of one line to the baseline of the next. */
function stepPt({ lineSpacing, lineSpacingSize }: Paragraph, { ascentPt, leadingPt }: Typesetter): number {
  if (lineSpacing === "Fixed") return lineSpacingSize;
  if (lineSpacing === "AtLeast") return Math.max(leadingPt + ascentPt, lineSpacingSize);
  return (
    leadingPt + ascentPt * { Single: 1, "1_1_2": 1.5, Double: 2, Proportional: lineSpacingSize }[lineSpacing]
  );
}

function atTabStops(text: string, typesetter: Typesetter, { tabStopPt }: Paragraph): Pieces {
  let widthPt = 0;
  const pieces = text.split("\t").map((piece, index) => {
    const atPt = index === 0 ? 0 : (Math.floor(widthPt / tabStopPt) + 1) * tabStopPt;
    const line = typesetter.shape(piece);
    widthPt = atPt + line.widthPt;
    return { atPt, line };
  });
  return { pieces, widthPt };
}

function justified(text: string, typesetter: Typesetter, widthPt: number): Pieces {
  const words = text.split(/(?<=\S )/).map((word) => typesetter.shape(word));
  const extraPt = (widthPt - words.reduce((sum, word) => sum + word.widthPt, 0)) / (words.length - 1);
  let nextPt = 0;
  const pieces = words.map((line) => {
    const atPt = nextPt;
    nextPt += line.widthPt + extraPt;
    return { atPt, line };
  });
  return { pieces, widthPt };
}
