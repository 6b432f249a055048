// The room that labels have taken, in a grid of cells so that a test costs the same however many there are.
import {
  boundsOfCoordinates,
  grown,
  heightOf,
  overlaps,
  union,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { rotation, type Matrix } from "../../drawing/matrix.js";
import { transformCoordinates } from "../../drawing/path.js";
import type { Quad } from "./spot.js";

const SMALLEST_CELL_PT = 32;
const MOST_CELLS_PER_SIDE = 512;

export interface Cover {
  /** In the axes of the map before it is turned, where MapFish Print compares labels. */
  readonly box: Bounds;
  readonly quads: readonly Quad[];
}

/** Labels are compared by the upright boxes around them, or by what they really cover. */
export type Closeness = "boxes" | "shapes";

export class Occupancy {
  readonly #toMapAxes?: Matrix;
  readonly #extent: Bounds;
  readonly #cellPt: number;
  readonly #cells = new Map<number, Cover[]>();

  constructor(frame: Bounds, rotationRad: number) {
    this.#toMapAxes = rotationRad === 0 ? undefined : rotation(-rotationRad);
    const { minX, minY, maxX, maxY } = frame;
    this.#extent = this.coverOf([[minX, minY, maxX, minY, maxX, maxY, minX, maxY]]).box;
    this.#cellPt = Math.max(
      SMALLEST_CELL_PT,
      Math.max(widthOf(this.#extent), heightOf(this.#extent)) / MOST_CELLS_PER_SIDE,
    );
  }

  coverOf(quads: readonly Quad[]): Cover {
    const toMapAxes = this.#toMapAxes;
    const boxes = quads.map((quad) =>
      boundsOfCoordinates(toMapAxes ? transformCoordinates(toMapAxes, quad) : quad),
    );
    return { box: boxes.reduce(union), quads };
  }

  isFree({ box, quads }: Cover, clearancePt: number, closeness: Closeness): boolean {
    const needed = grown(box, clearancePt);
    const collides = (other: Cover): boolean =>
      overlaps(needed, other.box) &&
      (closeness === "boxes" ||
        quads.some((own) =>
          other.quads.some((its) => !isClearOf(own, its, clearancePt) && !isClearOf(its, own, clearancePt)),
        ));
    return !this.#someCell(needed, (cell) => this.#cells.get(cell)?.some(collides) ?? false);
  }

  take(cover: Cover): void {
    this.#someCell(cover.box, (cell) => {
      if (!this.#cells.get(cell)?.push(cover)) this.#cells.set(cell, [cover]);
      return false;
    });
  }

  /** What lies beyond the map counts as in the cells at its edge. */
  #someCell({ minX, minY, maxX, maxY }: Bounds, isIt: (cell: number) => boolean): boolean {
    const extent = this.#extent;
    const step = (value: number, least: number, most: number): number =>
      Math.floor((Math.min(Math.max(value, least), most) - least) / this.#cellPt);
    const [left, right] = [step(minX, extent.minX, extent.maxX), step(maxX, extent.minX, extent.maxX)];
    const bottom = step(maxY, extent.minY, extent.maxY);
    for (let row = step(minY, extent.minY, extent.maxY); row <= bottom; row++) {
      for (let column = left; column <= right; column++)
        if (isIt(row * (MOST_CELLS_PER_SIDE + 1) + column)) return true;
    }
    return false;
  }
}

/** Whether the other rectangle lies wholly beyond one side of this one. */
function isClearOf(own: Quad, other: Quad, clearancePt: number): boolean {
  const [x, y] = [own[0]!, own[1]!];
  // The sides from the first corner to the second and to the last.
  for (let corner = 2; corner < 8; corner += 4) {
    const [dx, dy] = [own[corner]! - x, own[corner + 1]! - y];
    const lengthPt = Math.sqrt(dx * dx + dy * dy);
    let [least, most] = [Infinity, -Infinity];
    for (let index = 0; index < 8; index += 2) {
      const alongPt = ((other[index]! - x) * dx + (other[index + 1]! - y) * dy) / lengthPt;
      least = Math.min(least, alongPt);
      most = Math.max(most, alongPt);
    }
    if (least >= lengthPt + clearancePt || most <= -clearancePt) return true;
  }
  return false;
}
