import { createHash } from "node:crypto";
import { PDFString, type PDFRef } from "pdf-lib";
import { boundsAt, boundsOfCoordinates, roundedOutward, union } from "../../drawing/bounds.js";
import { openFace, type FontFace } from "../../drawing/font-face.js";
import type { FontFile, Glyph } from "../../drawing/marks.js";
import { scaling } from "../../drawing/matrix.js";
import { transformPath, type Path } from "../../drawing/path.js";
import { remembered } from "../../remembered.js";
import type { Archive } from "./archive.js";
import { fontProgram, type GlyphShape } from "./font-program.js";
import type { PdfFile } from "./pdf-file.js";
import { inNodes, MOST_PER_NODE } from "./trees.js";

/** PDF measures glyphs in thousandths of the font size. */
export const GLYPH_UNITS_PER_EM = 1000;
const SYMBOLIC_FLAG = 4;
const MOST_MAPPINGS_PER_BLOCK = 100;
const MOST_CODES = 0xffff;
const LONGEST_NAME = 100;
/** A word joiner. A code with no text at all would be copied as a wrong character. */
const NO_TEXT = "\u2060";
/** PDF/A lets no glyph stand for these. */
const NON_CHARACTERS = /[\0\ufeff\ufffe]/g;
const PRIVATE_USE = /\p{Co}/u;

interface UsedGlyph {
  /** In hexadecimal. */
  readonly code: string;
  /** In glyph units. */
  readonly width: number;
}

/** The glyphs of a font that a document uses, as a composite font whose text can be copied. */
export class EmbeddedFont {
  readonly #face: FontFace;
  readonly #shapesByCode: GlyphShape[];
  readonly #textByCode = new Map<number, string>();
  readonly #usesById = new Map<number, Map<string, UsedGlyph>>();

  constructor(fontFile: FontFile) {
    this.#face = openFace(fontFile);
    this.#shapesByCode = [this.#shape(0)];
  }

  /** Takes the glyph in. It gets a code for each text that it stands for, so that each copies as itself. */
  use({ id, text }: Pick<Glyph, "id" | "text">): UsedGlyph {
    return this.#usesById.get(id)?.get(text) ?? this.#takeIn(id, text);
  }

  #takeIn(id: number, text: string): UsedGlyph {
    const uses = remembered(this.#usesById, id, () => new Map<string, UsedGlyph>());
    return remembered(uses, text, () => {
      const shape = this.#shape(id);
      if (this.#shapesByCode.length === MOST_CODES)
        return [...uses.values()][0] ?? { code: hex16(0), width: this.#shapesByCode[0]!.width };
      const code = this.#shapesByCode.push(shape) - 1;
      this.#textByCode.set(code, text.replace(NON_CHARACTERS, "") || NO_TEXT);
      return { code: hex16(code), width: shape.width };
    });
  }

  /** In glyph units. */
  outline(glyphId: number): Path {
    return transformPath(scaling(GLYPH_UNITS_PER_EM / this.#face.unitsPerEm), this.#face.outline(glyphId));
  }

  write(file: PdfFile, archive?: Archive): PDFRef {
    if (this.#shapesByCode.length === MOST_CODES)
      archive?.breach(`a font may have ${MOST_CODES} glyphs at most`);
    const { part = 0, conformance } = archive?.level ?? {};
    if (
      part > 1 &&
      conformance === "A" &&
      [...this.#textByCode.values()].some((text) => PRIVATE_USE.test(text))
    )
      archive?.breach("a private-use character, such as an icon, needs a description");
    const { ascent, descent } = this.#face;
    const shapes = this.#shapesByCode;
    const plainName = this.#face.name.replace(/[^\w-]/g, "").slice(0, LONGEST_NAME) || "Unnamed";
    const program = fontProgram(plainName, shapes);
    const name = `${subsetTag(program)}+${plainName}`;
    const { minX, minY, maxX, maxY } = roundedOutward(
      shapes
        .map(({ outline }) => boundsOfCoordinates(outline.coordinates))
        .reduce(union, boundsAt(0, 0, 1, 1)),
    );
    const descriptor = file.addDictionary({
      Type: "FontDescriptor",
      FontName: name,
      Flags: SYMBOLIC_FLAG,
      FontBBox: [minX, minY, maxX, maxY],
      ItalicAngle: 0,
      Ascent: this.#toGlyphUnits(ascent),
      Descent: this.#toGlyphUnits(descent),
      CapHeight: this.#toGlyphUnits(ascent),
      StemV: 0,
      CIDSet: part === 1 ? file.addStream(leadingBits(shapes.length)) : undefined,
      FontFile3: file.addStream(program, { Subtype: "CIDFontType0C" }),
    });
    const glyphs = file.addDictionary({
      Type: "Font",
      Subtype: "CIDFontType0",
      BaseFont: name,
      CIDSystemInfo: { Registry: PDFString.of("Adobe"), Ordering: PDFString.of("Identity"), Supplement: 0 },
      FontDescriptor: descriptor,
      W: inNodes(shapes.map(({ width }) => width)).flatMap((widths, index) => [
        index * MOST_PER_NODE,
        widths,
      ]),
    });
    return file.addDictionary({
      Type: "Font",
      Subtype: "Type0",
      BaseFont: name,
      Encoding: "Identity-H",
      DescendantFonts: [glyphs],
      ToUnicode: file.addStream(unicodeMap(this.#textByCode)),
    });
  }

  #shape(glyphId: number): GlyphShape {
    return {
      outline: this.outline(glyphId),
      width: this.#toGlyphUnits(this.#face.font.glyphHAdvance(glyphId)),
    };
  }

  /** Whole units, since some viewers drop the fraction of a width. Each glyph is then placed exactly anyway. */
  #toGlyphUnits(fontUnits: number): number {
    return Math.round((fontUnits * GLYPH_UNITS_PER_EM) / this.#face.unitsPerEm);
  }
}

const hex16 = (value: number): string => value.toString(16).padStart(4, "0");

export const utf16Hex = (text: string): string => Buffer.from(text, "utf16le").swap16().toString("hex");

function leadingBits(count: number): Uint8Array {
  return Uint8Array.from(
    { length: Math.ceil(count / 8) },
    (_, index) => 0xff00 >> Math.min(count - 8 * index, 8),
  );
}

/** Six capitals that tell this subset from another of the same font. */
function subsetTag(program: Uint8Array): string {
  const digest = createHash("sha256").update(program).digest();
  return String.fromCharCode(...digest.subarray(0, 6).map((byte) => 65 + (byte % 26)));
}

/** ISO 32000-1, 9.10.3. */
function unicodeMap(textByCode: ReadonlyMap<number, string>): string {
  const mappings = [...textByCode].map(([code, text]) => `<${hex16(code)}> <${utf16Hex(text)}>`);
  const lines = [
    "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
    "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
    "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
    "1 begincodespacerange <0000> <ffff> endcodespacerange",
  ];
  for (let start = 0; start < mappings.length; start += MOST_MAPPINGS_PER_BLOCK) {
    const block = mappings.slice(start, start + MOST_MAPPINGS_PER_BLOCK);
    lines.push(`${block.length} beginbfchar`, ...block, "endbfchar");
  }
  return [...lines, "endcmap CMapName currentdict /CMap defineresource pop end end"].join("\n");
}
