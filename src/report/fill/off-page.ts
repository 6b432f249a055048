import { contains, grown, intersection, isEmpty, shifted, type Bounds } from "../../drawing/bounds.js";
import { markBounds } from "../../drawing/mark-bounds.js";
import { frameOf } from "../../drawing/marks.js";
import { marksOf } from "../../drawing/printed-marks.js";
import type { PrintedElement, PrintedPage } from "../../drawing/printed.js";
import type { Warnings } from "../../warnings.js";

/** Many templates have boxes that reach past the page. What counts is whether anything is painted there. */
export function warnOfContentOffPage(page: PrintedPage, warnings: Warnings): void {
  const visit = (elements: readonly PrintedElement[], paper: Bounds, outerPlace: string): void => {
    for (const element of elements) {
      const { bounds } = element;
      const place = element.place || outerPlace;
      if (!contains(paper, bounds) && paintsOutside(element, paper))
        warnings.add(
          place,
          "this reaches past the edge of the page, and is cut there. Move it, or make it smaller",
        );
      if (element.kind === "frame")
        visit(element.elements, shifted(paper, -bounds.minX, -bounds.minY), place);
    }
  };
  visit(page.elements, frameOf(page), "");
}

function paintsOutside(element: PrintedElement, paper: Bounds): boolean {
  const marks = marksOf(element.kind === "frame" ? { ...element, elements: [] } : element);
  const painted = intersection(markBounds({ kind: "group", marks }), grown(element.bounds, 0.5));
  return !isEmpty(painted) && !contains(grown(paper, 1), painted);
}
