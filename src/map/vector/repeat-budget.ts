import { requestError } from "../../print-error.js";
import type { Stamp } from "./point-symbols.js";

/** In hatch lines. A mark costs about four of them in memory and time, and an icon twenty. */
const LAYER_BUDGET = 1_000_000;

/** Bounds what a layer's patterns and symbol chains may add, since a small size can ask for billions of copies. */
export class RepeatBudget {
  readonly #place: string;
  #spent = 0;

  constructor(place: string) {
    this.#place = place;
  }

  /** Call it before making the copies. With no stamp they are hatch lines. */
  spend(copies: number, stamp?: Stamp): void {
    this.#spent += copies * (!stamp ? 1 : stamp.stroke ? 4 : 20);
    if (this.#spent <= LAYER_BUDGET) return;
    throw requestError(
      this.#place,
      "the style's graphic fills and strokes repeat their symbols too often to print",
      "Give the symbols a larger Size, or the rule a MaxScaleDenominator",
    );
  }
}
