// The fonts that come with the package, so that a print is the same on every machine.
import { createRequire } from "node:module";

export interface FontFamily {
  readonly name: string;
  file(bold: boolean, italic: boolean): string;
}

const require = createRequire(import.meta.url);
const pathByModule = new Map<string, string>();

/** Remembered, since every label on a map asks for its fonts. */
function resolve(module: string): string {
  const path = pathByModule.get(module) ?? require.resolve(module);
  pathByModule.set(module, path);
  return path;
}

function dejaVu(name: string, slant: "Oblique" | "Italic"): FontFamily {
  return {
    name,
    file(bold, italic) {
      const style = `${bold ? "Bold" : ""}${italic ? slant : ""}`;
      return resolve(`dejavu-fonts-ttf/ttf/${name.replaceAll(" ", "")}${style && `-${style}`}.ttf`);
    },
  };
}

/** Arimo, Tinos and Cousine have the metrics of Arial, Times New Roman and Courier New. */
function metricTwin(name: string): FontFamily {
  return {
    name,
    file(bold, italic) {
      const style = `${bold ? "700Bold" : "400Regular"}${italic ? "_Italic" : ""}`;
      return resolve(`@expo-google-fonts/${name.toLowerCase()}/${style}/${name}_${style}.ttf`);
    },
  };
}

/** What Java's SansSerif is on Linux, and the family of ours with the most characters. */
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
];

const plainName = (name: string): string => name.toLowerCase().replace(/[\s"'_-]/g, "");

const FAMILY_BY_NAME = new Map(
  FAMILIES_AND_ALIASES.flatMap(([family, ...aliases]) =>
    [family.name, ...aliases].map((name) => [plainName(name), family] as const),
  ),
);

export function findFamily(name: string): FontFamily | undefined {
  return FAMILY_BY_NAME.get(plainName(name));
}
