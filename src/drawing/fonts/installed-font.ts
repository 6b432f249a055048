// A font that was found on disk, known by its small tables alone until it is used.
import { basename } from "node:path";
import type * as HarfBuzz from "harfbuzzjs";
import { remembered } from "../../remembered.js";
import type { FontFile } from "../marks.js";
import { BOLD_WEIGHT, plainName, REGULAR_WEIGHT, type FontFamily, type FontStyle } from "./font-family.js";
import { joinTables, readFontTables, type FontTables } from "./font-tables.js";
import { harfbuzz } from "./harfbuzz.js";

const DESCRIBING_TABLES = ["name", "OS/2", "head", "fvar", "cmap", "maxp", "hhea"];
const NAME_IDS = { family: 1, style: 2, full: 4, postscript: 6, wideFamily: 16 };
const NORMAL_WIDTH_CLASS = 5;
/** Tables of coloured pictures. Such a font's plain outlines are blank, or it has none. */
const PICTURE_TABLES = ["CBDT", "sbix", "COLR"];
const OUTLINE_TABLES = ["glyf", "CFF ", "CFF2"];

export interface InstalledFont {
  readonly path: string;
  readonly familyName: string;
  /** In plain form: the names of its family, and those of itself alone, its file's among them. */
  readonly familyNames: ReadonlySet<string>;
  readonly ownNames: ReadonlySet<string>;
  /** As it describes itself. */
  readonly description: { readonly name: string; readonly style: string; readonly weight: number };
  has(codePoint: number): boolean;
  distanceFrom(style: FontStyle): number;
  fontFile(style: FontStyle): FontFile;
}

/** A font as the member of a family that a font extension says it is, whatever it calls itself. */
export function declaredAs(font: InstalledFont, familyName: string, declared: FontStyle): InstalledFont {
  return {
    path: font.path,
    familyName,
    familyNames: new Set([plainName(familyName)]),
    ownNames: new Set(),
    description: font.description,
    has: (codePoint) => font.has(codePoint),
    // Below zero, so that it goes before the fonts that have this family name themselves.
    distanceFrom: (style) =>
      Number(!style.italic !== !declared.italic) + Math.abs(weightOf(style) - weightOf(declared)) / 1e3 - 2,
    fontFile: () => font.fontFile(declared),
  };
}

class DescribedFont implements InstalledFont {
  readonly path: string;
  readonly familyName: string;
  readonly familyNames: ReadonlySet<string>;
  readonly ownNames: ReadonlySet<string>;
  readonly description: InstalledFont["description"];
  readonly #file: FontFile;
  readonly #characters: HarfBuzz.Font;
  readonly #weights: { readonly min: number; readonly max: number };
  readonly #widthClass: number;
  readonly #isItalic: boolean;
  readonly #filesByWeight = new Map<number, FontFile>();

  constructor(file: FontFile, tables: FontTables) {
    const [head, metrics] = [tables.get("head"), tables.get("OS/2")];
    if (!head || !tables.has("cmap") || !tables.has("hhea"))
      throw new Error("it lacks a table that every font has");
    const { Blob, Face, Font } = harfbuzz();
    const face = new Face(new Blob(joinTables(tables)));
    const entries = face.listNames();
    const names = (...ids: number[]): string[] =>
      entries
        .filter(({ nameId }) => ids.includes(nameId))
        .map(({ nameId, language }) => face.getName(nameId, language));
    this.familyName = face.getName(NAME_IDS.family, "en");
    this.familyNames = new Set(names(NAME_IDS.family, NAME_IDS.wideFamily).map(plainName));
    this.ownNames = new Set(
      [...names(NAME_IDS.full, NAME_IDS.postscript), basename(file.path)].map(plainName),
    );

    const macStyle = head.readUInt16BE(44);
    const weight = metrics?.readUInt16BE(4) ?? (macStyle & 1 ? BOLD_WEIGHT : REGULAR_WEIGHT);
    this.description = {
      name: face.getName(NAME_IDS.full, "en"),
      style: face.getName(NAME_IDS.style, "en"),
      weight,
    };
    this.#weights = face.getAxisInfos().wght ?? { min: weight, max: weight };
    this.#widthClass = metrics?.readUInt16BE(6) ?? NORMAL_WIDTH_CLASS;
    this.#isItalic = (macStyle & 2) !== 0;
    this.path = file.path;
    this.#file = file;
    this.#characters = new Font(face);
  }

  has(codePoint: number): boolean {
    return Boolean(this.#characters.nominalGlyph(codePoint));
  }

  /** Width counts before slant, and slant before weight, as in CSS. */
  distanceFrom(style: FontStyle): number {
    const slant = Number(this.#isItalic !== Boolean(style.italic));
    return (
      1e4 * Math.abs(this.#widthClass - NORMAL_WIDTH_CLASS) +
      1e3 * slant +
      Math.abs(this.#nearestWeight(style) - weightOf(style))
    );
  }

  fontFile(style: FontStyle): FontFile {
    if (this.#weights.min === this.#weights.max) return this.#file;
    // In hundreds, since each weight is a font of its own to open and to embed.
    const weight = this.#nearestWeight({ weight: 100 * Math.round(weightOf(style) / 100) });
    return remembered(this.#filesByWeight, weight, () => ({ ...this.#file, weight }));
  }

  #nearestWeight(style: FontStyle): number {
    return Math.min(Math.max(weightOf(style), this.#weights.min), this.#weights.max);
  }
}

const weightOf = ({ weight, bold }: FontStyle): number => weight ?? (bold ? BOLD_WEIGHT : REGULAR_WEIGHT);

/** Throws if the file holds none that we can draw. */
export function readInstalledFonts(path: string, bytes?: Uint8Array): InstalledFont[] {
  const tags = new Set<string>();
  const fonts = readFontTables(bytes ?? path, (tag) => {
    tags.add(tag);
    return DESCRIBING_TABLES.includes(tag);
  });
  if (PICTURE_TABLES.some((tag) => tags.has(tag)) || !OUTLINE_TABLES.some((tag) => tags.has(tag)))
    throw new Error("its glyphs are pictures, not outlines");
  return fonts.map((tables, index) => new DescribedFont({ path, index, ...(bytes && { bytes }) }, tables));
}

/** Of one font or more. Each character comes from the font nearest in style that has it. */
export function familyOf(fonts: readonly InstalledFont[]): FontFamily {
  const ranked = (among: readonly InstalledFont[], style: FontStyle): InstalledFont[] =>
    among.toSorted((a, b) => a.distanceFrom(style) - b.distanceFrom(style));
  const holdersByCodePoint = new Map<number, InstalledFont[]>();
  return {
    name: fonts[0]?.familyName ?? "",
    fontFile: (style) => ranked(fonts, style)[0]!.fontFile(style),
    fontFileFor(codePoint, style) {
      const holders = remembered(holdersByCodePoint, codePoint, () =>
        fonts.filter((font) => font.has(codePoint)),
      );
      return ranked(holders, style)[0]?.fontFile(style);
    },
  };
}
