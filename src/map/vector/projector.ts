// Brings geometry from its own coordinate system onto the paper.
import {
  boundsOfCoordinates,
  grown,
  heightOf,
  overlaps,
  shifted,
  widthOf,
  type Bounds,
} from "../../drawing/bounds.js";
import { frameOf } from "../../drawing/marks.js";
import { translation, type Point } from "../../drawing/matrix.js";
import { transformCoordinates } from "../../drawing/path.js";
import { LON_LAT, type Crs } from "../../geodesy/crs.js";
import { shiftsOnto, xOfMeridian } from "../../geodesy/world-copies.js";
import { POINTS_PER_INCH } from "../../units.js";
import { footprintIn, liesFlat, surroundingsIn, toPaper, type Conversion } from "../footprint.js";
import type { View } from "../view.js";
import { symbolAnchors } from "./anchors.js";
import { joinedAcrossAntimeridian } from "./antimeridian.js";
import { clipLine, clipRing } from "./clipping.js";
import { mapCoordinates, type Coordinates, type Geometry } from "./feature.js";
import { geometryIn } from "./reshaping.js";
import { backToStart } from "./rings.js";

export interface PaperGeometry {
  /** Whole near the frame, and perhaps cut short far from it. */
  readonly geometry: Geometry;
  /** Of the uncut geometry, so that a symbol does not move with the frame. */
  symbolAnchors(): Point[];
}

export type Projector = (geometry: Geometry) => PaperGeometry;

/** `onLoss` hears of each part near the map that the sheet's projection cannot place. */
export function projectorFor(crs: Crs, view: View, onLoss: () => void): Projector {
  const { worldWidth } = crs;
  const isFlat = liesFlat(crs, view);
  const isAcross = showsAntimeridian(crs, view);
  let curved: CurvedProjector | undefined;
  return (given) => {
    let isJoined = false;
    const join = (part: Coordinates): Coordinates => {
      const joined = joinedAcrossAntimeridian(part, worldWidth!, isAcross);
      isJoined ||= joined !== part;
      return joined;
    };
    const whole = worldWidth ? mapCoordinates(given, join) : given;
    if (!isFlat || isJoined) return (curved ??= new CurvedProjector(crs, view, onLoss)).project(whole);
    const geometry = mapCoordinates(given, (part) => transformCoordinates(view.toPaper, part));
    return { geometry, symbolAnchors: () => symbolAnchors(geometry) };
  };
}

/** A sheet of most of the world does not count. */
function showsAntimeridian(crs: Crs, view: View): boolean {
  const { worldWidth } = crs;
  const visible = worldWidth && footprintIn(crs, view)?.bounds;
  if (!visible || widthOf(visible) > worldWidth / 2) return false;
  const x = xOfMeridian(crs, 180);
  return shiftsOnto({ minX: x, maxX: x }, grown(visible, -worldWidth * 1e-9), worldWidth).length > 0;
}

/** Room for strokes and symbols that reach into the frame from outside. */
const MARGIN_PT = 72;
const TOLERANCE_PX = 0.1;
/** The bend of a shorter segment is far under the tolerance, except within a few of its lengths of a pole. */
const LEAST_BENT_PT = 3;
/** The middle of a longer one may lie on its chord by chance, as that of an S does. */
const MOST_UNSPLIT_PT = 64;
const MOST_HALVINGS = 24;

/**
 * Geometry is first cut to the sheet's surroundings in its own system, since a projection tears or folds what
 * lies far off. Lines that are straight there then get the vertices that it takes to bend them.
 */
class CurvedProjector {
  readonly #crs: Crs;
  readonly #toPaper: Conversion;
  readonly #surroundings: Bounds | undefined;
  readonly #frame: Bounds;
  readonly #tolerancePt: number;
  readonly #onLoss: () => void;
  readonly #view: View;
  #fromDegrees?: CurvedProjector;
  /** A segment of the geometry in hand leaps from one edge of the world to the other. */
  #isTorn = false;

  constructor(crs: Crs, view: View, onLoss: () => void) {
    this.#crs = crs;
    this.#view = view;
    this.#toPaper = toPaper(crs, view);
    this.#surroundings = surroundingsIn(crs, view, MARGIN_PT);
    this.#frame = grown(frameOf(view), MARGIN_PT);
    this.#tolerancePt = (TOLERANCE_PX * POINTS_PER_INCH) / view.dpi;
    this.#onLoss = onLoss;
  }

