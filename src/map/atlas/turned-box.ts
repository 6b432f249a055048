// The box around a growing set of points, kept at each rotation that a sheet may have.
import { inverse, rotation, transformPoint, type Point } from "../../drawing/matrix.js";
import { RADIANS_PER_DEGREE } from "../../units.js";

/** Each rotation has the least and greatest x and the least and greatest y. */
const LIMITS = 4;

export interface Room {
  readonly widthPt: number;
  readonly heightPt: number;
}

/** The rotation that counts is the one that lays the points along the room's longer side: the narrowest across it. */
export class TurnedBox {
  readonly #rotationsDeg: readonly number[];
  readonly #room: Room;
  readonly #cosines: Float64Array;
  readonly #sines: Float64Array;
  #limits: Float64Array;
  /** What the limits would be with one more point. */
  #tried: Float64Array;
  #best = 0;
  #bestTried = 0;

  /** Of two rotations that do equally well, the earlier is taken. */
  constructor(rotationsDeg: readonly number[], room: Room) {
    this.#rotationsDeg = rotationsDeg;
    this.#room = room;
    this.#cosines = Float64Array.from(rotationsDeg, (degrees) => Math.cos(degrees * RADIANS_PER_DEGREE));
    this.#sines = Float64Array.from(rotationsDeg, (degrees) => Math.sin(degrees * RADIANS_PER_DEGREE));
    this.#tried = new Float64Array(LIMITS * rotationsDeg.length);
    this.#limits = this.#tried.map((_, index) => (index % 2 === 0 ? Infinity : -Infinity));
  }

  get rotationDeg(): number {
    return this.#rotationsDeg[this.#best]!;
  }

  /** Where the points are given: before any rotation. */
  get middle(): Point {
    const [minX = 0, maxX = 0, minY = 0, maxY = 0] = this.#limits.subarray(LIMITS * this.#best);
    const back = inverse(rotation(this.rotationDeg * RADIANS_PER_DEGREE));
    return transformPoint(back, (minX + maxX) / 2, (minY + maxY) / 2);
  }

  /** Takes the point in, unless the box would then outgrow the room. */
  add(x: number, y: number): boolean {
    if (!this.hasRoomFor(x, y)) return false;
    [this.#limits, this.#tried, this.#best] = [this.#tried, this.#limits, this.#bestTried];
    return true;
  }

  hasRoomFor(x: number, y: number): boolean {
    const [limits, tried, cosines, sines] = [this.#limits, this.#tried, this.#cosines, this.#sines];
    const { widthPt, heightPt } = this.#room;
    const across = widthPt >= heightPt ? 2 : 0;
    let narrowest = Infinity;
    for (let turn = 0, at = 0; turn < cosines.length; turn++, at += LIMITS) {
      const turnedX = x * cosines[turn]! - y * sines[turn]!;
      const turnedY = x * sines[turn]! + y * cosines[turn]!;
      tried[at] = Math.min(limits[at]!, turnedX);
      tried[at + 1] = Math.max(limits[at + 1]!, turnedX);
      tried[at + 2] = Math.min(limits[at + 2]!, turnedY);
      tried[at + 3] = Math.max(limits[at + 3]!, turnedY);
      const breadth = tried[at + across + 1]! - tried[at + across]!;
      if (breadth < narrowest) {
        narrowest = breadth;
        this.#bestTried = turn;
      }
    }
    const at = LIMITS * this.#bestTried;
    return tried[at + 1]! - tried[at]! <= widthPt && tried[at + 3]! - tried[at + 2]! <= heightPt;
  }
}
