// The fonts that a template or a style can name without bringing them.
import { PACKAGE_FAMILY_NAMES } from "../drawing/font-files.js";
import { systemFonts } from "../drawing/fonts/font-folders.js";
import { loadHarfBuzz } from "../drawing/fonts/harfbuzz.js";
import { remembered } from "../remembered.js";

interface ListedFont {
  readonly families: string[];
  readonly name: string;
  readonly styles: string[];
  readonly weight: number;
}

/** In MapFish Print's shape: the package's families, and then those with the system's. */
export interface FontList {
  readonly jasperreportFonts: string[];
  readonly fonts: { readonly family: string; readonly fontconfig: ListedFont[] }[];
}

/** Reads every font of the system, so it is not for the main thread. */
export async function listFonts(): Promise<FontList> {
  await loadHarfBuzz();
  const fontsByFamily = new Map(PACKAGE_FAMILY_NAMES.map((name): [string, ListedFont[]] => [name, []]));
  for (const { familyName, description } of systemFonts()) {
    const { name, style, weight } = description;
    const fonts = remembered(fontsByFamily, familyName, () => []);
    if (!fonts.some((font) => font.name === name))
      fonts.push({ families: [familyName], name, styles: [style], weight });
  }
  const families = [...fontsByFamily.keys()].filter(Boolean).sort();
  return {
    jasperreportFonts: PACKAGE_FAMILY_NAMES.toSorted(),
    fonts: families.map((family) => ({ family, fontconfig: fontsByFamily.get(family)! })),
  };
}
