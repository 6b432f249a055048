// Resource bundles: the properties files behind $R{…}.
import { posix } from "node:path";
import type { Fetcher } from "../fetch/fetcher.js";
import { appError } from "../print-error.js";
import { quote } from "../quoting.js";
import { decodeText } from "../text-decoding.js";
import { DEFAULT_LOCALE, javaLocale } from "./java/locale.js";
import { BUNDLE } from "./java/resource-bundle.js";
import { toText, type JavaValue } from "./java/values.js";

const ESCAPES: Readonly<Record<string, string>> = { t: "\t", n: "\n", r: "\r", f: "\f" };
const ENTRY = /^((?:\\.|[^\\=: \t\f])*)[ \t\f]*[=:]?[ \t\f]*(.*)$/s;

interface BundleFile {
  readonly localeName: string;
  readonly texts: ReadonlyMap<string, string>;
}

/**
 * It is sought in the app's folder, and then beside the template that asks. The locale is a Locale or a name such as
 * fr_CH. A more specific file overrides a more general one, key by key.
 */
export async function loadBundle(
  baseName: string,
  locale: JavaValue | undefined,
  fetcher: Fetcher,
  place: string,
  askingFile = "",
): Promise<JavaValue> {
  const stem = baseName.replaceAll(".", "/");
  for (const stemInApp of new Set([stem, posix.join(posix.dirname(askingFile), stem)])) {
    const files = await bundleFiles(stemInApp, toText(locale ?? DEFAULT_LOCALE), fetcher, place);
    const closest = files.at(-1);
    if (!closest) continue;
    return BUNDLE.create({
      texts: new Map(files.flatMap(({ texts }) => [...texts])),
      locale: javaLocale(closest.localeName),
    });
  }
  throw appError(
    place,
    `the app has no resource bundle ${quote(baseName)}`,
    `Put ${stem}.properties in the app's folder, or correct the name`,
  );
}

/** From the most general. */
async function bundleFiles(
  stem: string,
  wantedLocale: string,
  fetcher: Fetcher,
  place: string,
): Promise<BundleFile[]> {
  const read = async (localeName: string): Promise<BundleFile[]> => {
    const file = `${stem}${localeName && "_"}${localeName}.properties`;
    const { status, bytes } = await fetcher.fetch(
      { url: `file://${file}`, own: "bundle" },
      { origin: "app", place },
    );
    if (status !== 200) return [];
    const text = decodeText(bytes, { origin: "app", place: file }, { isOftenWestern: true });
    return [{ localeName, texts: parseProperties(text, file) }];
  };
  const readAll = async (name: string): Promise<BundleFile[]> =>
    (await Promise.all(lookupNames(name).map(read))).flat();

  const own = await readAll(wantedLocale);
  // Java tries its default locale before it settles for the base file.
  return [...(await read("")), ...(own.length > 0 ? own : await readAll(DEFAULT_LOCALE))];
}

/** fr, then fr_CH. The locale comes from a request, so it may hold nothing that a path gives meaning to. */
function lookupNames(localeName: string): string[] {
  const parts = /^[\w-]{1,40}$/.test(localeName) ? localeName.split(/[_-]/) : [];
  return parts.map((_, index) => parts.slice(0, index + 1).join("_"));
}

function parseProperties(text: string, file: string): Map<string, string> {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/^[ \t\f]+/, ""));
  const entries = new Map<string, string>();
  for (let index = 0; index < lines.length; index++) {
    const place = `${file}:${index + 1}`;
    let line = lines[index]!;
    if (/^([#!]|$)/.test(line)) continue;
    while (/(?<!\\)(\\\\)*\\$/.test(line)) line = line.slice(0, -1) + (lines[++index] ?? "");
    const [, key = "", value = ""] = ENTRY.exec(line) ?? [];
    entries.set(unescaped(key, place), unescaped(value, place));
  }
  return entries;
}

function unescaped(text: string, place: string): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex?: string, letter: string = "") => {
    if (letter === "u")
      throw appError(
        place,
        "\\u is not followed by four hexadecimal digits",
        "Complete the code, or write \\\\u",
      );
    return hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[letter] ?? letter);
  });
}
