// The slots of elements that hold no others.
import type { Bounds } from "../../drawing/bounds.js";
import type { PrintedElement } from "../../drawing/printed.js";
import type { Leaf } from "../jrxml/leaves.js";
import type { BreakElement } from "../jrxml/template.js";
import type { Content, Fitted } from "../leaves/content.js";
import { evaluateLeaf } from "../leaves/evaluate-leaf.js";
import { Slot, type Occasion, type Opening } from "./slot.js";

export class LeafSlot extends Slot<Leaf> {
  #whole!: Content;
  #unprinted!: Content;
  #fitted: Fitted | undefined;
  #hasMoved = false;

  constructor(leaf: Leaf, occasion: Occasion, watchesRepeats: boolean) {
    super(leaf);
    const content = evaluateLeaf(leaf, occasion.filling);
    if (content instanceof Promise)
      occasion.loading.push(content.then((loaded) => this.#take(loaded, occasion, watchesRepeats)));
    else this.#take(content, occasion, watchesRepeats);
  }

  #take(content: Content, { run: { lastValues }, undo }: Occasion, watchesRepeats: boolean): void {
    this.#whole = this.#unprinted = content;
    if (!watchesRepeats) return;
    const { element } = this;
    const last = lastValues.get(element);
    const isConstant = element.kind === "text" ? element.isStatic : content.identity === undefined;
    this.repeats = isConstant || last === content.identity;
    lastValues.set(element, content.identity);
    undo.push(() => lastValues.set(element, last));
  }

  measure(availablePt: number, opening: Opening): void {
    if (this.#unprinted.isBlank && this.element.removesLineWhenBlank) return;
    const { canOverflow } = opening;
    const isLastChance = this.#hasMoved || !canOverflow;
    let fitted = this.#unprinted.fit({ availablePt, canGrow: true, isLastChance });
    // In a footer a text may grow into the band's spare room, but takes only as much as its lines need.
    if (fitted?.rest && !canOverflow)
      fitted = this.#unprinted.fit({ availablePt, canGrow: false, isLastChance });
    this.#fitted = fitted;
    this.#hasMoved = !fitted;
    this.isPrinted = fitted !== undefined;
    this.continues = !fitted || fitted.rest !== undefined;
    this.heightPt = fitted?.heightPt ?? this.heightPt;
    if (fitted && !this.isReprinted) opening.hasAdvanced = true;
  }

  print(bounds: Bounds): PrintedElement {
    const fitted = this.#fitted!;
    if (fitted.rest) this.#unprinted = fitted.rest;
    return fitted.print(bounds);
  }

  override printEmpty(bounds: Bounds): PrintedElement {
    const whole = this.#fitted!.print(bounds);
    const { place, key, background, box } = whole;
    // Without its properties, which would have an export write its value again.
    const empty = { bounds, place, key, background, box, properties: new Map<string, string>() };
    return whole.kind === "text"
      ? { ...empty, kind: "text", style: whole.style, spans: [], lines: () => [], marks: () => [] }
      : { ...empty, kind: "frame", elements: [] };
  }

  override restart(): void {
    this.#unprinted = this.#whole;
  }
}

/** It keeps its declared size, since its value is not yet known. */
export class DelayedSlot extends Slot<Leaf> {
  readonly #occasion: Occasion;

  constructor(leaf: Leaf, occasion: Occasion) {
    super(leaf);
    this.#occasion = occasion;
  }

  measure(_availablePt: number, opening: Opening): void {
    this.isPrinted = true;
    if (!this.isReprinted) opening.hasAdvanced = true;
  }

  print(bounds: Bounds): PrintedElement {
    return this.#occasion.run.delayed.reserve(this.element, bounds, this.#occasion);
  }
}

/** Takes up the rest of the column, which pushes on whatever is below. */
export class BreakSlot extends Slot<BreakElement> {
  measure(availablePt: number, opening: Opening): void {
    const { endsPage } = this.element;
    this.isPrinted = true;
    opening.hasAdvanced = true;
    if (availablePt === Infinity || (endsPage ? opening.isPageEmpty : opening.isColumnEmpty)) return;
    this.heightPt = availablePt;
    opening.endsPage ||= endsPage;
  }

  print(): undefined {
    return undefined;
  }
}
