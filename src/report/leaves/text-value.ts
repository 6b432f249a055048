import type { PrintedValue } from "../../drawing/printed.js";
import { evaluate, withJavaFaultsAt, type Scope } from "../expression/interpreter.js";
import { formatField } from "../java/field-format.js";
import type { TextElement, TextFormat } from "../jrxml/leaves.js";
import { textIn } from "./links.js";
import { readHtml } from "./markup/html.js";
import { readStyled } from "./markup/styled.js";
import type { RichText } from "./rich-text.js";

const MAY_HAVE_MARKUP = /[<&]/;

/** What a text element prints now. */
export function textOf(
  element: TextElement,
  { style, markup, pattern, isBlankWhenNull }: TextFormat,
  scope: Scope,
): { rich: RichText; value?: PrintedValue } {
  const result = evaluate(element.content, scope) ?? (isBlankWhenNull ? "" : "null");
  const field: { text: string; value?: PrintedValue } | null =
    typeof result === "string"
      ? { text: result }
      : withJavaFaultsAt(element.place, () =>
          formatField(result, textIn(element.patternExpression, scope) || pattern, scope),
        );
  let text = field?.text ?? "";
  if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
  const hasMarkup = markup !== "none" && MAY_HAVE_MARKUP.test(text);
  const rich = hasMarkup ? (markup === "html" ? readHtml : readStyled)(text, style) : undefined;
  return { rich: rich ?? { text, spans: [{ text, style }] }, value: field?.value };
}
