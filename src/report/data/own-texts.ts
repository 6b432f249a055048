import { descendants, parseXml, type XmlElement } from "../../xml.js";
import { literalValue } from "../expression/tokens.js";
import { toText } from "../java/values.js";

const PARAMETER_TAGS = new Set(["parameter", "subreportParameter", "datasetParameter"]);
const LITERAL = /"(?:[^"\\]|\\.)*"/g;
const JOINED_LITERALS = new RegExp(`${LITERAL.source}(?:\\s*\\+\\s*${LITERAL.source})*`, "g");

/**
 * The texts that templates spell out for each parameter, in its default or where they pass it on. These are the
 * app author's SQL, which `$P!{}` may paste. A text with anything joined to it while filling is not among them.
 */
export class OwnTexts {
  readonly #textsByParameter = new Map<string, Set<string>>();
  /** Few jobs paste any text, so templates are searched only when one does. */
  readonly #unsearched: { readonly jrxml: string; readonly file: string }[] = [];

  add(jrxml: string, file: string): void {
    this.#unsearched.push({ jrxml, file });
  }

  has(parameter: string, text: string): boolean {
    for (const { jrxml, file } of this.#unsearched.splice(0))
      this.#collect(parseXml(jrxml, { origin: "app", place: file }));
    return this.#textsByParameter.get(parameter)?.has(text) ?? false;
  }

  #collect(template: XmlElement): void {
    for (const { name: tagName, attributes, children } of descendants(template)) {
      if (!PARAMETER_TAGS.has(tagName) || attributes.name === undefined) continue;
      const texts = this.#textsByParameter.get(attributes.name) ?? new Set();
      for (const { name, text } of children)
        if (/expression$/i.test(name))
          for (const [run] of text.matchAll(JOINED_LITERALS)) texts.add(textOf(run));
      this.#textsByParameter.set(attributes.name, texts);
    }
  }
}

function textOf(joinedLiterals: string): string {
  return [...joinedLiterals.matchAll(LITERAL)].map(([literal]) => toText(literalValue(literal)!)).join("");
}
