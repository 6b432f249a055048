// Style templates (.jrtx): files of styles that a report takes in before its own.
import { appError } from "../../print-error.js";
import { quote } from "../../quoting.js";
import type { Warnings } from "../../warnings.js";
import { childrenNamed, type XmlElement } from "../../xml.js";
import { evaluate } from "../expression/interpreter.js";
import { parseExpression } from "../expression/parser.js";
import { toText, type JavaValue } from "../java/values.js";
import { parseJrxml } from "./parse-jrxml.js";
import { declarationsOf } from "./read-dataset.js";
import { expressionIn, placeOf, type Source } from "./source.js";
import { checkVocabulary } from "./vocabulary.js";

export type FindFile = (
  reference: string,
  place: string,
  askingFile: string,
) => Promise<{ file: string; text: string }>;

/** The report's root with each `template` tag replaced by the styles that it leads to. */
export async function withTemplateStyles(
  root: XmlElement,
  file: string,
  warnings: Warnings,
  find: FindFile,
): Promise<XmlElement> {
  const tags = childrenNamed(root, "template");
  if (tags.length === 0) return root;
  const source: Source = { file, root, warnings, declarations: declarationsOf(root) };
  const styles: XmlElement[] = [];
  for (const tag of tags) {
    const reference = referenceIn(tag, source);
    const found =
      reference === undefined ? [] : await stylesAt(reference, placeOf(source, tag), [file], find, warnings);
    // A fault in one of them is reported at the tag that took it in.
    styles.push(...found.map((style) => atLine(style, tag.line)));
  }
  return { ...root, children: [...styles, ...root.children.filter((child) => !tags.includes(child))] };
}

/** Styles are settled when a template is read, so a parameter has its default here, or is empty. */
function referenceIn(tag: XmlElement, source: Source): string | undefined {
  const text = (tag.children[0] ?? tag).text;
  if (!text.trim()) return undefined;
  const scope = {
    P: new Map<string, JavaValue>(),
    F: new Map<string, JavaValue>(),
    V: new Map<string, JavaValue>(),
  };
  for (const [, name = ""] of text.matchAll(/\$P\{([^}]*)\}/g)) {
    const parameter = childrenNamed(source.root, "parameter").find(
      ({ attributes }) => attributes.name === name,
    );
    const initial = parameter && expressionIn(parameter, "defaultValueExpression", source);
    scope.P.set(name, (initial && evaluate(initial, scope)) ?? "");
  }
  const value = evaluate(parseExpression(text, placeOf(source, tag), source.declarations), scope);
  return value === null ? undefined : toText(value);
}

async function stylesAt(
  reference: string,
  place: string,
  askingFiles: readonly string[],
  find: FindFile,
  warnings: Warnings,
): Promise<XmlElement[]> {
  const { file, text } = await find(reference, place, askingFiles.at(-1)!);
  if (askingFiles.includes(file))
    throw appError(place, `the style template ${quote(file)} takes in itself`, "Break the circle");
  const root = parseJrxml(text, file, "jasperTemplate");
  checkVocabulary(root, file, warnings);

  const styles: XmlElement[] = [];
  for (const tag of childrenNamed(root, "template")) {
    const location = (tag.attributes.location ?? (tag.children[0] ?? tag).text).trim();
    styles.push(...(await stylesAt(location, `${file}:${tag.line}`, [...askingFiles, file], find, warnings)));
  }
  return [...styles, ...childrenNamed(root, "style")];
}

function atLine(tag: XmlElement, line: number): XmlElement {
  return { ...tag, line, children: tag.children.map((child) => atLine(child, line)) };
}
