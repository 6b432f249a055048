// Where the elements of a band or a frame end up, once some of them have grown. Heights here count from the
// container's declared top, also in the later pieces of a split one.
import type { Element } from "../jrxml/template.js";
import type { Slot } from "./slot.js";

/** What follows from the declared places alone. Numbers are indices of the elements. */
export interface Plan {
  readonly downward: readonly number[];
  /** For each element, those above whose growth moves it down. */
  readonly pushers: readonly (readonly number[])[];
  readonly hasReprints: boolean;
  /** Some element is fixed to the bottom, stretches with others, or removes its line. */
  readonly needsArranging: boolean;
}

type Extent = Pick<Slot, "yPt" | "heightPt">;
export const bottomOf = ({ yPt, heightPt }: Extent): number => yPt + heightPt;

const plans = new WeakMap<readonly Element[], Plan>();

export function planOf(elements: readonly Element[]): Plan {
  let plan = plans.get(elements);
  if (plan) return plan;
  const downward = [...elements.keys()].sort((a, b) => elements[a]!.yPt - elements[b]!.yPt);
  plan = {
    downward,
    pushers: elements.map((element, index) =>
      downward.slice(0, downward.indexOf(index)).filter((above) => pushes(elements[above]!, element)),
    ),
    hasReprints: elements.some(({ printsOnOverflow }) => printsOnOverflow),
    needsArranging: elements.some(
      ({ position, stretch, removesLineWhenBlank }) =>
        position === "FixRelativeToBottom" || stretch || removesLineWhenBlank,
    ),
  };
  plans.set(elements, plan);
  return plan;
}

function pushes(above: Element, below: Element): boolean {
  if (bottomOf(above) > below.yPt) return false;
  if (above.kind === "break") return below.position !== "FixRelativeToBottom";
  const overlaps = above.xPt < below.xPt + below.widthPt && below.xPt < above.xPt + above.widthPt;
  return below.position === "Float" && (overlaps || below.kind === "break");
}

/** Where an element stands that keeps its declared gap to each of its pushers. */
export function floatedTopPt({ yPt }: Element, pushers: readonly number[], slots: readonly Slot[]): number {
  let topPt = yPt;
  for (const index of pushers) {
    const above = slots[index]!;
    topPt = Math.max(topPt, bottomOf(above) + yPt - bottomOf(above.element));
  }
  return topPt;
}

export function moveToBottom(slots: readonly Slot[], growthPt: number, overflows: boolean): void {
  for (const slot of slots) {
    if (slot.element.position !== "FixRelativeToBottom") continue;
    slot.yPt = slot.element.yPt + growthPt;
    if (overflows) slot.isPrinted = false;
  }
}

/** Closes up the rows, between `topPt` and `bottomPt`, that blank elements leave empty. Returns their height. */
export function removeBlankLines(slots: readonly Slot[], topPt: number, bottomPt: number): number {
  let removedPt = 0;
  for (const blank of slots) {
    if (!blank.element.removesLineWhenBlank) continue;
    const startPt = blank.isPrinted ? bottomOf(blank) : blank.yPt;
    const endPt = blank.yPt + blank.element.heightPt;
    if (endPt <= startPt || blank.yPt < topPt || bottomOf(blank) > bottomPt - removedPt) continue;
    if (
      slots.some(
        (other) => other !== blank && other.isPrinted && other.yPt < endPt && startPt < bottomOf(other),
      )
    )
      continue;
    for (const slot of slots) if (slot.yPt >= endPt) slot.yPt -= endPt - startPt;
    removedPt += endPt - startPt;
  }
  return removedPt;
}

export function stretchWithGroups(slots: readonly Slot[], downward: readonly number[]): void {
  let growths: Map<number | undefined, number> | undefined;
  for (const index of downward) {
    const slot = slots[index]!;
    if (!slot.isPrinted || slot.element.stretch?.with !== "group") continue;
    const groupId = slot.element.groupIds.at(-1);
    growths ??= new Map();
    if (!growths.has(groupId)) growths.set(groupId, growthOfGroup(slots, groupId));
    stretch(slot, growths.get(groupId)!);
  }
}

function growthOfGroup(slots: readonly Slot[], groupId: number | undefined): number {
  const members = groupId === undefined ? slots : slots.filter(({ element }) => element.groupIds.includes(groupId));
  const printed = members.filter(({ isPrinted }) => isPrinted);
  return Math.max(0, spanOf(printed) - spanOf(members.map(({ element }) => element)));
}

/** JasperReports measures it from the top of the box that ends first, which need not be the one that starts first. */
function spanOf(boxes: readonly Extent[]): number {
  let [first, bottomPt] = [boxes[0]!, -Infinity];
  for (const box of boxes) {
    if (bottomOf(box) < bottomOf(first)) first = box;
    bottomPt = Math.max(bottomPt, bottomOf(box));
  }
  return bottomPt - first.yPt;
}

export function stretchWithContainer(slots: readonly Slot[], growthPt: number): void {
  for (const slot of slots) if (slot.element.stretch?.with === "container") stretch(slot, growthPt);
}

function stretch(slot: Slot, growthPt: number): void {
  const { element } = slot;
  if (!slot.isPrinted) return;
  const floatedPt = element.stretch!.toBottom ? slot.yPt - element.yPt : 0;
  slot.heightPt = Math.max(slot.heightPt, element.heightPt + growthPt - floatedPt);
}
