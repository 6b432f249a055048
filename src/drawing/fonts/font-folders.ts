// Where the fonts of an app and of the system are found.
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, type Dirent } from "node:fs";
import { homedir } from "node:os";
import { basename, join, relative, sep } from "node:path";
import { messageOf } from "../../print-error.js";
import { remembered } from "../../remembered.js";
import type { Warnings } from "../../warnings.js";
import { declaredFonts, EXTENSION_FILE, fontsInJar } from "./font-extensions.js";
import { FONT_FILE } from "./font-family.js";
import { readInstalledFonts, type InstalledFont } from "./installed-font.js";

const APP_FILE = new RegExp(`${FONT_FILE.source}|\\.jar$|${EXTENSION_FILE.source}`, "i");
/** Deep enough for fonts/family/static, and not for all of a tile cache. */
const DEEPEST_APP_FOLDER = 3;
const DEEPEST_SYSTEM_FOLDER = 6;

/** Kept from job to job, until the file changes. */
const fontsByPath = new Map<string, { stamp: string; fonts: InstalledFont[] }>();

function fontsAt(path: string): InstalledFont[] {
  const { size, mtimeMs } = statSync(path);
  const stamp = `${size} ${mtimeMs}`;
  if (fontsByPath.get(path)?.stamp !== stamp) fontsByPath.delete(path);
  const read = FONT_FILE.test(path) ? readInstalledFonts : fontsInJar;
  return remembered(fontsByPath, path, () => ({ stamp, fonts: read(path) })).fonts;
}

/** In the order of their names, which is the same on every machine. */
function fontPaths(folder: string, depth: number, wanted = FONT_FILE): string[] {
  let entries: Dirent[];
  try {
    entries = readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
  return entries
    .filter(({ name }) => !name.startsWith(".") && name !== "node_modules")
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (!entry.isDirectory()) return wanted.test(entry.name) ? [path] : [];
      const isAnotherApp = existsSync(join(path, "config.yaml"));
      return depth > 0 && !isAnotherApp ? fontPaths(path, depth - 1, wanted) : [];
    });
}

/** Its font files, those in its jars, and the families that its font extensions make of them. */
export function appFonts(folder: string, warnings: Warnings): InstalledFont[] {
  const reading = (path: string, read: (path: string) => InstalledFont[]): InstalledFont[] => {
    try {
      if (!realpathSync(path).startsWith(join(realpathSync(folder), sep)))
        throw new Error("it is a link that leads out of the app's folder");
      return read(path);
    } catch (thrown) {
      const cause = messageOf(thrown).replaceAll(folder, "");
      warnings.add(
        relative(folder, path),
        `this font is not used, since ${cause}. Replace or remove the file`,
      );
      return [];
    }
  };
  const paths = fontPaths(folder, DEEPEST_APP_FOLDER, APP_FILE);
  const fonts = paths.filter((path) => !EXTENSION_FILE.test(path)).flatMap((path) => reading(path, fontsAt));
  if (fonts.length === 0) return fonts;
  const declared = paths
    .filter((path) => EXTENSION_FILE.test(path))
    .flatMap((path) => reading(path, () => declaredFonts(readFileSync(path), basename(path), fonts)));
  return [...declared, ...fonts];
}

function systemFolders(): string[] {
  const { WINDIR = "C:\\Windows", XDG_DATA_HOME, XDG_DATA_DIRS } = process.env;
  if (process.platform === "win32")
    return [join(WINDIR, "Fonts"), join(homedir(), "AppData/Local/Microsoft/Windows/Fonts")];
  if (process.platform === "darwin")
    return [join(homedir(), "Library/Fonts"), "/Library/Fonts", "/System/Library/Fonts"];
  const shared = [
    XDG_DATA_HOME || join(homedir(), ".local/share"),
    ...(XDG_DATA_DIRS || "/usr/local/share:/usr/share").split(":"),
  ];
  return [join(homedir(), ".fonts"), ...shared.map((folder) => join(folder, "fonts"))];
}

let foundInSystem: InstalledFont[] | undefined;

/** Listed once. A file that cannot be used is not the app's fault, and shows as a family that is missing. */
export function systemFonts(): InstalledFont[] {
  return (foundInSystem ??= systemFolders()
    .flatMap((folder) => fontPaths(folder, DEEPEST_SYSTEM_FOLDER))
    .flatMap((path) => {
      try {
        return fontsAt(path);
      } catch {
        return [];
      }
    }));
}
