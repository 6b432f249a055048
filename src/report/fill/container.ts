// The elements of a band or a frame on one occasion, laid out a piece at a time.
import { boundsAt, heightOf, type Bounds } from "../../drawing/bounds.js";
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
      slot.yPt = floatedTopPt(slot.element, pushers[index]!, this.slots);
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
    let neededPt = this.#firstPrinted ? 0 : this.#declaredPt;
    for (const slot of slots) {
      if (!slot.isPrinted) continue;
      // Each element keeps the gap that it had to the container's bottom.
      const gapPt = Math.max(0, this.#declaredPt - bottomOf(slot.element)) - this.#overhangPt(slot.element);
      neededPt = Math.max(neededPt, bottomOf(slot) + gapPt, this.#declaredPt);
    }
    const limitPt = availablePt + this.#topPt;
    this.isCut = this.overflows || neededPt > limitPt;
    this.#bottomPt = this.isCut ? limitPt : neededPt;
    if (!this.#plan.needsArranging) return;
    this.overflows ||= this.isCut && slots.some(({ isPrinted, element }) => isPrinted && element.position === "FixRelativeToBottom");
    moveToBottom(slots, this.#bottomPt - this.#declaredPt, this.overflows);
    this.#bottomPt -= removeBlankLines(slots, this.#topPt, this.#bottomPt);
    stretchWithGroups(slots, this.#plan.downward);
    moveToBottom(slots, this.#bottomPt - this.#declaredPt, this.overflows);
    stretchWithContainer(slots, this.#bottomPt - this.#declaredPt);
    if (this.isCut) this.#postponeStretchedPastEnd();
  }

  #postponeStretchedPastEnd(): void {
    for (const slot of this.slots) {
      if (!slot.isPrinted || !slot.element.stretch || bottomOf(slot) <= this.#bottomPt) continue;
      // A subreport's or a frame's page is made by now, and would be lost.
      if (slot instanceof SubreportSlot || slot instanceof FrameSlot) slot.heightPt = this.#bottomPt - slot.yPt;
      else [slot.isPrinted, this.overflows] = [false, true];
    }
  }

  /** Adds the piece to `printed`. `heightPt` is more than its own in a frame that has been stretched. */
  print(printed: PrintedElement[], xPt: number, yPt: number, heightPt = this.heightPt): void {
    const { slots } = this;
    if (this.#plan.needsArranging && heightPt > this.heightPt) {
      const growthPt = this.#topPt + heightPt - this.#declaredPt;
      moveToBottom(slots, growthPt, this.overflows);
      stretchWithContainer(slots, growthPt);
    }
    for (const slot of slots) {
      if (!slot.isPrinted) continue;
      const { element } = slot;
      slot.wasPrinted = true;
      const own = slot.print(
        boundsAt(xPt + element.xPt, yPt + slot.yPt - this.#topPt, element.widthPt, slot.heightPt),
      );
      if (own) printed.push(own);
    }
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

export class FrameSlot extends Slot<FrameElement> {
  readonly inner: Container;
  readonly #look: Look;
  readonly #paddingPt: number;
  #isCutAbove = false;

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
      if (this.isReprinted) opening.hasAdvanced = hasAdvanced;
    };
    this.#isCutAbove = inner.overflows;
    const measuring = inner.layOut(availablePt - this.#paddingPt, opening);
    return measuring ? measuring.then(settle) : settle();
  }

  print(bounds: Bounds): PrintedElement {
    const elements: PrintedElement[] = [];
    const { top, left } = this.#look.box.paddingPt;
    this.inner.print(elements, left, top, heightOf(bounds) - this.#paddingPt);
    return { ...this.#look, box: this.#box(), kind: "frame", bounds, elements };
  }

  #box(): Box {
    const { box } = this.#look;
    if (this.element.hasBordersAtCuts || !(this.#isCutAbove || this.continues)) return box;
    const top = (this.#isCutAbove ? NO_BOX : box).borders.top;
    const bottom = (this.continues ? NO_BOX : box).borders.bottom;
    return { ...box, borders: { ...box.borders, top, bottom } };
  }

  override restart(): void {
    this.inner.restart();
  }
}
