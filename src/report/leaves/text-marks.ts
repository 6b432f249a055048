// The lines of a text, shaped and put in its element.
import { boundsAt, centreOf, heightOf, transformBounds, widthOf, type Bounds } from "../../drawing/bounds.js";
import type { Color, Mark } from "../../drawing/marks.js";
import { chain, rotation, translation, type Matrix } from "../../drawing/matrix.js";
import { rectanglePath } from "../../drawing/path.js";
import { inset } from "../../drawing/printed-marks.js";
import type { Link, PrintedText, Span, SpanStyle } from "../../drawing/printed.js";
import { splitByDirection } from "../../drawing/text-direction.js";
import { textMarks, type TextLine } from "../../drawing/typesetter.js";
import { leftPaddingPtOf, tabStopAfter, type SetLine } from "./text-block.js";
import type { Typesetters } from "./typesetters.js";

/** A printed text, with what its methods work from. They are shared, so a text costs no closures. */
export interface SetText extends PrintedText {
  readonly setLines: readonly SetLine[];
  readonly textHeightPt: number;
  readonly typesetters: Typesetters;
}

/** Text in one style, shaped and placed. */
interface Piece {
  xPt: number;
  readonly baselinePt: number;
  /** With the room that justifying adds. */
  widthPt: number;
  readonly shaped: TextLine;
  readonly style: SpanStyle;
}

export const QUARTER_TURNS = { None: 0, Right: 1, UpsideDown: 2, Left: 3 } as const;
const BULLET_GAP_PT = 10;
/** Of the font's size, downwards. */
const SCRIPT_SHIFTS = { super: -1 / 3, sub: 1 / 3 };

export function linesOf(this: SetText): string[] {
  return this.setLines.map(({ spans }) =>
    withoutEndSpaces(spans).reduce((line, { text }) => line + text, ""),
  );
}

export function marksOfText(this: SetText): Mark[] {
  const { pieces, transform } = placePieces(this);
  const marks: Mark[] = [];
  const paint = (bounds: Bounds, fill: Color): void =>
    void marks.push({ kind: "path", path: rectanglePath(bounds), fill });
  for (const piece of pieces) if (piece.style.highlight) paint(areaOf(piece, this), piece.style.highlight);
  for (const { xPt, baselinePt, widthPt, shaped, style } of pieces) {
    marks.push(...textMarks(shaped, xPt, baselinePt, style.color));
    if (!style.isUnderlined && !style.isStruckThrough) continue;
    const { ascentPt, descentPt } = this.typesetters.of(style);
    const thicknessPt = (ascentPt + descentPt) / 20;
    if (style.isUnderlined)
      paint(boundsAt(xPt, baselinePt + descentPt / 3, widthPt, thicknessPt), style.color);
    if (style.isStruckThrough)
      paint(boundsAt(xPt, baselinePt - ascentPt / 3, widthPt, thicknessPt), style.color);
  }
  return transform ? [{ kind: "group", transform, marks }] : marks;
}

export function linkAreasOf(this: SetText): { bounds: Bounds; link: Link }[] {
  if (!this.spans.some(({ style }) => style.link)) return [];
  const { pieces, transform } = placePieces(this);
  return pieces.flatMap((piece) => {
    const [{ link }, area] = [piece.style, areaOf(piece, this)];
    return link ? [{ bounds: transform ? transformBounds(transform, area) : area, link }] : [];
  });
}

function areaOf({ xPt, baselinePt, widthPt, style }: Piece, { typesetters }: SetText): Bounds {
  const { ascentPt, descentPt } = typesetters.of(style);
  return boundsAt(xPt, baselinePt - ascentPt, widthPt, ascentPt + descentPt);
}

/** Upright text is placed directly. Turned text is placed about the origin, and comes with its transform. */
function placePieces(text: SetText): { pieces: Piece[]; transform?: Matrix } {
  const { style } = text;
  const inner = inset(text.bounds, text.box.paddingPt);
  const turns = QUARTER_TURNS[style.rotation];
  const [widthPt, heightPt] =
    turns % 2 === 0 ? [widthOf(inner), heightOf(inner)] : [heightOf(inner), widthOf(inner)];
  const leftPt = turns === 0 ? inner.minX : -widthPt / 2;
  const topPt =
    (turns === 0 ? inner.minY : -heightPt / 2) + (heightPt - text.textHeightPt) * style.alignment.y;

  const pieces: Piece[] = [];
  for (const line of text.setLines) {
    const roomPt = widthPt - line.indentPt - style.paragraph.rightIndentPt;
    for (const piece of piecesOf(line, topPt + line.baselinePt, roomPt, text)) {
      piece.xPt += leftPt + line.indentPt;
      pieces.push(piece);
    }
  }
  if (turns === 0) return { pieces };
  return { pieces, transform: chain(rotation((turns * Math.PI) / 2), translation(...centreOf(inner))) };
}

