import { boundsAt, contains, grown, intersection, isEmpty, type Bounds } from "../../drawing/bounds.js";
import { markBounds } from "../../drawing/mark-bounds.js";
import type { Mark } from "../../drawing/marks.js";
import { translation } from "../../drawing/matrix.js";
import { holds } from "../expression/interpreter.js";
import type { Element, FrameElement, SubreportElement } from "../jrxml/template.js";
import { arrange } from "./arrangement.js";
import type { Filling, Measured } from "./filling.js";
import { measureImage } from "./image.js";
import { boxed, inset, shapeMarks } from "./shapes.js";
import { measureText } from "./text.js";

/** Evaluates and arranges the elements of a band or a frame. They are painted from its top left. */
export async function measureElements(
  elements: readonly Element[],
  declaredHeightPt: number,
  filling: Filling,
): Promise<Measured> {
  const slots: {
    element: Element;
    measured?: Measured;
    isPrinted: boolean;
    yPt: number;
    heightPt: number;
  }[] = [];
  for (const element of elements) {
    const measured = holds(element.printWhen, filling.scope) ? await measure(element, filling) : undefined;
    slots.push({
      element,
      measured,
      isPrinted: measured !== undefined,
      yPt: element.yPt,
      heightPt: (measured ?? element).heightPt,
    });
  }
  return {
    heightPt: arrange(slots, declaredHeightPt),
    paint: ({ minX, minY }) =>
      slots.flatMap(({ element, measured, yPt, heightPt }) => {
        if (!measured) return [];
        const box = boundsAt(minX + element.xPt, minY + yPt, element.widthPt, heightPt);
        const marks = measured.paint(box);
        const size = measured.content ?? { widthPt: element.widthPt, heightPt };
        warnIfOffPage(
          marks,
          boundsAt(box.minX, box.minY, size.widthPt, size.heightPt),
          element.place,
          filling,
        );
        return marks;
      }),
  };
}

/** Many templates have boxes that reach past the page. What counts is whether anything is painted there. */
function warnIfOffPage(
  marks: readonly Mark[],
  extent: Bounds,
  place: string,
  { paper, warnings }: Filling,
): void {
  if (!paper || contains(paper, extent)) return;
  const painted = intersection(markBounds({ kind: "group", marks }), grown(extent, 0.5));
  if (isEmpty(painted) || contains(grown(paper, 1), painted)) return;
  warnings.add(
    place,
    "this reaches past the edge of the page, and is cut there. Move it, or make it smaller",
  );
}

function measure(element: Element, filling: Filling): Promise<Measured | undefined> | Measured | undefined {
  switch (element.kind) {
    case "text":
      return measureText(element, filling);
    case "image":
      return measureImage(element, filling);
    case "frame":
      return measureFrame(element, filling);
    case "subreport":
      return measureSubreport(element, filling);
    case "line":
    case "rectangle":
    case "ellipse":
      return { heightPt: element.heightPt, paint: (bounds) => shapeMarks(element, bounds) };
  }
}

async function measureFrame(frame: FrameElement, filling: Filling): Promise<Measured> {
  const { paddingPt } = frame.box;
  const verticalPaddingPt = paddingPt.top + paddingPt.bottom;
  const content = await measureElements(frame.elements, frame.heightPt - verticalPaddingPt, filling);
  return {
    heightPt: Math.max(content.heightPt + verticalPaddingPt, frame.heightPt),
    paint: (bounds) => boxed(frame, bounds, content.paint(inset(bounds, paddingPt))),
  };
}

/** Its content keeps its own size, whatever the element's: a map is never scaled to fit. */
async function measureSubreport(element: SubreportElement, filling: Filling): Promise<Measured | undefined> {
  const content = await filling.fillSubreport(element);
  if (!content) return undefined;
  return {
    content,
    heightPt: Math.max(element.heightPt, element.stretches ? content.heightPt : 0),
    paint: (bounds) =>
      boxed(element, bounds, [
        { kind: "group", transform: translation(bounds.minX, bounds.minY), marks: content.marks },
      ]),
  };
}
