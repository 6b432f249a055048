// Barcodes as vectors. The library encodes; the bars are laid out here, at the sizes that the template asks for.
import { boundsAt } from "../../drawing/bounds.js";
import type { Color, Drawing, Mark } from "../../drawing/marks.js";
import { chain, rotation, translation } from "../../drawing/matrix.js";
import { PathBuilder, rectanglePath } from "../../drawing/path.js";
import { textMarks, type Typesetter } from "../../drawing/typesetter.js";
import { appError, messageOf } from "../../print-error.js";
import { quote } from "../../quoting.js";
import type { Filling } from "../fill/filling.js";
import type { Barcode, BarcodeElement } from "../jrxml/leaves.js";
import type { Content } from "./content.js";
import { imageContent } from "./image.js";
import { textIn } from "./links.js";
import { Typesetters } from "./typesetters.js";

/** The widths of bars and spaces in turn, and each bar's base and height. */
interface Bars {
  readonly sbs: number[];
  readonly bbs: number[];
  readonly bhs: number[];
}

/** Dark and light cells, row by row. */
interface Cells {
  readonly pixs: number[];
  readonly pixx: number;
}

/** The number of digits before the check digit. */
const RETAIL_DIGITS = new Map(Object.entries({ ean8: 7, ean13: 12, upca: 11 }));
const PDF417_ROW_MODULES = 3;

export async function evaluateBarcode(element: BarcodeElement, filling: Filling): Promise<Content> {
  const { scope } = filling;
  const look = { ...element.lookIn(scope), kind: "image" } as const;
  const { style, alignment } = element.formatIn(scope);
  const format = { scaling: "RetainShape", alignment } as const;
  const [code, identifier] = [textIn(element.code, scope), textIn(element.applicationIdentifier, scope)];
  if (!code) return imageContent(element, look, format, undefined);

  const { barcode } = element;
  const symbol = await encode(identifier ? `(${identifier})${code}` : code, element);
  const { top, right, bottom, left } = look.box.paddingPt;
  const heightPt =
    barcode.quarterTurns % 2 ? element.widthPt - left - right : element.heightPt - top - bottom;
  const typesetter = Typesetters.at(element.place, filling).of(style);
  const drawing =
    "pixs" in symbol
      ? cellsDrawing(symbol, barcode, style.color)
      : barsDrawing(symbol, barcode, heightPt, {
          text: inPattern(withCheckDigit(code, barcode), textIn(element.captionPattern, scope) ?? ""),
          typesetter,
          color: style.color,
        });
  return { ...imageContent(element, look, format, turned(drawing, barcode.quarterTurns)), identity: code };
}

async function encode(
  code: string,
  { barcode: { symbology, options }, place }: BarcodeElement,
): Promise<Bars | Cells> {
  const { raw } = (await import("bwip-js")).default;
  try {
    // Without brackets around its identifiers, a GS1 code is Code 128 after the sign for GS1.
    if (symbology === "gs1-128" && !code.startsWith("("))
      return raw("code128", `^FNC1${code.replaceAll("^", "^^").replaceAll("\u00f1", "^FNC1")}`, {
        parsefnc: true,
      })[0]!;
    // Unless it is told that the bytes are UTF-8, a scanner guesses.
    if (symbology === "qrcode" && /[^\0-~]/.test(code))
      return raw(symbology, `^ECI000026${code.replaceAll("^", "^^")}`, { ...options, parsefnc: true })[0]!;
    const needsEnds = symbology === "rationalizedCodabar" && !/^[A-D]/i.test(code);
    const text = needsEnds
      ? `A${code}A`
      : /^(code39|rationalizedCodabar)$/.test(symbology)
        ? code.toUpperCase()
        : code;
    return raw(symbology, text, { ...options })[0]!;
  } catch (thrown) {
    const cause = messageOf(thrown).replace(/^bwip\S*:? /, "");
    throw appError(
      place,
      `${quote(code, 40)} cannot be a barcode of this kind (${cause})`,
      "Correct the code, or choose another kind",
    );
  }
}

