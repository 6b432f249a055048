import { shifted } from "./bounds.js";
import { translation } from "./matrix.js";
import type { PrintedElement } from "./printed.js";

/** The same element at another place. */
export function movedElement(element: PrintedElement, byXPt: number, byYPt: number): PrintedElement {
  const bounds = shifted(element.bounds, byXPt, byYPt);
  if (element.kind === "image" && element.picture) {
    const picture = { ...element.picture, bounds: shifted(element.picture.bounds, byXPt, byYPt) };
    return { ...element, bounds, picture };
  }
  if (element.kind !== "text") return { ...element, bounds };
  // Named one by one, since a text may keep any of these on its prototype.
  const { kind, place, key, properties, background, box, link, anchor, spans, style, value } = element;
  return {
    ...{ kind, place, key, properties, background, box, link, anchor, spans, style, value, bounds },
    lines: () => element.lines(),
    marks: () => [{ kind: "group", transform: translation(byXPt, byYPt), marks: element.marks() }],
    linkAreas: () =>
      (element.linkAreas?.() ?? []).map((area) => ({ ...area, bounds: shifted(area.bounds, byXPt, byYPt) })),
  };
}
