// The elements of a band or a frame on one occasion, laid out a piece at a time.
import { boundsAt, type Bounds } from "../../drawing/bounds.js";
import { NO_BOX } from "../../drawing/printed-marks.js";
import type { Box, PrintedElement } from "../../drawing/printed.js";
import { holds } from "../expression/interpreter.js";
import type { Look } from "../jrxml/leaves.js";
import type { Element, FrameElement } from "../jrxml/template.js";
import {
  bottomOf,
  floatedTopPt,
  moveToBottom,
  planOf,
  removeBlankLines,
  stretchWithContainer,
  stretchWithGroups,
  type Plan,
} from "./arrangement.js";
import { BreakSlot, DelayedSlot, LeafSlot } from "./leaf-slots.js";
import { AbsentSlot, Slot, type Occasion, type Opening } from "./slot.js";
import { SubreportSlot } from "./subreport-slot.js";

export class Container {
  readonly slots: readonly Slot[];
  /** Another piece must follow the present one. */
  overflows = false;
  /** The piece ends with the column. If it does not overflow, only empty space was cut off. */
  isCut = false;

  readonly #declaredPt: number;
  readonly #isBand: boolean;
  readonly #plan: Plan;
  #isContinued = false;
  #canOverflow = true;
  /** The present piece, in the coordinates in which the elements are declared. */
  #topPt = 0;
  #bottomPt = 0;
  #firstPrinted: Slot | undefined;

  constructor(
    elements: readonly Element[],
    declaredPt: number,
    occasion: Occasion,
    frame?: { watchesRepeats: boolean },
  ) {
    this.#declaredPt = declaredPt;
    this.#isBand = !frame;
    this.#plan = planOf(elements);
    this.slots = elements.map((element) => slotOf(element, occasion, frame?.watchesRepeats ?? false));
  }

  get heightPt(): number {
    return this.#bottomPt - this.#topPt;
  }

  /** Lays out the next piece. Waits only if it holds a subreport. */
  layOut(availablePt: number, opening: Opening): void | Promise<void> {
    this.#isContinued = this.overflows;
    this.#canOverflow = opening.canOverflow;
    this.overflows = false;
    this.#firstPrinted = undefined;
    this.#topPt = this.#isContinued ? this.#declaredPt : 0;
    return this.#measureFrom(0, availablePt, opening);
  }

  restart(): void {
    this.overflows = false;
    for (const slot of this.slots) {
      slot.wasPrinted = slot.continues = false;
      slot.restart();
    }
  }

