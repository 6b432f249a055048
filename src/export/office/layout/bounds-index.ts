import { overlaps, type Bounds } from "../../../drawing/bounds.js";
import { remembered } from "../../../remembered.js";

const STRIP_HEIGHT_PT = 16;

/** Finds what overlaps a box in a time that does not grow with the page, which may be a whole report long. */
export class BoundsIndex<Item extends { readonly bounds: Bounds }> {
  readonly #strips = new Map<number, { item: Item; order: number }[]>();
  #count = 0;

  add(item: Item): void {
    const entry = { item, order: this.#count++ };
    const { minY, maxY } = item.bounds;
    for (let strip = stripAt(minY); strip <= stripAt(maxY); strip++) {
      remembered(this.#strips, strip, () => []).push(entry);
    }
  }

  /** In the order in which they were added. */
  overlapping(bounds: Bounds): Item[] {
    const found = [];
    for (let strip = stripAt(bounds.minY); strip <= stripAt(bounds.maxY); strip++) {
      for (const entry of this.#strips.get(strip) ?? []) {
        const other = entry.item.bounds;
        const isFirstMeeting = strip === stripAt(Math.max(bounds.minY, other.minY));
        if (isFirstMeeting && overlaps(other, bounds)) found.push(entry);
      }
    }
    return found.sort((a, b) => a.order - b.order).map(({ item }) => item);
  }
}

const stripAt = (yPt: number): number => Math.floor(yPt / STRIP_HEIGHT_PT);
