// Characters that need no shaping: unkerned, each is one glyph with one advance, which is how Java sets them too.
import type { FontFace } from "../font-face.js";

/** Latin, Greek and Cyrillic without their combining marks, and the punctuation and signs that go with them. */
const PLAIN_CHARACTER =
  /[ -~\u00a0-\u00ac\u00ae-\u02ff\u0386-\u0482\u048a-\u052f\u1e00-\u1eff\u2010-\u2027\u202f-\u205e\u2070-\u20bf\u2100-\u22ff]/;
const CODE_LIMIT = 0x2300;

export class PlainGlyphs {
  readonly #face: FontFace;
  readonly #ids = new Uint16Array(CODE_LIMIT);
  readonly #advances = new Float32Array(CODE_LIMIT);
  readonly #isKnown = new Uint8Array(CODE_LIMIT);

  constructor(face: FontFace) {
    this.#face = face;
  }

  /** In the font's units. NaN if the character needs shaping or another font. */
  advanceOf(code: number): number {
    if (code >= CODE_LIMIT) return NaN;
    if (!this.#isKnown[code]) {
      const { font } = this.#face;
      const id = PLAIN_CHARACTER.test(String.fromCharCode(code)) ? font.nominalGlyph(code) : undefined;
      this.#ids[code] = id ?? 0;
      this.#advances[code] = id ? font.glyphHAdvance(id) : NaN;
      this.#isKnown[code] = 1;
    }
    return this.#advances[code]!;
  }

  /** Of a character that has an advance. */
  idOf(code: number): number {
    return this.#ids[code]!;
  }
}

const glyphsByFace = new WeakMap<FontFace, PlainGlyphs>();

export function plainGlyphsOf(face: FontFace): PlainGlyphs {
  let glyphs = glyphsByFace.get(face);
  if (!glyphs) glyphsByFace.set(face, (glyphs = new PlainGlyphs(face)));
  return glyphs;
}
