// Sheets along a route. Each takes as much of the line as fits, from where the one before left off.
//
// How much fits depends on the sheet's scale and projection, which follow its centre, which follows how much fits.
// So a sheet is placed in rounds, and kept only once its piece is measured to lie inside it.
import { boundsOfCoordinates } from "../../drawing/bounds.js";
import { chain, rotation, transformPoints, translation, type Point } from "../../drawing/matrix.js";
import { limitOn } from "../../limits.js";
import { errorAt, type Reading } from "../../schema-reading.js";
import { METRES_PER_POINT, RADIANS_PER_DEGREE } from "../../units.js";
import type { Warnings } from "../../warnings.js";
import type { Feature } from "../vector/feature.js";
import { geometryIn } from "../vector/reshaping.js";
import { createView, type View, type ViewFrame } from "../view.js";
import { asCentre, centreAt, NEGLIGIBLE_PT, onPaper } from "./on-paper.js";
import {
  beyondProjection,
  checkMargin,
  checkOverlap,
  NO_NEIGHBOURS,
  sheetFrameOf,
  tooManySheets,
} from "./page.js";
import type { AtlasPage, CentredSheet, Neighbours, Paging, Side } from "./page.js";
import { Route } from "./route.js";
import { TurnedBox, type Room } from "./turned-box.js";

export interface RoutePaging extends Paging {
  readonly marginPt: number;
  readonly isNorthUp: boolean;
  /** Stands at `alongRoute`. */
  readonly routeReading: Reading;
}

/** The piece of the route between two stations, and the sheet that shows it. */
interface Leg {
  readonly from: number;
  readonly to: number;
  readonly sheet: CentredSheet;
  /** Where the next leg is to start. */
  readonly handover: number;
}

/** Whole degrees, the least first. None passes a quarter turn, since labels turn with the map. */
const ROTATIONS_DEG = Array.from(
  { length: 180 },
  (_, index) => (index % 2 ? (index + 1) / 2 : -index / 2) + 0,
);
const STEPS_ALONG_SHEET = 64;
const POINTS_PER_BATCH = 128;
/** Halvings of a step, which find the end of a piece to a thousandth of a point. */
const HALVINGS = 14;
/** After these, the room shrinks more each round, so that a centre that goes back and forth comes to rest. */
const FREE_ROUNDS = 3;
const MOST_ROUNDS = 18;
const FIRST_SHRINKING = 2 ** -16;

export function routePages(
  features: readonly Feature[],
  frame: ViewFrame,
  paging: RoutePaging,
  warnings: Warnings,
): AtlasPage[] {
  checkOverlap(frame, paging);
  checkMargin(frame, paging.marginPt, paging.routeReading);
  const subject = linesOf(features, paging.routeReading, warnings);
  const stepM =
    (Math.max(frame.widthPt, frame.heightPt) * METRES_PER_POINT * paging.scaleDenominator) /
    STEPS_ALONG_SHEET;
  // Four sheets' length to a sheet leaves room for a line that winds.
  const route = Route.along(
    subject.geometry.lines,
    subject.crs,
    stepM,
    4 * STEPS_ALONG_SHEET * limitOn("sheets"),
  );
  if (!route) throw tooManySheets(paging, "route");
  const sheets = new RouteLayout(route, frame, paging).legs().map(({ sheet }) => sheet);
  return sheets.map((sheet, number) => ({
    sheet,
    number,
    name: String(number + 1),
    neighbours: neighboursOf(sheets, number),
    subject,
  }));
}

/** All lines as one feature, in their order. */
function linesOf(features: readonly Feature[], reading: Reading, warnings: Warnings): Feature {
  const first = features.find(({ geometry }) => geometry.lines.some((line) => line.length > 0));
  if (!first) throw errorAt(reading, "the route has no line", "Give a LineString or a MultiLineString");
  for (const [index, { geometry }] of features.entries()) {
    if (geometry.lines.length === 0)
      warnings.add(reading.placeOf(), `feature ${index} has no line, so no sheet follows it`, "no line");
  }
  const lines = features.flatMap((feature) => geometryIn(first.crs, feature).lines);
  return { ...first, geometry: { points: [], polygons: [], lines: lines.filter((line) => line.length > 0) } };
}

/** The sheets before and after, by the side that they lie on. Where that is the same, the one after has it. */
function neighboursOf(sheets: readonly CentredSheet[], number: number): Neighbours {
  const view = createView(sheets[number]!);
  const neighbours: Record<Side, number> = { ...NO_NEIGHBOURS };
  for (const other of [number - 1, number + 1]) {
    const sheet = sheets[other];
    if (!sheet) continue;
    const [x = NaN, y = NaN] = onPaper(view, Float64Array.from(sheet.extent.centre), sheet.crs);
    const [right, down] = [x / view.widthPt - 0.5, y / view.heightPt - 0.5];
    if (Math.abs(right) >= Math.abs(down)) neighbours[right > 0 ? "right" : "left"] = other;
    else if (Math.abs(down) > 0) neighbours[down > 0 ? "bottom" : "top"] = other;
  }
  return neighbours;
}

class RouteLayout {
  readonly #route: Route;
  /** Upright. A rotation only turns the paper, so all are tried on one view. */
  readonly #frame: ViewFrame;
  readonly #paging: RoutePaging;
  readonly #room: Room;

  constructor(route: Route, frame: ViewFrame, paging: RoutePaging) {
    this.#route = route;
    this.#frame = { ...sheetFrameOf(frame), rotationDeg: 0 };
    this.#paging = paging;
    const marginsPt = 2 * paging.marginPt;
    this.#room = { widthPt: frame.widthPt - marginsPt, heightPt: frame.heightPt - marginsPt };
  }