  project(whole: Geometry): PaperGeometry {
    this.#isTorn = false;
    const geometry: Geometry = {
      points: whole.points.flatMap((point) => this.#placePoint(point)),
      lines: whole.lines.flatMap((line) =>
        this.#boxesOver(line).flatMap((box) => clipLine(line, box).flatMap((piece) => this.#bend(piece))),
      ),
      polygons: whole.polygons.flatMap((rings) => this.#placePolygon(rings)),
    };
    // Only a system that repeats can be cut where the sheet's world is, so this one goes by way of degrees.
    if (this.#isTorn && !this.#crs.worldWidth) {
      const inDegrees = geometryIn(LON_LAT, { geometry: whole, crs: this.#crs });
      return (this.#fromDegrees ??= new CurvedProjector(LON_LAT, this.#view, this.#onLoss)).project(
        inDegrees,
      );
    }
    const centroids = (): Coordinates[] =>
      symbolAnchors({ ...whole, points: [] }).flatMap((centroid) => this.#placePoint(centroid));
    return {
      geometry,
      symbolAnchors: () => [...geometry.points, ...centroids()].map((point): Point => [point[0]!, point[1]!]),
    };
  }

  /** The sheet's surroundings, in each copy of the world in which they meet the part. */
  #boxesOver(part: Coordinates, target = boundsOfCoordinates(part)): Bounds[] {
    const surroundings = this.#surroundings;
    if (!surroundings) return [];
    return shiftsOnto(surroundings, target, this.#crs.worldWidth).map((shift) =>
      shifted(surroundings, shift, 0),
    );
  }

  #placePoint(point: Coordinates): Coordinates[] {
    const spot = boundsOfCoordinates(point);
    // The surroundings stop just short of the poles, where a point may well stand.
    const isNear = this.#boxesOver(point, spot).some((box) =>
      overlaps(grown(box, heightOf(box) / 1000), spot),
    );
    return isNear ? this.#ifPlaced(this.#toPaper(Float64Array.from(point))) : [];
  }

  #placePolygon([outer = [], ...holes]: readonly Coordinates[]): Coordinates[][] {
    const place = (ring: Coordinates, box: Bounds): Coordinates[] => {
      const visible = clipRing(ring, box);
      return visible.length > 0 ? this.#bend(backToStart(visible)) : [];
    };
    const outers = this.#boxesOver(outer).flatMap((box) => place(outer, box));
    const inners = holes.flatMap((hole) => this.#boxesOver(hole).flatMap((box) => place(hole, box)));
    // Rings are filled even-odd, so it does not matter which piece of the outer ring a hole goes with.
    return outers.map((ring, index) => (index === 0 ? [ring, ...inners] : [ring]));
  }

  #bend(line: Coordinates): Coordinates[] {
    const own = this.#inSurroundings(line);
    const ends = this.#toPaper(own);
    const bent = [ends[0]!, ends[1]!];
    for (let index = 2; index < ends.length; index += 2) {
      const lengthPt =
        Math.abs(ends[index]! - ends[index - 2]!) + Math.abs(ends[index + 1]! - ends[index - 1]!);
      // Ends that meet on paper may be a world apart, as those of a parallel around a pole.
      if (lengthPt > LEAST_BENT_PT || this.#isFarRound(own[index - 2]!, own[index]!))
        this.#addBetween(own.subarray(index - 2, index + 2), ends.subarray(index - 2, index + 2), bent, 0);
      bent.push(ends[index]!, ends[index + 1]!);
    }
    return this.#ifPlaced(bent);
  }

  /** A piece that was cut in another copy of the world moves as one, so that its edges keep their sides. */
  #inSurroundings(line: Coordinates): Float64Array {
    const { worldWidth } = this.#crs;
    if (!worldWidth) return Float64Array.from(line);
    const [{ minX, maxX }, box] = [boundsOfCoordinates(line), this.#surroundings!];
    const copies = Math.trunc(((box.minX + box.maxX - minX - maxX) / worldWidth) * (1 - 1e-9));
    const shift = Math.sign(copies) * Math.ceil(Math.abs(copies) / 2) * worldWidth;
    return Float64Array.from(shift === 0 ? line : transformCoordinates(translation(shift, 0), line));
  }

  #isFarRound(x1: number, x2: number): boolean {
    return Math.abs(x2 - x1) > (this.#crs.worldWidth ?? Infinity) / 8;
  }

  /** Adds the points that one segment needs between its ends. Each argument is x1, y1, x2, y2. */
  #addBetween(own: Float64Array, onPaper: Float64Array, into: number[], halvings: number): void {
    const [x1 = 0, y1 = 0, x2 = 0, y2 = 0] = onPaper;
    const middle = Float64Array.of((own[0]! + own[2]!) / 2, (own[1]! + own[3]!) / 2);
    const [x = NaN, y = NaN] = this.#toPaper(middle);
    const lengthPt = Math.hypot(x2 - x1, y2 - y1);
    const offChordPt = Math.abs((x - x1) * (y2 - y1) - (y - y1) * (x2 - x1)) / lengthPt;
    const isNear = overlaps(grown(boundsOfCoordinates([x1, y1, x, y, x2, y2]), lengthPt), this.#frame);
    const isBent = isNear && (offChordPt > this.#tolerancePt || lengthPt > MOST_UNSPLIT_PT);
    this.#isTorn ||= isBent && halvings === MOST_HALVINGS;
    if (halvings === MOST_HALVINGS || !(isBent || this.#isFarRound(own[0]!, own[2]!))) return;
    this.#addBetween(
      Float64Array.of(own[0]!, own[1]!, ...middle),
      Float64Array.of(x1, y1, x, y),
      into,
      halvings + 1,
    );
    into.push(x, y);
    this.#addBetween(
      Float64Array.of(...middle, own[2]!, own[3]!),
      Float64Array.of(x, y, x2, y2),
      into,
      halvings + 1,
    );
  }

  #ifPlaced(part: Float64Array | number[]): Coordinates[] {
    if (part.every(Number.isFinite)) return [part];
    this.#onLoss();
    return [];
  }
}
