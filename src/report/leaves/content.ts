// What the fill engine needs to know of an element that holds no others: a text, an image, a shape.
import type { Bounds } from "../../drawing/bounds.js";
import type { PrintedElement } from "../../drawing/printed.js";

/** An element that has its value, but not yet its height or its place. */
export interface Content {
  /** Empty text or no picture, for removeLineWhenBlank. */
  readonly isBlank: boolean;
  /** Identical from one record to the next if the value repeats. */
  readonly identity?: unknown;
  /** Called only where the declared height fits. Undefined asks to be moved, whole, to the next column. */
  fit(room: Room): Fitted | undefined;
}

export interface Room {
  /** From the element's top to the end of the column. */
  readonly availablePt: number;
  /** False in a band of fixed height and for a delayed element, where what does not fit is cut. */
  readonly canGrow: boolean;
  /** It was moved here already, so it may not ask again. */
  readonly isLastChance: boolean;
}

export interface Fitted {
  /** At least the declared height, and at most the available one. */
  readonly heightPt: number;
  /** What goes on in the next column. */
  readonly rest?: Content;
  /** `bounds` may be taller than it asked for. */
  readonly print: (bounds: Bounds) => PrintedElement;
}
