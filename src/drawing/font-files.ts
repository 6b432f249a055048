// The fonts that come with the package, so that a print is the same on every machine.
import { createRequire } from "node:module";
import { plainName, type FontFamily, type FontStyle } from "./fonts/font-family.js";
import { NOTO_FAMILIES } from "./fonts/noto-families.js";
import type { FontFile } from "./marks.js";

/** A family with one whole file for each style. */
export interface FourStyleFamily extends FontFamily {
  /** The path. */
  file(bold: boolean, italic: boolean): string;
}

const require = createRequire(import.meta.url);

function fourStyles(name: string, moduleOf: (bold: boolean, italic: boolean) => string): FourStyleFamily {
  const files: FontFile[] = [];
  const fontFile = ({ bold = false, italic = false }: FontStyle): FontFile =>
    (files[2 * Number(bold) + Number(italic)] ??= { path: require.resolve(moduleOf(bold, italic)) });
  return {
    name,
    fontFile,
    fontFileFor: (_, style) => fontFile(style),
    file: (bold, italic) => fontFile({ bold, italic }).path,
  };
}

function dejaVu(name: string, slant: "Oblique" | "Italic"): FourStyleFamily {
  return fourStyles(name, (bold, italic) => {
    const style = `${bold ? "Bold" : ""}${italic ? slant : ""}`;
    return `dejavu-fonts-ttf/ttf/${name.replaceAll(" ", "")}${style && `-${style}`}.ttf`;
  });
}

/** Arimo, Tinos and Cousine have the metrics of Arial, Times New Roman and Courier New. */
function metricTwin(name: string): FourStyleFamily {
  return fourStyles(name, (bold, italic) => {
    const style = `${bold ? "700Bold" : "400Regular"}${italic ? "_Italic" : ""}`;
    return `@expo-google-fonts/${name.toLowerCase()}/${style}/${name}_${style}.ttf`;
  });
}

/** What Java's SansSerif is on Linux, and the family of ours with the most alphabets. */
export const DEFAULT_FAMILY = dejaVu("DejaVu Sans", "Oblique");

const FAMILIES_AND_ALIASES: readonly (readonly [FontFamily, ...string[]])[] = [
  [DEFAULT_FAMILY, "SansSerif", "Sans", "Dialog", "Default"],
  [dejaVu("DejaVu Sans Condensed", "Oblique")],
  [dejaVu("DejaVu Sans Mono", "Oblique"), "Monospaced", "Monospace", "DialogInput"],
  [dejaVu("DejaVu Serif", "Italic"), "Serif"],
  [dejaVu("DejaVu Serif Condensed", "Italic")],
  [metricTwin("Arimo"), "Arial", "Helvetica", "Liberation Sans"],
  [metricTwin("Tinos"), "Times", "Times New Roman", "Times Roman", "Liberation Serif"],
  [metricTwin("Cousine"), "Courier", "Courier New", "Liberation Mono"],
  ...NOTO_FAMILIES.map((family) => [family] as const),
];

export const PACKAGE_FAMILY_NAMES: readonly string[] = FAMILIES_AND_ALIASES.map(([{ name }]) => name);

/** Ours, and the common families that it is nearest to in width and look. */
const LOOKALIKES = [
  ["DejaVu Sans", "Verdana", "Bitstream Vera Sans"],
  ["DejaVu Sans Condensed", "Tahoma", "Open Sans", "Noto Sans"],
  ["DejaVu Sans Mono", "Consolas", "Menlo", "Monaco", "Lucida Console"],
  ["Arimo", "Helvetica Neue", "Arial Unicode MS", "Roboto", "Calibri", "Segoe UI", "Trebuchet MS"],
  ["Tinos", "Georgia", "Cambria", "Garamond"],
] as const;

const FAMILY_BY_NAME = new Map(
  FAMILIES_AND_ALIASES.flatMap(([family, ...aliases]) =>
    [family.name, ...aliases].map((name) => [plainName(name), family] as const),
  ),
);

/** Also by the name of one of its styles, such as "Arial Bold", which Java takes too. */
export function findFamily(name: string): FontFamily | undefined {
  const [, base = "", bold, italic] = /^(.*?)(?:regular|(bold)?(italic|oblique)?)$/s.exec(plainName(name))!;
  const family = FAMILY_BY_NAME.get(base);
  if (!family || !(bold ?? italic)) return family;
  const styled = (style: FontStyle): FontStyle => ({
    bold: Boolean(bold ?? style.bold),
    italic: Boolean(italic ?? style.italic),
  });
  return {
    name: family.name,
    fontFile: (style) => family.fontFile(styled(style)),
    fontFileFor: (codePoint, style) => family.fontFileFor(codePoint, styled(style)),
  };
}

export function findLookalike(name: string): FontFamily | undefined {
  const row = LOOKALIKES.find((names) => names.some((other) => plainName(other) === plainName(name)));
  return row && findFamily(row[0]);
}
