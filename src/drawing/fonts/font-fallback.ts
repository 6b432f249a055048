// Which font sets which part of a text.
import { openFace } from "../font-face.js";
import { DEFAULT_FAMILY } from "../font-files.js";
import type { FontFile } from "../marks.js";
import type { FontFamily, FontStyle } from "./font-family.js";
import type { FontLibrary } from "./font-library.js";
import { notoFamiliesFor } from "./noto-families.js";
import { isJoined, type ScriptText } from "./scripts.js";

export interface FontText {
  readonly fontFile: FontFile;
  readonly text: string;
}

const INVISIBLE = /[\p{Cc}\p{Default_Ignorable_Code_Point}]/gu;
/** Without these, each character is a cluster, and the slow segmenter is not needed. */
const MAY_CLUSTER = /[\p{M}\p{Cf}\p{Emoji_Modifier}\p{Regional_Indicator}\u0e33\u0eb3\u1100-\u11ff]/u;
const LETTERS_OR_ONE_OTHER = /[\p{L}\p{M}\u200c\u200d]+|./gsu;

let graphemes: Intl.Segmenter | undefined;

export function clustersOf(text: string): string[] {
  if (!MAY_CLUSTER.test(text)) return Array.from(text);
  graphemes ??= new Intl.Segmenter("en", { granularity: "grapheme" });
  return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

export function hasAll(fontFile: FontFile, text: string): boolean {
  const face = openFace(fontFile);
  for (const character of text) if (!face.has(character.codePointAt(0)!)) return false;
  return true;
}

/** The upright, regular DejaVu Sans has characters that its other styles lack. */
const PLAIN_DEFAULT: FontFamily = { ...DEFAULT_FAMILY, fontFileFor: () => DEFAULT_FAMILY.fontFile({}) };

export class FontFallback {
  readonly primary: FontFile;
  readonly #families: readonly FontFamily[];
  readonly #style: FontStyle;
  readonly #library: FontLibrary;

  /** `families` are those asked for, the best first. */
  constructor(families: readonly FontFamily[], style: FontStyle, library: FontLibrary) {
    this.primary = families[0]!.fontFile(style);
    this.#families = [...families, DEFAULT_FAMILY, PLAIN_DEFAULT];
    this.#style = style;
    this.#library = library;
  }

  /** A letter stays in one font with its accents, and a word of a joined script with all its letters. */
  split({ script, text }: ScriptText, wholeText: string, onMissing: (character: string) => void): FontText[] {
    const pieces: { fontFile: FontFile; text: string }[] = [];
    const noto = notoFamiliesFor(script, wholeText);
    const add = (part: string): void => {
      const last = pieces.at(-1);
      const visible = part.replace(INVISIBLE, "");
      // PDFium does not copy a space that stands alone between words of another font.
      const staysInFont =
        !visible || (visible === " " && isJoined(script) && last && hasAll(last.fontFile, " "));
      let fontFile = staysInFont ? (last?.fontFile ?? this.primary) : this.#find(visible, noto);
      if (!fontFile) {
        const clusters = clustersOf(part);
        const smaller = clusters.length > 1 ? clusters : Array.from(part);
        if (smaller.length > 1) return smaller.forEach(add);
        onMissing(part);
        fontFile = this.primary;
      }
      if (last?.fontFile === fontFile) last.text += part;
      else pieces.push({ fontFile, text: part });
    };
    (isJoined(script) ? (text.match(LETTERS_OR_ONE_OTHER) ?? []) : clustersOf(text)).forEach(add);
    return pieces;
  }

  #find(text: string, noto: readonly FontFamily[]): FontFile | undefined {
    const codePoint = text.codePointAt(0)!;
    for (const families of [this.#families, noto, this.#library.lastResorts()]) {
      for (const family of families) {
        const fontFile = family.fontFileFor(codePoint, this.#style);
        if (fontFile && hasAll(fontFile, text)) return fontFile;
      }
    }
    return undefined;
  }
}
