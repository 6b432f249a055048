// JasperReports' font extensions: an XML file that gives font files a family name, loose or in a jar.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import type * as Fflate from "fflate";
import { decodeText } from "../../text-decoding.js";
import { childNamed, childrenNamed, descendants, parseXml, type XmlElement } from "../../xml.js";
import { FONT_FILE } from "./font-family.js";
import { declaredAs, readInstalledFonts, type InstalledFont } from "./installed-font.js";

/** Every XML file is looked into, so `jasperreports_extension.properties`, which only names them, is not needed. */
export const EXTENSION_FILE = /\.xml$/i;
const MOST_UNPACKED_BYTES = 256 * 2 ** 20;

const STYLES = Object.entries({
  normal: {},
  bold: { bold: true },
  italic: { italic: true },
  boldItalic: { bold: true, italic: true },
});

/** Those of `fonts` that an XML file declares, under their declared names. Other XML gives none. */
export function declaredFonts(
  xml: Uint8Array,
  name: string,
  fonts: readonly InstalledFont[],
): InstalledFont[] {
  const bytes = Buffer.from(xml.buffer, xml.byteOffset, xml.length);
  if (!bytes.includes("<fontFamily") && !bytes.includes("SimpleFontFamily")) return [];
  const from = { origin: "app", place: name } as const;
  return [...descendants(parseXml(decodeText(xml, from), from))].flatMap((tag) => {
    const family = settingOf(tag, "name");
    return STYLES.flatMap(([styleName, style]) => {
      const file = settingOf(tag, styleName);
      const font = family && file && nearestTo(file, fonts);
      return font ? [declaredAs(font, family, style)] : [];
    });
  });
}

/** Of a `fontFamily`, or of the Spring bean that older extensions have in its place. */
function settingOf(tag: XmlElement, name: string): string | undefined {
  if (tag.name === "bean")
    return childrenNamed(tag, "property").find(({ attributes }) => attributes.name === name)?.attributes
      .value;
  if (tag.name !== "fontFamily") return undefined;
  const child = childNamed(tag, name);
  return tag.attributes[name] ?? (childNamed(child, "ttf") ?? child)?.text.trim();
}

/** Its path is one on Java's class path, whose root may be anywhere in the app. */
function nearestTo(file: string, fonts: readonly InstalledFont[]): InstalledFont | undefined {
  const endingIn = (ending: string): InstalledFont | undefined =>
    fonts.find(({ path }) => path.replaceAll("\\", "/").endsWith(posix.join("/", ending)));
  return endingIn(file) ?? endingIn(posix.basename(file));
}

export function fontsInJar(path: string): InstalledFont[] {
  const { unzipSync } = createRequire(import.meta.url)("fflate") as typeof Fflate;
  let unpackedBytes = 0;
  const filter = ({ name, originalSize }: Fflate.UnzipFileInfo): boolean => {
    if (!FONT_FILE.test(name) && !EXTENSION_FILE.test(name)) return false;
    if ((unpackedBytes += originalSize) > MOST_UNPACKED_BYTES)
      throw new Error("it is too large when unpacked");
    return true;
  };
  const entries = Object.entries(unzipSync(readFileSync(path), { filter }));
  const fonts = entries.flatMap(([name, bytes]) =>
    FONT_FILE.test(name) ? readInstalledFonts(`${path}!/${name}`, bytes) : [],
  );
  const declared = entries.flatMap(([name, bytes]) =>
    EXTENSION_FILE.test(name) ? declaredFonts(bytes, name, fonts) : [],
  );
  return [...declared, ...fonts];
}
