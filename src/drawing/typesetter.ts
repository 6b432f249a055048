import { quote } from "../quoting.js";
import { remembered } from "../remembered.js";
import type { Warnings } from "../warnings.js";
import { boundsAt, isEmpty, type Bounds } from "./bounds.js";
import { glyphBounds, openFace } from "./font-face.js";
import { DEFAULT_FAMILY, findFamily, findLookalike } from "./font-files.js";
import { clustersOf, FontFallback, hasAll } from "./fonts/font-fallback.js";
import { FONT_FILE, type FontFamily, type FontStyle } from "./fonts/font-family.js";
import { FontLibrary } from "./fonts/font-library.js";
import { plainGlyphsOf, type PlainGlyphs } from "./fonts/plain-glyphs.js";
import { isJoined, splitByScript } from "./fonts/scripts.js";
import { shapeGlyphs, type ShapedGlyph } from "./fonts/shaping.js";
import type { Color, FontFile, TextMark, TextRun } from "./marks.js";
import { splitByDirection } from "./text-direction.js";

export interface FontChoice extends FontStyle {
  /** A name, or several with commas between them: the first that we have is used, and then those after it. */
  readonly family: string;
  /** The family of ours to use if there is none of those, nor one like them. Default: DejaVu Sans. */
  readonly standIn?: string;
  /** The first stand-in to try. If it is a file's name it is the font that was meant, and gives no warning. */
  readonly alias?: string;
  readonly sizePt: number;
  /** Map labels are kerned. Report text is not, or its lines would break elsewhere than in JasperReports. */
  readonly kerning?: boolean;
}

export interface ShapedRun extends TextRun {
  readonly glyphs: readonly ShapedGlyph[];
  readonly isRightToLeft: boolean;
}

/** One line of text, starting at x = 0 on the baseline y = 0. */
export interface TextLine {
  readonly widthPt: number;
  readonly runs: readonly ShapedRun[];
  /** The first character that no font has. */
  readonly missing?: string;
}

/** Most text is all of this, and needs no splitting. */
const PLAIN_LATIN = /^[ -~\u00a0-\u00ac\u00ae-\u024f]+$/;
const CONTROL_CHARACTERS = /\p{Cc}/gu;
const NEVER_JOINS = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Latin}\p{P}\p{N}\u30fc]+$/u;
const [SPACE, HYPHEN, SOFT_HYPHEN] = [0x20, 0x2d, 0xad];
const MOST_REMEMBERED_WIDTHS = 20_000;
const PACKAGE_FONTS = new FontLibrary();

/** Measures and shapes text in one font, and in others where that one lacks a character. */
export class Typesetter {
  readonly ascentPt: number;
  readonly descentPt: number;
  /** The gap that the font wants between lines. */
  readonly leadingPt: number;
  readonly #fallback: FontFallback;
  readonly #choice: FontChoice;
  readonly #plainGlyphs: PlainGlyphs;
  readonly #pointsPerUnit: number;
  readonly #widthsPt = new Map<string, number>();
  readonly #warn: (problem: string, kind?: string) => void;

  /** `place` is named in warnings about a missing font or character. */
  constructor(choice: FontChoice, place: string, warnings: Warnings, fonts = PACKAGE_FONTS) {
    this.#choice = choice;
    this.#warn = (problem, kind) => warnings.add(place, problem, kind);
    this.#fallback = new FontFallback(this.#familiesIn(fonts), choice, fonts);

    const face = openFace(this.#fallback.primary);
    const pointsPerUnit = choice.sizePt / face.unitsPerEm;
    this.#pointsPerUnit = pointsPerUnit;
    this.#plainGlyphs = plainGlyphsOf(face);
    this.ascentPt = face.ascent * pointsPerUnit;
    this.descentPt = -face.descent * pointsPerUnit;
    this.leadingPt = face.lineGap * pointsPerUnit;
  }

  /**
   * Writes the unkerned advance of each UTF-16 unit, from `offset` on. A cluster's is all on its first unit. Only words
   * that need shaping are shaped. A soft hyphen takes room wherever it stands, as in Java.
   */
  measure(text: string, advancesPt: Float64Array, offset: number): void {
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const advance = code < SPACE ? 0 : this.#plainGlyphs.advanceOf(code === SOFT_HYPHEN ? HYPHEN : code);
      if (advance >= 0) {
        advancesPt[offset + index] = advance * this.#pointsPerUnit;
        continue;
      }
      let [start, end] = [index, index + 1];
      while (start > 0 && text.charCodeAt(start - 1) > SPACE) start--;
      while (text.charCodeAt(end) > SPACE) end++;
      this.#measureWord(text.slice(start, end), advancesPt, offset + start);
      index = end - 1;
    }
  }

