import { boundsAt, contains, grown, intersection, isEmpty, type Bounds } from "../../drawing/bounds.js";
import { markBounds } from "../../drawing/mark-bounds.js";
import { inset, marksOf, PLAIN_LOOK } from "../../drawing/printed-marks.js";
import type { PrintedElement } from "../../drawing/printed.js";
import { holds } from "../expression/interpreter.js";
import type { Leaf } from "../jrxml/leaves.js";
import type { Element, FrameElement, SubreportElement } from "../jrxml/template.js";
import { evaluateLeaf } from "../leaves/evaluate-leaf.js";
import { evaluateText } from "../leaves/text.js";
import { arrange } from "./arrangement.js";
import type { Filling, Measured } from "./filling.js";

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
  printed: readonly PrintedElement[],
  extent: Bounds,
  place: string,
  { paper, warnings }: Filling,
): void {
  if (!paper || contains(paper, extent)) return;
  const painted = intersection(
    markBounds({ kind: "group", marks: printed.flatMap(marksOf) }),
    grown(extent, 0.5),
  );
  if (isEmpty(painted) || contains(grown(paper, 1), painted)) return;
  warnings.add(
    place,
    "this reaches past the edge of the page, and is cut there. Move it, or make it smaller",
  );
}

function measure(element: Element, filling: Filling): Promise<Measured | undefined> {
  if (element.kind === "frame") return measureFrame(element, filling);
  return element.kind === "subreport" ? measureSubreport(element, filling) : measureLeaf(element, filling);
}

async function measureLeaf(leaf: Leaf, filling: Filling): Promise<Measured | undefined> {
  const { evaluationTime, heightPt } = leaf;
  const room = { availablePt: Infinity, canGrow: evaluationTime === "Now", isLastChance: true };
  if (evaluationTime !== "Now" && leaf.kind === "text") {
    const paint = (bounds: Bounds): PrintedElement[] => {
      const elements: PrintedElement[] = [];
      const own = boundsAt(0, 0, leaf.widthPt, bounds.maxY - bounds.minY);
      filling.defer(evaluationTime, (scope) =>
        elements.push(
          evaluateText(leaf, { ...filling, scope })
            .fit(room)!
            .print(own),
        ),
      );
      return [{ ...PLAIN_LOOK, kind: "frame", bounds, elements }];
    };
    return { heightPt, paint };
  }
  const content = await evaluateLeaf(leaf, filling);
  if (content.isBlank && leaf.removesLineWhenBlank) return undefined;
  const fitted = content.fit(room)!;
  return { heightPt: fitted.heightPt, paint: (bounds) => [fitted.print(bounds)] };
}

async function measureFrame(frame: FrameElement, filling: Filling): Promise<Measured> {
  const look = frame.lookIn(filling.scope);
  const { paddingPt } = look.box;
  const verticalPaddingPt = paddingPt.top + paddingPt.bottom;
  const inner = { ...filling, paper: undefined };
  const content = await measureElements(frame.elements, frame.heightPt - verticalPaddingPt, inner);
  return {
    heightPt: Math.max(content.heightPt + verticalPaddingPt, frame.heightPt),
    paint: (bounds) => [
      { ...look, kind: "frame", bounds, elements: content.paint(inset(boundsAt(0, 0, 0, 0), paddingPt)) },
    ],
  };
}

/** Its content keeps its own size, whatever the element's: a map is never scaled to fit. */
async function measureSubreport(element: SubreportElement, filling: Filling): Promise<Measured | undefined> {
  const look = element.lookIn(filling.scope);
  const content = await filling.fillSubreport(element);
  if (!content) return undefined;
  return {
    content,
    heightPt: Math.max(element.heightPt, element.stretches ? content.heightPt : 0),
    paint: (bounds) => [{ ...look, kind: "frame", bounds, elements: content.elements }],
  };
}
