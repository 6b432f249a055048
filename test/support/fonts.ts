// Font files that no machine has, made from those of the package.
import { createRequire } from "node:module";
import { joinTables, readFontTables } from "../../src/drawing/fonts/font-tables.js";
import { polygonPath } from "../../src/drawing/path.js";
import { fontProgram } from "../../src/export/pdf/font-program.js";

export const packageFile = createRequire(import.meta.url).resolve;
export const notoFile = (family: string, slice: string) =>
  packageFile(`@fontsource-variable/${family}/files/${family}-${slice}-wght-normal.woff2`);

const words = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer).swap16();

/** The font's tables, with one name: that of its family. */
export function renamed(path: string, family: string) {
  const [tables] = readFontTables(path, () => true);
  const name = Buffer.from(family, "utf16le").swap16();
  return tables.set("name", Buffer.concat([words(0, 1, 18, 3, 1, 0x409, 1, name.length, 0), name]));
}

export const cousineAs = (family: string, style = "400Regular") =>
  joinTables(renamed(packageFile(`@expo-google-fonts/cousine/${style}/Cousine_${style}.ttf`), family));

/** An OpenType font with CFF outlines. Its one character is a square of half its size. */
export function squareFont(family: string, character: string) {
  const tables = renamed(notoFile("noto-sans-thai", "thai"), family);
  const code = character.codePointAt(0)!;
  const outline = polygonPath(0, 0, 500, 0, 500, 500, 0, 500);
  const [head, hhea] = [tables.get("head")!, tables.get("hhea")!];
  head.writeUInt16BE(1000, 18);
  hhea.writeUInt16BE(2, 34);
  const font = joinTables(
    new Map([
      ["head", head],
      ["hhea", hhea],
      ["name", tables.get("name")!],
      ["maxp", words(0, 0x5000, 2)],
      ["hmtx", words(500, 0, 500, 0)],
      ["cmap", words(0, 1, 3, 10, 0, 12, 12, 0, 0, 28, 0, 0, 0, 1, code >> 16, code, code >> 16, code, 0, 1)],
      [
        "CFF ",
        fontProgram(family, [
          { outline: polygonPath(), width: 500 },
          { outline, width: 500 },
        ]),
      ],
    ]),
  );
  font.write("OTTO", 0, "latin1");
  return font;
}

export function collectionOf(...fonts: Buffer[]) {
  const header = Buffer.concat([
    Buffer.from("ttcf"),
    words(1, 0, 0, fonts.length),
    Buffer.alloc(4 * fonts.length),
  ]);
  let start = header.length;
  fonts.forEach((font, index) => {
    header.writeUInt32BE(start, 12 + 4 * index);
    for (let at = 20; at < 12 + 16 * font.readUInt16BE(4); at += 16)
      font.writeUInt32BE(font.readUInt32BE(at) + start, at);
    start += font.length;
  });
  return Buffer.concat([header, ...fonts]);
}
