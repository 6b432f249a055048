import { createHash } from "node:crypto";
import type { Font, Subset } from "fontkit";
import { PDFString, type PDFRef } from "pdf-lib";
import { openFace } from "../../drawing/font-face.js";
import type { Glyph } from "../../drawing/marks.js";
import type { PdfFile } from "./pdf-file.js";

/** PDF measures glyphs in thousandths of the font size. */
export const GLYPH_UNITS_PER_EM = 1000;
const SYMBOLIC_FLAG = 4;
const MOST_MAPPINGS_PER_BLOCK = 100;

/** The glyphs of a TrueType font that a document uses, as a composite font whose text can be copied. */
export class EmbeddedFont {
  readonly #face: Font;
  readonly #subset: Subset;
  readonly #widthsByCode: number[] = [];
  readonly #textByCode = new Map<number, string>();

  constructor(fontFile: string) {
    this.#face = openFace(fontFile);
    this.#subset = this.#face.createSubset();
    this.use({ id: 0, text: "" });
  }

  /** Takes the glyph in. Gives its code in hexadecimal, and its advance in glyph units. */
  use({ id, text }: Pick<Glyph, "id" | "text">): { code: string; width: number } {
    const code = this.#subset.includeGlyph(id);
    if (text && !this.#textByCode.has(code)) this.#textByCode.set(code, text);
    const width = (this.#widthsByCode[code] ??= this.#toGlyphUnits(this.#face.getGlyph(id).advanceWidth));
    return { code: hex16(code), width };
  }

  write(file: PdfFile): PDFRef {
    const { bbox, ascent, descent, capHeight, italicAngle, postscriptName } = this.#face;
    const program = this.#subset.encode();
    const name = `${subsetTag(program)}+${postscriptName}`;
    const descriptor = file.addDictionary({
      Type: "FontDescriptor",
      FontName: name,
      Flags: SYMBOLIC_FLAG,
      FontBBox: [bbox.minX, bbox.minY, bbox.maxX, bbox.maxY].map((units) => this.#toGlyphUnits(units)),
      ItalicAngle: italicAngle,
      Ascent: this.#toGlyphUnits(ascent),
      Descent: this.#toGlyphUnits(descent),
      CapHeight: this.#toGlyphUnits(capHeight || ascent),
      StemV: 0,
      FontFile2: file.addStream(program, { Length1: program.length }),
    });
    const glyphs = file.addDictionary({
      Type: "Font",
      Subtype: "CIDFontType2",
      BaseFont: name,
      CIDSystemInfo: { Registry: PDFString.of("Adobe"), Ordering: PDFString.of("Identity"), Supplement: 0 },
      FontDescriptor: descriptor,
      CIDToGIDMap: "Identity",
      W: [0, this.#widthsByCode],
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

  /** Whole units, since some viewers drop the fraction of a width. Each glyph is then placed exactly anyway. */
  #toGlyphUnits(fontUnits: number): number {
    return Math.round((fontUnits * GLYPH_UNITS_PER_EM) / this.#face.unitsPerEm);
  }
}

const hex16 = (value: number): string => value.toString(16).padStart(4, "0");

/** Six capitals that tell this subset from another of the same font. */
function subsetTag(program: Uint8Array): string {
  const digest = createHash("sha256").update(program).digest();
  return String.fromCharCode(...digest.subarray(0, 6).map((byte) => 65 + (byte % 26)));
}

/** ISO 32000-1, 9.10.3. */
function unicodeMap(textByCode: ReadonlyMap<number, string>): string {
  const mappings = [...textByCode].map(
    ([code, text]) => `<${hex16(code)}> <${Buffer.from(text, "utf16le").swap16().toString("hex")}>`,
  );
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
