// The fonts of an HTML file, cut down to its characters by HarfBuzz.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { openFace } from "../../drawing/font-face.js";
import { joinTables, readFontTables } from "../../drawing/fonts/font-tables.js";
import type { FontFile, TextRun } from "../../drawing/marks.js";
import { remembered } from "../../remembered.js";
import type { TextFile } from "../text-file.js";

/** Without its layout tables, a browser can only take each character's own glyph, as we did. */
const KEPT_TABLES = new Set(["OS/2", "cmap", "glyf", "head", "hhea", "hmtx", "loca", "maxp", "name", "post"]);
/** Left to right, and not joined to a neighbour. */
const SIMPLE_CHARACTER =
  /^(?![\p{M}\p{C}\p{Emoji_Presentation}])[\p{sc=Latn}\p{sc=Grek}\p{sc=Cyrl}\p{sc=Zyyy}]$/u;
const READ_ONLY = 1;

interface Subsetter {
  readonly memory: WebAssembly.Memory;
  malloc(bytes: number): number;
  hb_blob_create(data: number, bytes: number, mode: number, user: 0, destroy: 0): number;
  hb_face_create(blob: number, index: number): number;
  hb_subset_input_create_or_fail(): number;
  hb_subset_input_unicode_set(input: number): number;
  hb_set_add(set: number, codePoint: number): void;
  hb_subset_or_fail(face: number, input: number): number;
  hb_face_reference_blob(face: number): number;
  hb_blob_get_data(blob: number, length: 0): number;
  hb_blob_get_length(blob: number): number;
}

interface UsedFont {
  readonly family: string;
  /** Undefined for a font that a browser might refuse or draw otherwise. */
  readonly bytes?: Buffer;
  /** The glyph that a browser would draw for a text, or -1. */
  readonly glyphIds: Map<string, number>;
}

export class WebFonts {
  readonly #fonts = new Map<FontFile, UsedFont>();

  /** The family in which a browser draws just these glyphs, if there is one. */
  familyFor({ fontFile, glyphs }: TextRun): string | undefined {
    const font = remembered(this.#fonts, fontFile, () => ({
      family: `f${this.#fonts.size}`,
      bytes: plainFont(fontFile),
      glyphIds: new Map<string, number>(),
    }));
    if (!font.bytes) return undefined;
    const isSimple = glyphs.every(
      ({ id, text, yPt, angleRad }) =>
        yPt === 0 && !angleRad && id === remembered(font.glyphIds, text, () => simpleGlyphId(fontFile, text)),
    );
    return isSimple ? font.family : undefined;
  }

  async writeRules(file: TextFile): Promise<void> {
    const used = [...this.#fonts.values()].filter(({ glyphIds }) => glyphIds.size > 0);
    if (used.length === 0) return;
    const path = createRequire(import.meta.url).resolve("harfbuzzjs/dist/harfbuzz-subset.wasm");
    const module = await WebAssembly.compile(await readFile(path));
    for (const { family, bytes, glyphIds } of used) {
      const characters = [...glyphIds].filter(([, id]) => id > 0).map(([text]) => text.charCodeAt(0));
      // An instance for each font, so that nothing needs freeing.
      const subsetter = (await WebAssembly.instantiate(module)).exports as unknown as Subsetter;
      file.write(`.${family}{font-family:${family},sans-serif}@font-face{font-family:${family};src:url(`);
      file.writeDataUrl("font/ttf", subset(subsetter, bytes!, characters) ?? bytes!);
      file.write(")}\n");
    }
  }
}

function plainFont({ path, index = 0, weight }: FontFile): Buffer | undefined {
  if (weight) return undefined;
  const tables = readFontTables(path, (tag, fontIndex) => fontIndex === index && KEPT_TABLES.has(tag))[index];
  return tables?.size === KEPT_TABLES.size ? joinTables(tables) : undefined;
}

function simpleGlyphId(fontFile: FontFile, text: string): number {
  if (text.length !== 1 || !SIMPLE_CHARACTER.test(text)) return -1;
  return openFace(fontFile).font.nominalGlyph(text.charCodeAt(0)) || -1;
}

function subset(harfbuzz: Subsetter, font: Buffer, codePoints: readonly number[]): Buffer | undefined {
  const address = harfbuzz.malloc(font.length);
  new Uint8Array(harfbuzz.memory.buffer).set(font, address);
  const face = harfbuzz.hb_face_create(harfbuzz.hb_blob_create(address, font.length, READ_ONLY, 0, 0), 0);
  const input = harfbuzz.hb_subset_input_create_or_fail();
  for (const codePoint of codePoints)
    harfbuzz.hb_set_add(harfbuzz.hb_subset_input_unicode_set(input), codePoint);
  const result = harfbuzz.hb_subset_or_fail(face, input);
  if (!result) return undefined;
  const blob = harfbuzz.hb_face_reference_blob(result);
  const [start, length] = [harfbuzz.hb_blob_get_data(blob, 0), harfbuzz.hb_blob_get_length(blob)];
  return Buffer.from(harfbuzz.memory.buffer, start, length);
}