function withCheckDigit(code: string, { symbology }: Barcode): string {
  if (code.length !== RETAIL_DIGITS.get(symbology)) return code;
  const sum = Array.from(code).reduce(
    (total, digit, index) => total + Number(digit) * ((code.length - index) % 2 ? 3 : 1),
    0,
  );
  return `${code}${(10 - (sum % 10)) % 10}`;
}

/** `_` takes the code's next character, `#` skips it, and `\` escapes. What is left of the code follows. */
export function inPattern(code: string, pattern: string): string {
  let next = 0;
  const laidOut = pattern.replace(/\\(.?)|[_#]/gs, (sign, escaped: string | undefined) => {
    if (escaped !== undefined) return escaped;
    const character = code.charAt(next++);
    return sign === "_" ? character : "";
  });
  return laidOut + code.slice(next);
}

/** One path, so that no seam shows between cells. */
function cellsDrawing(
  { pixs, pixx }: Cells,
  { symbology, quietZoneModules: margin }: Barcode,
  fill: Color,
): Drawing {
  const rowHeight = symbology === "pdf417" ? PDF417_ROW_MODULES : 1;
  const rows = pixs.length / pixx;
  const path = new PathBuilder();
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < pixx; column++) {
      const first = column;
      while (column < pixx && pixs[row * pixx + column]) column++;
      if (column > first)
        path.append(
          rectanglePath(boundsAt(margin + first, margin + row * rowHeight, column - first, rowHeight)),
        );
    }
  }
  return {
    widthPt: pixx + 2 * margin,
    heightPt: rows * rowHeight + 2 * margin,
    marks: [{ kind: "path", path, fill }],
  };
}

function barsDrawing(
  { sbs, bbs, bhs }: Bars,
  { modulePt, wideModules, quietZoneModules, textPosition }: Barcode,
  heightPt: number,
  { text, typesetter, color }: { text: string; typesetter: Typesetter; color: Color },
): Drawing {
  const { ascentPt, descentPt } = typesetter;
  const captionPt = textPosition === "none" ? 0 : Math.min(ascentPt + descentPt, heightPt / 2);
  const bottomPt = heightPt - (textPosition === "bottom" ? captionPt : 0);
  const pointsPerHeight = (heightPt - captionPt) / Math.max(...bhs.map((height, bar) => height + bbs[bar]!));
  const narrowest = Math.min(...sbs.filter((width) => width > 0));
  const path = new PathBuilder();
  let [xPt, endPt] = [quietZoneModules * modulePt, 0];
  sbs.forEach((width, index) => {
    const widthPt = modulePt * (wideModules && width > narrowest ? wideModules : width / narrowest);
    if (index % 2 === 0) {
      const [basePt, barPt] = [bbs[index / 2]! * pointsPerHeight, bhs[index / 2]! * pointsPerHeight];
      path.append(rectanglePath(boundsAt(xPt, bottomPt - basePt - barPt, widthPt, barPt)));
      endPt = xPt + widthPt;
    }
    xPt += widthPt;
  });
  const widthPt = endPt + quietZoneModules * modulePt;
  const marks: Mark[] = [{ kind: "path", path, fill: color }];
  if (textPosition === "none") return { widthPt, heightPt, marks };
  const caption = typesetter.shape(text);
  const baselinePt = (textPosition === "top" ? captionPt : heightPt) - descentPt;
  marks.push(...textMarks(caption, Math.max(widthPt - caption.widthPt, 0) / 2, baselinePt, color));
  return { widthPt: Math.max(widthPt, caption.widthPt), heightPt, marks };
}

function turned(drawing: Drawing, quarterTurns: number): Drawing {
  if (quarterTurns === 0) return drawing;
  const [widthPt, heightPt] =
    quarterTurns % 2 ? [drawing.heightPt, drawing.widthPt] : [drawing.widthPt, drawing.heightPt];
  const transform = chain(
    translation(-drawing.widthPt / 2, -drawing.heightPt / 2),
    rotation((quarterTurns * Math.PI) / 2),
    translation(widthPt / 2, heightPt / 2),
  );
  return { widthPt, heightPt, marks: [{ kind: "group", transform, marks: drawing.marks }] };
}
