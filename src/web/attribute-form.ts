// The form for a layout's attributes. A field writes to the request only when it is edited.
import { isTrue } from "../json-values.js";
import type { Attribute, Parameter } from "./capabilities.js";
import { byId, element } from "./dom.js";
import type { Draft } from "./draft.js";
import { asList, asText, parseValue, type Path } from "./request-json.js";
import { VIEW_FIELDS } from "./view-controls.js";

type Control = HTMLInputElement | HTMLTextAreaElement;

const WHOLE_TYPES = /^(int|integer)$/i;
const NUMBER_TYPES = /^(int|integer|double|float)$/i;
const MOST_ROWS = 8;
/** Its value is a list, and its clientParams describe one row. */
const LIST_TYPE = "DataSourceAttributeValue";

export function setUpAttributeForm(draft: Draft): void {
  const form = byId("attributes", HTMLElement);
  let shownLayout = "";
  draft.onChange(({ kind }) => {
    const layout = JSON.stringify(draft.layout ?? null);
    if (kind === "field" || (kind === "app" && layout === shownLayout)) return;
    shownLayout = layout;
    const parts = (draft.layout?.attributes ?? []).map((attribute) => partFor(attribute, draft));
    const isGroup = (part: HTMLElement): number => Number(part instanceof HTMLDetailsElement);
    form.replaceChildren(...parts.sort((a, b) => isGroup(a) - isGroup(b)));
    byId("attribute-section", HTMLElement).hidden = parts.length === 0;
  });
  // The browser can only point at a mistake that shows.
  form.addEventListener(
    "invalid",
    ({ target }) => (target as Element).closest("details")?.toggleAttribute("open", true),
    true,
  );
}

function partFor(attribute: Attribute, draft: Draft): HTMLElement {
  const { name, type, clientParams } = attribute;
  const path = ["attributes", name];
  if (!clientParams || type === LIST_TYPE) return fieldFor(attribute, path, draft);
  const fields = Object.entries(clientParams)
    .filter(([field]) => attribute !== draft.map || !VIEW_FIELDS.includes(field))
    .map(([field, parameter]) => fieldFor(parameter, [...path, field], draft));
  return element("details", {}, element("summary", {}, titleOf(name)), element("div", {}, ...fields));
}

/** northArrow gives "North arrow". */
function titleOf(name: string): string {
  const words = name.replace(
    /(\p{Ll})(\p{Lu})(?=\p{Ll})/gu,
    (_, last: string, first: string) => `${last} ${first.toLowerCase()}`,
  );
  return words.charAt(0).toUpperCase() + words.slice(1);
}

let fieldCount = 0;

function fieldFor(parameter: Parameter, path: Path, draft: Draft): HTMLElement {
  const [control, read] = controlFor(parameter, draft.get(path), path);
  control.id = `field-${fieldCount++}`;
  control.title = path.join(".");
  control.addEventListener("input", () => {
    try {
      const value = read();
      control.setCustomValidity("");
      draft.set(path, value);
    } catch (thrown) {
      control.setCustomValidity((thrown as Error).message);
    }
  });
  const title = titleOf(path.at(-1)!);
  return control.type === "checkbox"
    ? element("label", { className: "check" }, control, title)
    : element("div", { className: "field" }, element("label", { htmlFor: control.id }, title), control);
}

/** With the function that reads it. That gives undefined where the default should apply. */
function controlFor(parameter: Parameter, value: unknown, path: Path): [Control, () => unknown] {
  const { isArray, embeddedType, default: fallback } = parameter;
  const type = isArray ? "" : parameter.type;
  const placeholder = asText(fallback ?? undefined);
  if (/^boolean$/i.test(type)) {
    const box = element("input", { type: "checkbox", checked: isTrue(value ?? fallback) });
    return [box, () => box.checked];
  }
  if (NUMBER_TYPES.test(type)) {
    const step = WHOLE_TYPES.test(type) ? "1" : "any";
    const input = element("input", { type: "number", step, placeholder, value: asText(value) });
    return [input, () => (input.value === "" ? undefined : input.valueAsNumber)];
  }
  const isChoice = !isArray && embeddedType !== undefined && Object.keys(embeddedType).length === 0;
  if ((type === "String" || isChoice) && typeof value !== "object") {
    // An attribute's text may be empty on purpose, while a field's falls back to its default.
    const isAttribute = path.length === 2;
    const text = asText(value ?? (isAttribute ? placeholder : undefined));
    // An <input> would drop the line breaks.
    const input = text.includes("\n") ? textArea(text) : element("input", { value: text });
    if (!isAttribute) input.placeholder = placeholder;
    return [input, () => (isAttribute ? input.value : input.value || undefined)];
  }
  if (type === "String[]") {
    const area = textArea(
      asList(value ?? fallback)
        .map(asText)
        .join("\n"),
    );
    area.placeholder = "One on each line";
    return [area, () => (area.value ? area.value.split("\n") : [])];
  }
  const area = textArea(JSON.stringify(value, null, 2) ?? "");
  Object.assign(area, { className: "code", spellcheck: false, placeholder: placeholder || "JSON" });
  return [area, () => (area.value.trim() ? parseValue(area.value, path.join(".")) : undefined)];
}

function textArea(text: string): HTMLTextAreaElement {
  return element("textarea", {
    value: text,
    rows: Math.min(Math.max(text.split("\n").length, 2), MOST_ROWS),
  });
}