  #measureFrom(start: number, availablePt: number, opening: Opening): void | Promise<void> {
    const { downward, pushers } = this.#plan;
    for (let rank = start; rank < downward.length; rank++) {
      const index = downward[rank]!;
      const slot = this.slots[index]!;
      slot.liftedPt = 0;
      slot.yPt = floatedTopPt(slot, pushers[index]!, this.slots);
      const measuring = this.#measure(slot, availablePt, opening);
      if (measuring) {
        return measuring.then(() => {
          this.#note(slot, opening);
          return this.#measureFrom(rank + 1, availablePt, opening);
        });
      }
      this.#note(slot, opening);
    }
    this.#arrange(availablePt);
  }

  #measure(slot: Slot, availablePt: number, opening: Opening): void | Promise<void> {
    const { element } = slot;
    const isFinished = slot.wasPrinted && !slot.continues;
    slot.heightPt = element.heightPt;
    slot.isPrinted = slot.continues = false;
    slot.isEmptyRest = isFinished && slot.isFollowing && !element.printsOnOverflow;
    if (slot.isEmptyRest) {
      slot.isPrinted = true;
      return;
    }
    if (slot instanceof AbsentSlot || (isFinished && !element.printsOnOverflow)) return;
    if (slot.repeats && this.#hidesRepeat(element, opening)) return;
    if (isFinished) {
      slot.isReprinted = true;
      slot.restart();
    }
    // A later piece starts at its first unfinished element, unless something is printed again above that.
    const skippedPt =
      this.#isContinued && !this.#plan.hasReprints ? (this.#firstPrinted ?? slot).element.yPt : 0;
    const roomPt = availablePt + skippedPt - slot.yPt + this.#overhangPt(element);
    if (element.heightPt <= roomPt) return slot.measure(roomPt, opening);
    slot.continues = element.kind !== "break";
  }

  /** JasperReports refuses an element that is declared past its band's bottom. Here it just reaches out. */
  #overhangPt(element: Element): number {
    return this.#isBand ? Math.max(0, bottomOf(element) - this.#declaredPt) : 0;
  }

  #hidesRepeat(element: Element, opening: Opening): boolean {
    const { hidesRepeats, printsOnOverflow } = element;
    const isTextField = element.kind === "text" && !element.isStatic;
    if (!hidesRepeats || (this.#isContinued && printsOnOverflow && !isTextField)) return false;
    const { exceptInFirstWholeBand, exceptAfterGroup } = hidesRepeats;
    if (exceptInFirstWholeBand && opening.isFirstWhole) return false;
    return exceptAfterGroup === undefined || !opening.isNewGroup(exceptAfterGroup);
  }

  #note(slot: Slot, opening: Opening): void {
    this.overflows ||= slot.continues;
    if (!slot.isPrinted) return;
    if (this.#isContinued && slot.isReprinted) this.#topPt = 0;
    else if (this.#isContinued && !this.#firstPrinted) this.#topPt = slot.element.yPt;
    this.#firstPrinted ??= slot;
    opening.isColumnEmpty = opening.isPageEmpty = false;
  }

  #arrange(availablePt: number): void {
    const { slots } = this;
    const limitPt = availablePt + this.#topPt;
    this.#endBy(limitPt, 0);
    if (!this.#plan.needsArranging) return;
    moveToBottom(slots, this.#declaredPt, this.#bottomPt, this.overflows && this.#canOverflow);
    const removedPt = removeBlankLines(slots, this.#plan, this.#topPt, this.#bottomPt);
    this.#bottomPt -= removedPt;
    if (stretchWithGroups(slots, this.#plan) || this.overflows) this.#endBy(limitPt, removedPt);
    this.#fillOut(this.#bottomPt - this.#declaredPt);
  }

  #endBy(limitPt: number, removedPt: number): void {
    let neededPt = this.#declaredPt - removedPt;
    for (const slot of this.slots) {
      if (!slot.isPrinted) continue;
      // Each element keeps the gap that it had to the container's bottom.
      const gapPt = Math.max(0, this.#declaredPt - bottomOf(slot.element)) - this.#overhangPt(slot.element);
      neededPt = Math.max(neededPt, bottomOf(slot) + gapPt - (removedPt - slot.liftedPt));
    }
    this.isCut = this.overflows || neededPt > limitPt;
    this.overflows ||= this.isCut && this.slots.some(insistsOnEmptySpace);
    this.#bottomPt = this.overflows ? limitPt : Math.min(neededPt, limitPt);
  }

  /** Has the elements that follow the container's height do so. */
  #fillOut(growthPt: number): void {
    moveToBottom(this.slots, this.#declaredPt, this.#bottomPt, this.overflows && this.#canOverflow);
    stretchWithContainer(this.slots, this.#plan, growthPt);
    if (!this.isCut) return;
    for (const slot of this.slots) {
      if (!slot.isPrinted || bottomOf(slot) - this.#overhangPt(slot.element) <= this.#bottomPt) continue;
      // It has been stretched or pushed past the column's end. What is already laid out in it must not be lost.
      if (slot instanceof SubreportSlot || slot instanceof FrameSlot || slot.continues)
        slot.heightPt = Math.max(0, this.#bottomPt - slot.yPt);
      else {
        slot.isPrinted = false;
        this.overflows = true;
        // Where no piece follows, this has it reported as cut.
        slot.continues = !this.#canOverflow;
      }
    }
  }

  /** For a frame that has itself been stretched. */
  stretchTo(heightPt: number): void {
    this.#bottomPt = this.#topPt + heightPt;
    if (this.#plan.needsArranging) this.#fillOut(heightPt - this.#declaredPt);
  }

  /** Adds the piece to `printed`. */
  print(printed: PrintedElement[], xPt: number, yPt: number): void {
    const { slots } = this;
    for (const slot of slots) {
      if (!slot.isPrinted) continue;
      const { element } = slot;
      slot.wasPrinted = true;
      slot.isFollowing = this.overflows && element.followsSplitRow && this.#rowContinues(element);
      const bounds = boundsAt(
        xPt + element.xPt,
        yPt + slot.yPt - this.#topPt,
        element.widthPt,
        slot.heightPt,
      );
      const own = slot.isEmptyRest ? slot.printEmpty?.(bounds) : slot.print(bounds);
      if (own) printed.push(own);
    }
  }

  #rowContinues({ groupIds }: Element): boolean {
    return this.slots.some(({ continues, element }) => continues && element.groupIds[0] === groupIds[0]);
  }
}

function slotOf(element: Element, occasion: Occasion, isInWatchedFrame: boolean): Slot {
  if (!holds(element.printWhen, occasion.filling.scope)) return new AbsentSlot(element);
  const watchesRepeats = isInWatchedFrame || element.hidesRepeats !== undefined;
  if (element.kind === "frame") return new FrameSlot(element, occasion, watchesRepeats);
  if (element.kind === "subreport") return new SubreportSlot(element, occasion);
  if (element.kind === "break") return new BreakSlot(element);
  return element.evaluationTime === "Now"
    ? new LeafSlot(element, occasion, watchesRepeats)
    : new DelayedSlot(element, occasion);
}

/** Empty space at a container's end is given up rather than carried over, unless it holds one of these. */
function insistsOnEmptySpace(slot: Slot): boolean {
  const { element } = slot;
  if (slot instanceof AbsentSlot) return false;
  if (element.printsOnOverflow || element.position === "FixRelativeToBottom") return true;
  return element.kind === "subreport" && "expression" in element.call.source;
}

function rightEdgeOf(elements: readonly PrintedElement[]): number {
  let edgePt = 0;
  for (const element of elements) {
    const innerPt = element.kind === "frame" ? element.bounds.minX + rightEdgeOf(element.elements) : 0;
    edgePt = Math.max(edgePt, element.bounds.maxX, innerPt);
  }
  return edgePt;
}

export class FrameSlot extends Slot<FrameElement> {
  readonly inner: Container;
  readonly #look: Look;
  readonly #paddingPt: number;
  #isCutAbove = false;
  #measuredPt = 0;

  constructor(frame: FrameElement, occasion: Occasion, watchesRepeats: boolean) {
    super(frame);
    this.#look = frame.lookIn(occasion.filling.scope);
    const { top, bottom } = this.#look.box.paddingPt;
    this.#paddingPt = top + bottom;
    this.inner = new Container(frame.elements, frame.heightPt - this.#paddingPt, occasion, {
      watchesRepeats,
    });
    this.repeats = watchesRepeats && this.inner.slots.every(({ repeats }) => repeats);
  }

  measure(availablePt: number, opening: Opening): void | Promise<void> {
    const { inner, element } = this;
    const { hasAdvanced } = opening;
    const settle = (): void => {
      const leastPt = element.removesLineWhenBlank ? 0 : element.heightPt;
      this.isPrinted = true;
      this.continues = inner.overflows;
      this.heightPt = inner.overflows ? availablePt : Math.max(leastPt, inner.heightPt + this.#paddingPt);
      this.#measuredPt = this.heightPt;
      if (this.isReprinted) opening.hasAdvanced = hasAdvanced;
    };
    this.#isCutAbove = inner.overflows;
    const measuring = inner.layOut(availablePt - this.#paddingPt, opening);
    return measuring ? measuring.then(settle) : settle();
  }

  print(bounds: Bounds): PrintedElement {
    const elements: PrintedElement[] = [];
    const { top, right, left } = this.#look.box.paddingPt;
    if (this.heightPt > this.#measuredPt) this.inner.stretchTo(this.heightPt - this.#paddingPt);
    this.inner.print(elements, left, top);
    // It widens to hold what a subreport prints beyond its right edge.
    const maxX = Math.max(bounds.maxX, bounds.minX + rightEdgeOf(elements) + right);
    return { ...this.#look, box: this.#box(), kind: "frame", bounds: { ...bounds, maxX }, elements };
  }

  override printEmpty(bounds: Bounds): PrintedElement {
    return { ...this.#look, box: this.#box(), kind: "frame", bounds, elements: [] };
  }

  #box(): Box {
    const { box } = this.#look;
    const [isCutAbove, isCutBelow] = [
      this.#isCutAbove || this.isEmptyRest,
      this.continues || this.isFollowing,
    ];
    if (this.element.hasBordersAtCuts || !(isCutAbove || isCutBelow)) return box;
    const top = (isCutAbove ? NO_BOX : box).borders.top;
    const bottom = (isCutBelow ? NO_BOX : box).borders.bottom;
    return { ...box, borders: { ...box.borders, top, bottom } };
  }

  override restart(): void {
    this.inner.restart();
  }
}