/** From the line's indent. */
function piecesOf(
  line: SetLine,
  baselinePt: number,
  roomPt: number,
  { style: textStyle, box, typesetters }: SetText,
): Piece[] {
  const pieceOf = (text: string, style: SpanStyle): Piece => {
    const shaped = typesetters.of(style).shape(text);
    const shiftPt = style.script ? SCRIPT_SHIFTS[style.script] * style.font.sizePt : 0;
    return { xPt: 0, baselinePt: baselinePt + shiftPt, widthPt: shaped.widthPt, shaped, style };
  };
  const spans = line.endsParagraph
    ? withoutEndSpaces(line.spans)
    : withHyphenShown(withoutEndSpaces(line.spans));
  const hasTabs = spans.some(({ text }) => text.includes("\t"));
  const isSpread = textStyle.isJustified && !line.endsParagraph && !hasTabs;

  const segments: Piece[][] = [[]];
  const beforeGaps: Piece[] = [];
  for (const { text, style } of spans) {
    for (const part of hasTabs ? text.split(/(\t)/) : isSpread ? text.split(/(?<= )(?! )/) : [text]) {
      if (part === "\t") segments.push([]);
      else if (part) segments.at(-1)!.push(pieceOf(part, style));
      if (isSpread && part.endsWith(" ")) beforeGaps.push(segments[0]!.at(-1)!);
    }
  }
  const sparePt = isSpread ? roomPt - widthOfAll(segments[0]!) : 0;
  for (const piece of beforeGaps) piece.widthPt += sparePt / beforeGaps.length;

  const runsLeftward = (spans.length > 1 || isSpread) && startsRightToLeft(spans);
  let usedPt = 0;
  segments.forEach((segment, index) => {
    const stop =
      index > 0
        ? tabStopAfter(usedPt, textStyle.paragraph, leftPaddingPtOf(textStyle, box) + line.indentPt)
        : undefined;
    if (stop) usedPt = Math.max(usedPt, stop.positionPt - stop.alignment * widthOfAll(segment));
    for (const piece of runsLeftward ? segment.toReversed() : segment) {
      piece.xPt = usedPt + (runsLeftward ? piece.widthPt - piece.shaped.widthPt : 0);
      usedPt += piece.widthPt;
    }
  });
  const pieces = hasTabs ? segments.flat() : segments[0]!;
  for (const piece of pieces) piece.xPt += (roomPt - usedPt) * textStyle.alignment.x;
  if (line.bullet) {
    const bullet = pieceOf(line.bullet, textStyle);
    pieces.unshift({ ...bullet, xPt: -BULLET_GAP_PT - bullet.widthPt });
  }
  return pieces;
}

function widthOfAll(pieces: readonly Piece[]): number {
  return pieces.reduce((sum, { widthPt }) => sum + widthPt, 0);
}

function startsRightToLeft(spans: readonly Span[]): boolean {
  const letter = /\p{L}/u.exec(spans.map(({ text }) => text).join(""))?.[0];
  return letter !== undefined && splitByDirection(letter)[0]!.isRightToLeft;
}

function withoutEndSpaces(spans: readonly Span[]): readonly Span[] {
  if (!spans.at(-1)?.text.endsWith(" ")) return spans;
  const index = spans.findLastIndex(({ text }) => /[^ ]/.test(text));
  if (index < 0) return [];
  const { text, style } = spans[index]!;
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return [...spans.slice(0, index), { text: text.slice(0, end), style }];
}

function withHyphenShown(spans: readonly Span[]): readonly Span[] {
  const last = spans.at(-1);
  return last?.text.endsWith("\u00ad")
    ? spans.with(-1, { ...last, text: `${last.text.slice(0, -1)}-` })
    : spans;
}
