import type { Point } from "../../drawing/matrix.js";
import type { Coordinates } from "../vector/feature.js";

/** A line on paper, with places along it given by their distance from its start. It runs on straight past its ends. */
export class Course {
  readonly lengthPt: number;
  readonly #xs: number[] = [];
  readonly #ys: number[] = [];
  readonly #distancesPt: number[] = [];

  constructor(line: Coordinates) {
    let lengthPt = 0;
    for (let index = 0; index < line.length; index += 2) {
      const [x, y] = [line[index]!, line[index + 1]!];
      const stepPt = index === 0 ? 0 : Math.hypot(x - this.#xs.at(-1)!, y - this.#ys.at(-1)!);
      // A vertex that is given twice has no direction.
      if (index > 0 && !(stepPt > 1e-6)) continue;
      this.#xs.push(x);
      this.#ys.push(y);
      this.#distancesPt.push((lengthPt += stepPt));
    }
    this.lengthPt = lengthPt;
  }

  pointAt(distancePt: number): Point {
    const start = this.#segmentAt(distancePt);
    const share =
      (distancePt - this.#distancesPt[start]!) / (this.#distancesPt[start + 1]! - this.#distancesPt[start]!);
    const [x, y] = [this.#xs[start]!, this.#ys[start]!];
    return [x + share * (this.#xs[start + 1]! - x), y + share * (this.#ys[start + 1]! - y)];
  }

  angleRadAt(distancePt: number): number {
    return this.#angleRadOf(this.#segmentAt(distancePt));
  }

  /** The direction of the straight line from one place to another. */
  chordAngleRad(fromPt: number, toPt: number): number {
    if (fromPt === toPt) return this.angleRadAt(fromPt);
    const [from, to] = [this.pointAt(fromPt), this.pointAt(toPt)];
    return Math.atan2(to[1] - from[1], to[0] - from[0]);
  }

  /** The most that the line turns within any `windowPt` of a stretch. */
  sharpestTurnRad(fromPt: number, toPt: number, windowPt: number): number {
    const last = this.#segmentAt(toPt);
    let sharpestRad = 0;
    let earliest = this.#segmentAt(fromPt);
    for (let segment = earliest + 1; segment <= last; segment++) {
      while (this.#distancesPt[segment]! - this.#distancesPt[earliest + 1]! > windowPt) earliest++;
      sharpestRad = Math.max(
        sharpestRad,
        this.#turnRad(earliest, segment),
        this.#turnRad(segment - 1, segment),
      );
    }
    return sharpestRad;
  }

  #turnRad(from: number, to: number): number {
    return Math.acos(Math.cos(this.#angleRadOf(to) - this.#angleRadOf(from)));
  }

  #angleRadOf(segment: number): number {
    return Math.atan2(
      this.#ys[segment + 1]! - this.#ys[segment]!,
      this.#xs[segment + 1]! - this.#xs[segment]!,
    );
  }

  #segmentAt(distancePt: number): number {
    let [low, high] = [0, this.#distancesPt.length - 2];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.#distancesPt[middle]! <= distancePt) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