  /** Letters that join are narrower than they are alone, so they share the word's width. */
  #measureWord(word: string, advancesPt: Float64Array, offset: number): void {
    if (this.#widthsPt.size > MOST_REMEMBERED_WIDTHS) this.#widthsPt.clear();
    const widthPtOf = (text: string): number =>
      remembered(this.#widthsPt, text, () => this.shape(text).widthPt);
    const clusters = clustersOf(word);
    const widthsPt = clusters.map(widthPtOf);
    const alonePt = widthsPt.reduce((sum, widthPt) => sum + widthPt, 0);
    const share = alonePt > 0 && !NEVER_JOINS.test(word) ? widthPtOf(word) / alonePt : 1;
    advancesPt.fill(0, offset, offset + word.length);
    clusters.forEach((cluster, index) => {
      advancesPt[offset] = widthsPt[index]! * share;
      offset += cluster.length;
    });
  }

  /** Shapes text that holds no line breaks or tabs. */
  shape(text: string): TextLine {
    return (this.#choice.kerning ? undefined : this.#setPlainly(text)) ?? this.#shapeFully(text);
  }

  #setPlainly(text: string): TextLine | undefined {
    const glyphs: ShapedGlyph[] = [];
    let xPt = 0;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const advancePt = this.#plainGlyphs.advanceOf(code) * this.#pointsPerUnit;
      if (!(advancePt >= 0)) return undefined;
      glyphs.push({
        id: this.#plainGlyphs.idOf(code),
        text: text[index]!,
        xPt,
        yPt: 0,
        advancePt,
        isTied: false,
      });
      xPt += advancePt;
    }
    const [fontFile, { sizePt }] = [this.#fallback.primary, this.#choice];
    const run = { xPt: 0, baselinePt: 0, fontFile, sizePt, glyphs, isRightToLeft: false };
    return { widthPt: xPt, runs: text ? [run] : [] };
  }

  #shapeFully(text: string): TextLine {
    const { sizePt, kerning = false } = this.#choice;
    const runs: (ShapedRun & { glyphs: ShapedGlyph[] })[] = [];
    let widthPt = 0;
    let missing: string | undefined;
    const addRun = (fontFile: FontFile, characters: string, isRightToLeft: boolean, script: string): void => {
      const glyphs = shapeGlyphs(
        { fontFile, text: characters },
        { sizePt, kerning, isRightToLeft, isJoined: isJoined(script) },
      );
      const last = runs.at(-1);
      if (last?.fontFile === fontFile && last.isRightToLeft === isRightToLeft) {
        for (const glyph of glyphs) last.glyphs.push({ ...glyph, xPt: glyph.xPt + widthPt - last.xPt });
      } else if (glyphs.length > 0)
        runs.push({ xPt: widthPt, baselinePt: 0, fontFile, sizePt, glyphs, isRightToLeft });
      for (const { advancePt } of glyphs) widthPt += advancePt;
    };
    const onMissing = (character: string): void => {
      missing ??= character;
      this.#warn(`${missingCharacter(character)}, so a box stands in`, "missing character");
    };

    if (PLAIN_LATIN.test(text) && hasAll(this.#fallback.primary, text)) {
      addRun(this.#fallback.primary, text, false, "Latin");
      return { widthPt, runs };
    }
    for (const stretch of splitByDirection(text.replace(CONTROL_CHARACTERS, "").normalize("NFC"))) {
      const pieces = splitByScript(stretch.text).flatMap((part) =>
        this.#fallback.split(part, text, onMissing).map((piece) => ({ ...piece, script: part.script })),
      );
      if (stretch.isRightToLeft) pieces.reverse();
      for (const piece of pieces) addRun(piece.fontFile, piece.text, stretch.isRightToLeft, piece.script);
    }
    return {
      widthPt,
      runs: runs.map((run) =>
        run.glyphs.some(({ isTied }) => isTied) ? { ...run, actualText: actualTextOf(run) } : run,
      ),
      missing,
    };
  }

  #familiesIn(fonts: FontLibrary): FontFamily[] {
    const { family, alias, standIn = DEFAULT_FAMILY.name } = this.#choice;
    const names = family.split(",");
    const found = names.flatMap((name) => fonts.find(name) ?? []);
    if (found.length > 0) return found;
    const aliased = alias ? fonts.find(alias) : undefined;
    if (aliased && FONT_FILE.test(alias ?? "")) return [aliased];
    const other = aliased ?? names.map(findLookalike).find(Boolean) ?? findFamily(standIn) ?? DEFAULT_FAMILY;
    this.#warn(`there is no font ${quote(family)}, so ${other.name} stands in`);
    return [other];
  }
}

/**
 * For a run in which viewers would find no words, since its glyphs are stacked, reordered or turned.
 * None for right-to-left text, which some of them would then read backwards.
 */
export function actualTextOf({ glyphs, isRightToLeft }: ShapedRun): string | undefined {
  return isRightToLeft ? undefined : glyphs.map(({ text }) => text).join("");
}

export function missingCharacter(character: string): string {
  const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  return `no font has the character ${quote(character)} (U+${code})`;
}

export function textMarks(line: TextLine, xPt: number, baselinePt: number, color: Color): TextMark[] {
  return line.runs.map(({ fontFile, sizePt, glyphs, actualText, xPt: startPt }) => ({
    kind: "text",
    xPt: xPt + startPt,
    baselinePt,
    fontFile,
    sizePt,
    glyphs,
    actualText,
    color,
  }));
}

/** The box around what the line paints; y is negative above the baseline. */
export function inkBounds(line: TextLine): Bounds {
  const bounds = glyphBounds(line.runs);
  return isEmpty(bounds) ? boundsAt(0, 0, 0, 0) : bounds;
}