  legs(): Leg[] {
    const end = this.#route.lastStation;
    const legs = [this.#leg(0, end)];
    for (let last = legs[0]!; last.to < end; legs.push(last)) {
      if (legs.length === limitOn("sheets")) throw tooManySheets(this.#paging, "route");
      last = this.#leg(last.handover, end);
    }
    return [...legs.slice(0, -2), ...this.#evenedOut(legs.slice(-2))];
  }

  /** So that the last sheet is not left with a stub of the line. */
  #evenedOut(pair: readonly Leg[]): readonly Leg[] {
    const [first, second] = pair;
    if (!first || !second) return pair;
    const halfway = Math.ceil((first.from + second.to + Math.max(first.to - second.from, 0)) / 2);
    if (halfway >= first.to) return pair;
    const shorter = this.#leg(first.from, halfway);
    const longer = this.#leg(shorter.handover, second.to);
    return longer.to === second.to ? [shorter, longer] : pair;
  }

  /** `limit` is a whole station. */
  #leg(from: number, limit: number): Leg {
    const { crs } = this.#route;
    let view = this.#viewAt(asCentre(this.#route.pointAt(from), crs, this.#frame.crs));
    for (let round = 1; round <= MOST_ROUNDS; round++) {
      const share = round <= FREE_ROUNDS ? 1 : 1 - FIRST_SHRINKING * 2 ** (round - FREE_ROUNDS);
      const box = new TurnedBox(this.#paging.isNorthUp ? [0] : ROTATIONS_DEG, {
        widthPt: this.#room.widthPt * share + NEGLIGIBLE_PT / 2,
        heightPt: this.#room.heightPt * share + NEGLIGIBLE_PT / 2,
      });
      const to = this.#fill(box, view, from, limit);
      const centre = centreAt(view, box.middle);
      view = this.#viewAt(centre);
      const piece = onPaper(view, this.#route.between(from, to), crs);
      if ((round < FREE_ROUNDS && to < limit) || !this.#liesInside(piece, box.rotationDeg)) continue;
      const extent = { centre, scaleDenominator: this.#paging.scaleDenominator };
      const sheet = { ...this.#frame, rotationDeg: box.rotationDeg, extent };
      return { from, to, sheet, handover: this.#handover(piece, from, to) };
    }
    throw beyondProjection(this.#paging, view.crs);
  }

  #viewAt(centre: Point): View {
    return createView({
      ...this.#frame,
      extent: { centre, scaleDenominator: this.#paging.scaleDenominator },
    });
  }

  /** Adds the route to the box for as long as it fits, and gives the station that it got to. */
  #fill(box: TurnedBox, view: View, from: number, limit: number): number {
    for (let start = from; ;) {
      const end = Math.min(Math.floor(start) + POINTS_PER_BATCH, limit);
      const paper = onPaper(view, this.#route.between(start, end), this.#route.crs);
      for (let at = 0; at < paper.length; at += 2) {
        if (box.add(paper[at]!, paper[at + 1]!)) continue;
        if (at === 0) return start;
        const index = Math.floor(start) + at / 2;
        const before = Math.max(index - 1, start);
        if (this.#route.hasGapBefore(index)) return before;
        return before + (index - before) * addShareOfStep(box, paper.subarray(at - 2, at + 2));
      }
      if (end === limit) return limit;
      start = end;
    }
  }

  #liesInside(piece: Float64Array, rotationDeg: number): boolean {
    const { widthPt, heightPt } = this.#frame;
    const turn = chain(translation(-widthPt / 2, -heightPt / 2), rotation(rotationDeg * RADIANS_PER_DEGREE));
    const { minX, minY, maxX, maxY } = boundsOfCoordinates(transformPoints(turn, piece));
    return (
      Math.max(-minX, maxX) < this.#room.widthPt / 2 + NEGLIGIBLE_PT &&
      Math.max(-minY, maxY) < this.#room.heightPt / 2 + NEGLIGIBLE_PT
    );
  }

  /** Both sheets show a margin's length of line beyond the joint, so only the rest of the overlap is gone back. */
  #handover(piece: Float64Array, from: number, to: number): number {
    if (Number.isInteger(to) && this.#route.hasGapBefore(to + 1)) return to + 1;
    let restPt = this.#paging.overlapPt - 2 * this.#paging.marginPt;
    let station = to;
    for (let at = piece.length - 2; restPt > 0 && at > 0; at -= 2) {
      const index = Math.ceil(station);
      if (this.#route.hasGapBefore(index)) break;
      const stepPt = Math.hypot(piece[at]! - piece[at - 2]!, piece[at + 1]! - piece[at - 1]!);
      const before = Math.max(index - 1, from);
      station = restPt < stepPt ? station - ((station - before) * restPt) / stepPt : before;
      restPt -= stepPt;
    }
    return station;
  }
}

/** The step starts in the box and ends outside the room. Adds as much of it as fits, and gives that share. */
function addShareOfStep(box: TurnedBox, [x = NaN, y = NaN, endX = NaN, endY = NaN]: Float64Array): number {
  const pointAt = (share: number): Point => [x + (endX - x) * share, y + (endY - y) * share];
  let share = 0;
  for (let halving = 1; halving <= HALVINGS; halving++)
    if (box.hasRoomFor(...pointAt(share + 2 ** -halving))) share += 2 ** -halving;
  box.add(...pointAt(share));
  return share;
}
