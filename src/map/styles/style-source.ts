// Follows a style reference to the JSON or SLD that it stands for.
import { shownUrl } from "../../fetch/resource.js";
import { isJsonObject, parseJson, type JsonObject } from "../../json.js";
import { PrintError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import { errorAt, insideFile, provenanceOf, type Reading } from "../../schema-reading.js";
import { decodeText } from "../../text-decoding.js";
import { parseXml, type XmlElement } from "../../xml.js";
import type { LayerContext } from "../layers/layer.js";
import { defaultStyleName } from "./default-styles.js";
import { contentsOf, type SldContext } from "./sld/document.js";
import { isSld, passesOf } from "./sld/read-sld.js";
import type { StyleContext } from "./style-context.js";

export type StyleSource = { readonly reading: Reading } & (
  | { readonly json: JsonObject }
  | ({ readonly passes: readonly XmlElement[] } & Pick<SldContext, "contentOf" | "url">)
);

type FindContext = StyleContext & Pick<LayerContext, "settings" | "fetcher">;

/** Such as a map server's `workspace:style`. One letter before the colon is a Windows drive. */
const NOT_AN_ADDRESS = /^(?!(https?|file|data|servlet|classpath):)[a-z][\w+.-]+:(?!\/)/i;

/** Undefined where a default has to stand in. MapFish Print does that in silence; we warn, unless it was asked for. */
export async function findStyle(reference: unknown, context: FindContext): Promise<StyleSource | undefined> {
  const { reading, settings } = context;
  if (isJsonObject(reference)) return { json: reference, reading };
  if (typeof reference !== "string")
    throw errorAt(
      reading,
      `${quote(reference)} is not a style`,
      "Give a JSON style, SLD, the name of a style or its URL",
    );
  const text = (settings.namedStyles.get(reference) ?? reference).trim();
  if (text.startsWith("<") || looksLikeJson(text)) return parseStyle(text, context);
  if (/^(default)?$/i.test(text) || defaultStyleName(text)) return undefined;
  return NOT_AN_ADDRESS.test(text)
    ? giveUp(`there is no style ${quote(text)}`, context)
    : loadStyle(text, context);
}

export function giveUp(problem: string, { reading, warnings }: StyleContext): undefined {
  warnings.add(
    reading.placeOf(),
    `${problem}, so the default style stands in. Check the style, and its name or address`,
  );
}

async function loadStyle(reference: string, context: FindContext): Promise<StyleSource | undefined> {
  const [url = "", styleNumber] = reference.split("##");
  try {
    const { status, bytes } = await context.fetcher.fetch({ url }, provenanceOf(context.reading));
    if (status !== 200) return giveUp(`there is no style at ${quote(shownUrl(url))} (${status})`, context);
    const reading = insideFile(context.reading, shownUrl(url));
    const text = decodeText(bytes, provenanceOf(reading));
    return parseStyle(
      text,
      { ...context, reading },
      url,
      styleNumber === undefined ? undefined : Number(styleNumber),
    );
  } catch (thrown) {
    if (thrown instanceof PrintError && thrown.origin === "source") return giveUp(thrown.problem, context);
    throw thrown;
  }
}

function parseStyle(
  text: string,
  context: StyleContext,
  url?: string,
  styleNumber?: number,
): StyleSource | undefined {
  const { reading } = context;
  const from = provenanceOf(reading);

  if (looksLikeJson(text)) {
    const json = parseJson(text, from);
    if (isJsonObject(json)) return { json, reading };
  }
  if (!text.trimStart().startsWith("<")) return giveUp("this is neither JSON nor SLD", context);
  let root: XmlElement;
  try {
    root = parseXml(text, from);
  } catch (thrown) {
    if (!(thrown instanceof PrintError)) throw thrown;
    return giveUp(thrown.problem, { ...context, reading: { ...reading, placeOf: () => thrown.place } });
  }
  if (!isSld(root)) return giveUp(`<${root.name}> is not SLD`, context);
  return { passes: passesOf(root, styleNumber, context), contentOf: contentsOf(text, root), url, reading };
}

/** It may begin with a comment. */
function looksLikeJson(text: string): boolean {
  return /^\s*(\{|\/\*|\/\/.*[\r\n])/.test(text);
}
