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
export function floatedTopPt(
  { element: { yPt }, liftedPt }: Slot,
  pushers: readonly number[],
  slots: readonly Slot[],
): number {
  let topPt = yPt - liftedPt;
  for (const index of pushers) {
    const above = slots[index]!;
    topPt = Math.max(topPt, bottomOf(above) + yPt - bottomOf(above.element) - (liftedPt - above.liftedPt));
  }
  return topPt;
}

/** Elements that are fixed to the bottom wait for the last piece. */
export function moveToBottom(
  slots: readonly Slot[],
  declaredPt: number,
  bottomPt: number,
  hasNextPiece: boolean,
): void {
  for (const slot of slots) {
    const { element } = slot;
    if (element.position !== "FixRelativeToBottom" || slot.continues) continue;
    slot.yPt = element.yPt + bottomPt - declaredPt;
    // One that has grown stays inside. JasperReports moves it past the end, and drops it.
    if (slot.heightPt > element.heightPt) slot.yPt = Math.min(slot.yPt, bottomPt - slot.heightPt);
    if (!hasNextPiece || !slot.isPrinted || slot.wasPrinted) continue;
    slot.isPrinted = false;
    slot.restart();
  }
}

/** Closes up the rows, between `topPt` and `bottomPt`, that blank elements leave empty. Returns their height. */
export function removeBlankLines(
  slots: readonly Slot[],
  plan: Plan,
  topPt: number,
  bottomPt: number,
): number {
  let removedPt = 0;
  for (const index of plan.downward) {
    const blank = slots[index]!;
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
    for (const slot of slots) {
      if (slot.yPt < endPt) continue;
      slot.yPt -= endPt - startPt;
      slot.liftedPt += endPt - startPt;
    }
    removedPt += endPt - startPt;
  }
  return removedPt;
}

/** Returns whether any element grew. */
export function stretchWithGroups(slots: readonly Slot[], plan: Plan): boolean {
  let growths: Map<number | undefined, number> | undefined;
  return stretch(slots, plan, "group", ({ groupIds }) => {
    const groupId = groupIds.at(-1);
    growths ??= new Map();
    if (!growths.has(groupId)) growths.set(groupId, growthOfGroup(slots, plan, groupId));
    return growths.get(groupId)!;
  });
}

function growthOfGroup(slots: readonly Slot[], { downward }: Plan, groupId: number | undefined): number {
  const isMember = ({ groupIds }: Element): boolean => groupId === undefined || groupIds.includes(groupId);
  const printed = slots.filter(({ isPrinted, element }) => isPrinted && isMember(element));
  const declared = downward.map((index) => slots[index]!.element).filter(isMember);
  return Math.max(0, spanOf(printed) - spanOf(declared));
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

export function stretchWithContainer(slots: readonly Slot[], plan: Plan, growthPt: number): void {
  stretch(slots, plan, "container", () => growthPt);
}

/** From the top down, since an element that grows pushes its floaters on. */
function stretch(
  slots: readonly Slot[],
  plan: Plan,
  reference: "group" | "container",
  growthFor: (element: Element) => number,
): boolean {
  let hasGrown = false;
  for (const index of plan.downward) {
    const slot = slots[index]!;
    const { element } = slot;
    if (!slot.isPrinted || element.stretch?.with !== reference) continue;
    const floatedPt = element.stretch.toBottom ? slot.yPt - element.yPt : 0;
    const heightPt = element.heightPt + growthFor(element) - floatedPt;
    if (heightPt <= slot.heightPt) continue;
    slot.heightPt = heightPt;
    pushFloaters(slots, plan, index);
    hasGrown = true;
  }
  return hasGrown;
}

function pushFloaters(slots: readonly Slot[], { downward, pushers }: Plan, grown: number): void {
  const moved = [grown];
  for (const index of downward) {
    if (pushers[index]!.length === 0) continue;
    const slot = slots[index]!;
    const topPt = floatedTopPt(
      slot,
      pushers[index]!.filter((above) => moved.includes(above)),
      slots,
    );
    if (topPt <= slot.yPt) continue;
    slot.yPt = topPt;
    moved.push(index);
  }
}
