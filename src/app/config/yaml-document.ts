import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  YAMLMap,
  type Document,
} from "yaml";
import type { z } from "zod";
import { isJsonObject, type JsonObject } from "../../json.js";
import { appError, messageOf, type PrintError } from "../../print-error.js";
import { errorAt, pathText, read, type KeyPath, type Reading } from "../../schema-reading.js";
import { withSpellingHint } from "../../spelling.js";

/** A tag such as !map arrives as this key of its object, and so survives aliases and merges. */
export const TAG_KEY = "!tag";
/** These say only what the key above them already does. */
const REDUNDANT_TAGS = new Set(["!template", "!pdfConfig", "!zoomLevels"]);
const MOST_ALIASES = 1000;

/** A config's content, and a reading that knows the line of every key. */
export function parseYaml(text: string, file: string): { value: unknown; reading: Reading } {
  const lineCounter = new LineCounter();
  // MapFish Print lets the last of two equal keys win.
  const document = parseDocument(text.replace(/\r\n?/g, "\n"), {
    lineCounter,
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: "error",
  });
  const [error] = document.errors;
  if (error) throw syntaxError(error, lineCounter.linePos(error.pos[0]).line, text, file);

  visit(document, (_, node) => {
    if (isAlias(node) && !node.resolve(document)) {
      throw appError(
        `${file}:${lineCounter.linePos(node.range?.[0] ?? 0).line}`,
        `the alias *${node.source} has no anchor`,
        `Put &${node.source} on an earlier value`,
      );
    }
    if (!isNode(node) || !node.tag?.startsWith("!") || REDUNDANT_TAGS.has(node.tag)) return undefined;
    const isBare = isScalar(node) && !node.value;
    const map = isBare ? Object.assign(new YAMLMap(), { range: node.range, anchor: node.anchor }) : node;
    if (isMap(map)) map.set(TAG_KEY, node.tag);
    return isBare ? map : undefined;
  });

  const placeOf: Reading["placeOf"] = (path = []) =>
    path.length > 0
      ? `${file}:${lineCounter.linePos(offsetOf(document, path)).line} (${pathText(path)})`
      : file;
  try {
    return {
      value: document.toJS({ maxAliasCount: MOST_ALIASES }),
      reading: { origin: "app", ignoresUnknownKeys: false, placeOf },
    };
  } catch (thrown) {
    throw appError(file, `the YAML cannot be read (${messageOf(thrown)})`, "Check its aliases and << merges");
  }
}

/** Pasted from a page, it looks like the space that YAML needs, and the parser stumbles only later. */
const NO_BREAK_SPACE = /^[ -]*\u00a0|^[^#"':]*:\u00a0/;

function syntaxError(error: Error, line: number, text: string, file: string): PrintError {
  const pastedLine = text.split(/\r\n?|\n/, line).findIndex((each) => NO_BREAK_SPACE.test(each)) + 1;
  const [cause, fix] = pastedLine
    ? ["a no-break space", "Type a plain space in its place"]
    : [messageOf(error), "Check the indentation, colons and quotes there"];
  return appError(`${file}:${pastedLine || line}`, `the YAML cannot be read (${cause})`, fix);
}

/** Where the deepest key of the path that is written out stands. */
export function offsetOf(document: Document, path: KeyPath): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node)
      ? node.items.findLast((item) => isScalar(item.key) && String(item.key.value) === key)
      : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const marker = pair ? pair.key : node;
    if (!isNode(marker)) break;
    offset = marker.range?.[0] ?? offset;
  }
  return offset;
}

/** Picks what a tagged object stands for from a table, and gives the rest of the object. */
export function byTag<Entry>(
  table: ReadonlyMap<string, Entry>,
  value: unknown,
  reading: Reading,
): [Entry, JsonObject] {
  const { [TAG_KEY]: tag, ...rest } = isJsonObject(value) ? value : ({} as JsonObject);
  const entry = typeof tag === "string" ? table.get(tag) : undefined;
  if (entry) return [entry, rest];
  const fix = `Use one of ${[...table.keys()].join(", ")}`;
  if (typeof tag !== "string") throw errorAt(reading, "this needs a tag and, below it, its keys", fix);
  throw errorAt(reading, `${tag} is not supported`, withSpellingHint(tag, table.keys(), fix));
}

/** For a place where only one tag fits, so that it may be left out. */
export function readTagged<Schema extends z.ZodType>(
  tag: string,
  schema: Schema,
  value: unknown,
  reading: Reading,
): z.output<Schema> {
  const tagged = isJsonObject(value) ? { [TAG_KEY]: tag, ...value } : value;
  return read(...byTag(new Map([[tag, schema]]), tagged, reading), reading);
}
