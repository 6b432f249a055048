import { quote } from "../quoting.js";
import type { Warnings } from "../warnings.js";
import { boundsAt, boundsOfCoordinates, type Bounds } from "./bounds.js";
import { openFace, textOutline } from "./font-face.js";
import { DEFAULT_FAMILY, findFamily } from "./font-files.js";
import { BLACK, type Color, type Glyph, type TextMark } from "./marks.js";
import { splitByDirection } from "./text-direction.js";

export interface FontChoice {
  /** A name, or several with commas between them: the first that we have is used. */
  readonly family: string;
  readonly sizePt: number;
  readonly bold?: boolean;
  readonly italic?: boolean;
  /** Map labels are kerned. Report text is not, or its lines would break elsewhere than in JasperReports. */
  readonly kerning?: boolean;
}

/** One line of text, starting at x = 0 on the baseline y = 0. */
export interface TextLine {
  readonly widthPt: number;
  readonly runs: readonly Omit<TextMark, "color">[];
}

// Java applies no optional ligatures either, and "fi" as two glyphs searches better in a PDF.
const PLAIN_FEATURES = { liga: false, clig: false };
const INVISIBLE = /^[\p{Cc}\p{Default_Ignorable_Code_Point}]$/u;

/** Measures and shapes text in one font. */
export class Typesetter {
  readonly ascentPt: number;
  readonly descentPt: number;
  /** The gap that the font wants between lines. */
  readonly leadingPt: number;
  readonly #fontFiles: readonly [string, ...string[]];
  readonly #choice: FontChoice;
  readonly #warn: (problem: string, kind?: string) => void;

  /** `place` is named in warnings about a missing font or character. */
  constructor(choice: FontChoice, place: string, warnings: Warnings) {
    this.#choice = choice;
    this.#warn = (problem, kind) => warnings.add(place, problem, kind);

    const { bold = false, italic = false } = choice;
    const family = choice.family.split(",").map(findFamily).find(Boolean);
    if (!family) this.#warn(`there is no font ${quote(choice.family)}, so ${DEFAULT_FAMILY.name} stands in`);
    this.#fontFiles = [
      (family ?? DEFAULT_FAMILY).file(bold, italic),
      DEFAULT_FAMILY.file(bold, italic),
      DEFAULT_FAMILY.file(false, false),
    ];

    const face = openFace(this.#fontFiles[0]);
    const pointsPerUnit = choice.sizePt / face.unitsPerEm;
    this.ascentPt = face.ascent * pointsPerUnit;
    this.descentPt = -face.descent * pointsPerUnit;
    this.leadingPt = face.lineGap * pointsPerUnit;
  }

  /** Shapes text that holds no line breaks or tabs. */
  shape(text: string): TextLine {
    const { sizePt, kerning = false } = this.#choice;
    let widthPt = 0;
    const pieces = splitByDirection(text.normalize("NFC")).flatMap(({ text: stretch, isRightToLeft }) => {
      const inReadingOrder = this.#splitByFont(stretch).map((piece) => ({
        ...piece,
        direction: isRightToLeft ? "rtl" : "ltr",
      }));
      return isRightToLeft ? inReadingOrder.reverse() : inReadingOrder;
    });
    const runs = pieces.map(({ fontFile, characters, direction }) => {
      const face = openFace(fontFile);
      const pointsPerUnit = sizePt / face.unitsPerEm;
      const shaped = face.layout(characters, { ...PLAIN_FEATURES, kern: kerning }, null, null, direction);
      const startPt = widthPt;
      const glyphs = shaped.glyphs.map(({ id, codePoints }, index): Glyph => {
        const { xAdvance, xOffset, yOffset } = shaped.positions[index]!;
        const xPt = widthPt - startPt + xOffset * pointsPerUnit;
        widthPt += xAdvance * pointsPerUnit;
        return { id, text: String.fromCodePoint(...codePoints), xPt, yPt: -yOffset * pointsPerUnit };
      });
      return { kind: "text", xPt: startPt, baselinePt: 0, fontFile, sizePt, glyphs } as const;
    });
    return { widthPt, runs };
  }

  #splitByFont(text: string): { fontFile: string; characters: string }[] {
    const pieces: { fontFile: string; characters: string }[] = [];
    for (const character of text) {
      const codePoint = character.codePointAt(0)!;
      let fontFile = this.#fontFiles.find((file) => openFace(file).hasGlyphForCodePoint(codePoint));
      if (!fontFile) {
        if (INVISIBLE.test(character)) continue;
        this.#warn(`no font has the character ${quote(character)}, so a box stands in`, "missing character");
        fontFile = this.#fontFiles[0];
      }
      const last = pieces.at(-1);
      if (last?.fontFile === fontFile) last.characters += character;
      else pieces.push({ fontFile, characters: character });
    }
    return pieces;
  }
}

export function textMarks(line: TextLine, xPt: number, baselinePt: number, color: Color): TextMark[] {
  return line.runs.map((run) => ({ ...run, xPt: xPt + run.xPt, baselinePt, color }));
}

/** The box around what the line paints; y is negative above the baseline. */
export function inkBounds(line: TextLine): Bounds {
  const coordinates = textMarks(line, 0, 0, BLACK).flatMap((mark) => textOutline(mark).coordinates);
  return coordinates.length > 0 ? boundsOfCoordinates(coordinates) : boundsAt(0, 0, 0, 0);
}
