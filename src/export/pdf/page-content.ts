// A page written element by element, as tags and flattening need it.
import { frameOf, type Mark } from "../../drawing/marks.js";
import { translation } from "../../drawing/matrix.js";
import { marksOf, NO_BOX } from "../../drawing/printed-marks.js";
import type { PrintedElement, PrintedPage } from "../../drawing/printed.js";
import type { PlacedElement } from "../navigation.js";
import type { ContentStream } from "./content-stream.js";
import { imageOperators, writeMarks } from "./content.js";
import { Flattener } from "./flatten.js";
import type { Resources } from "./resources.js";
import type { Structure } from "./structure.js";

export interface PageTarget {
  readonly stream: ContentStream;
  readonly resources: Resources;
  readonly structure?: Structure;
  /** Set if the page may hold no transparency. */
  readonly flatteningDpi?: number;
  /** Called after each element's content, while its tags are still open. */
  readonly onElement: (placed: PlacedElement) => void;
}

const DECORATION = "/Artifact BMC\n";

export async function writeElements(page: PrintedPage, target: PageTarget): Promise<void> {
  const { stream, resources, structure, flatteningDpi, onElement } = target;
  const flattener = flatteningDpi === undefined ? undefined : new Flattener(frameOf(page), flatteningDpi);

  const writeList = async (
    elements: readonly PrintedElement[],
    originXPt: number,
    originYPt: number,
  ): Promise<void> => {
    const paint = async (own: Mark[], tag: () => string | undefined): Promise<void> => {
      if (own.length === 0) return;
      const isMoved = originXPt !== 0 || originYPt !== 0;
      const marks: Mark[] = isMoved
        ? [{ kind: "group", transform: translation(originXPt, originYPt), marks: own }]
        : own;
      const { below, patch, above } = flattener?.flatten(marks) ?? { below: [], above: marks };
      if (structure) stream.write(tag() ?? DECORATION);
      await writeMarks(below, stream, resources);
      if (patch) stream.write(imageOperators(await resources.picture(patch.picture), patch.box));
      await writeMarks(above, stream, resources);
      if (structure) stream.write("EMC\n");
    };
    const decorate = (marks: Mark[]): Promise<void> => paint(marks, () => undefined);

    for (const element of elements) {
      structure?.enter(element);
      if (element.kind === "frame") {
        const empty = { ...element, elements: [] };
        const painted = (marks: Mark[]): Mark[] => marks.filter(({ kind }) => kind !== "group");
        await decorate(painted(marksOf({ ...empty, box: NO_BOX })));
        onElement({ element, originXPt, originYPt });
        await writeList(element.elements, originXPt + element.bounds.minX, originYPt + element.bounds.minY);
        await decorate(painted(marksOf({ ...empty, background: undefined })));
      } else {
        await paint(marksOf(element), () =>
          hasContent(element) ? structure?.tagContent(element) : undefined,
        );
        onElement({ element, originXPt, originYPt });
      }
      structure?.leave(element);
    }
  };
  await writeList(page.elements, 0, 0);
}

function hasContent(element: PrintedElement): boolean {
  if (element.kind === "text") return element.spans.some(({ text }) => text.trim());
  return element.kind === "image" && element.picture !== undefined;
}
