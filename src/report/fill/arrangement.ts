// Where the elements of a band or a frame end up, once some of them have grown.
import type { Element } from "../jrxml/template.js";

export interface Slot {
  readonly element: Element;
  readonly isPrinted: boolean;
  yPt: number;
  heightPt: number;
}

const bottomOf = ({ yPt, heightPt }: Pick<Slot, "yPt" | "heightPt">): number => yPt + heightPt;

/** Moves and stretches the slots. Returns the container's height. */
export function arrange(slots: readonly Slot[], declaredHeightPt: number): number {
  const downward = slots.toSorted((a, b) => a.element.yPt - b.element.yPt);
  const printed = downward.filter(({ isPrinted }) => isPrinted);
  for (const slot of downward) if (slot.element.position === "Float") float(slot, downward);

  // Each element keeps the gap that it had to the container's bottom.
  const growthPt = Math.max(0, ...printed.map((slot) => bottomOf(slot) - bottomOf(slot.element)));
  for (const slot of slots)
    if (slot.element.position === "FixRelativeToBottom")
      slot.yPt += growthPt - (slot.heightPt - slot.element.heightPt);
  const heightPt = declaredHeightPt + growthPt - removeBlankLines(downward);

  const growthOfGroup = (groupId: number): number => {
    const members = printed.filter(({ element }) => groupId === 0 || element.groupId === groupId);
    return spanOf(members) - spanOf(members.map(({ element }) => element));
  };
  const stretchedHeights = printed.map(({ element, yPt, heightPt: ownPt }) => {
    if (!element.stretch) return ownPt;
    const gainPt =
      element.stretch.with === "group" ? growthOfGroup(element.groupId) : heightPt - declaredHeightPt;
    return Math.max(ownPt, element.heightPt + gainPt - (element.stretch.toBottom ? yPt - element.yPt : 0));
  });
  printed.forEach((slot, index) => (slot.heightPt = stretchedHeights[index]!));
  return heightPt;
}

function spanOf(boxes: readonly Pick<Slot, "yPt" | "heightPt">[]): number {
  return Math.max(...boxes.map(bottomOf)) - Math.min(...boxes.map(({ yPt }) => yPt));
}

/** Keeps the declared gap to everything that ends above the element and overlaps it from side to side. */
function float(slot: Slot, downward: readonly Slot[]): void {
  const { xPt, yPt, widthPt } = slot.element;
  for (const other of downward) {
    const above = other.element;
    const isAbove =
      other !== slot &&
      bottomOf(above) <= yPt &&
      above.xPt < xPt + widthPt &&
      xPt < above.xPt + above.widthPt;
    if (isAbove) slot.yPt = Math.max(slot.yPt, bottomOf(other) + yPt - bottomOf(above));
  }
}

/** Returns the height that was removed. */
function removeBlankLines(downward: readonly Slot[]): number {
  let removedPt = 0;
  for (const blank of downward) {
    if (blank.isPrinted || !blank.element.removesLineWhenBlank) continue;
    const [topPt, bottomPt] = [blank.yPt, bottomOf(blank)];
    if (downward.some((other) => other.isPrinted && other.yPt < bottomPt && topPt < bottomOf(other)))
      continue;
    const lifted = (yPt: number): number => (yPt <= topPt ? yPt : Math.max(yPt - (bottomPt - topPt), topPt));
    for (const slot of downward)
      [slot.yPt, slot.heightPt] = [lifted(slot.yPt), lifted(bottomOf(slot)) - lifted(slot.yPt)];
    removedPt += bottomPt - topPt;
  }
  return removedPt;
}
