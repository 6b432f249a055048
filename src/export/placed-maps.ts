// The maps on a page, and where they have come to lie.
import {
  heightOf,
  intersection,
  isEmpty,
  shifted,
  transformBounds,
  widthOf,
  type Bounds,
} from "../drawing/bounds.js";
import type { Georeference, NamedSystem } from "../drawing/georeference.js";
import { frameOf, placed, type Mark } from "../drawing/marks.js";
import { chain, IDENTITY, inverse, scaling, translation, type Matrix } from "../drawing/matrix.js";
import { inset } from "../drawing/printed-marks.js";
import type { PrintedPage } from "../drawing/printed.js";
import { POINTS_PER_INCH } from "../units.js";
import { forEachElement } from "./navigation.js";
import type { Printout } from "./printout.js";

export interface PlacedMap {
  readonly georeference: Georeference;
  readonly toPage: Matrix;
  /** The part of the page on which it shows. */
  readonly visible: Bounds;
}

export interface PictureGeoreference {
  readonly system: NamedSystem;
  /** From pixels, counted from the picture's top left corner. */
  readonly toSystem: Matrix;
}

/** In painting order. */
export function mapsOn(page: PrintedPage): PlacedMap[] {
  const maps: PlacedMap[] = [];
  const search = (mark: Mark, toOuterPage: Matrix, box: Bounds): void => {
    if (mark.kind !== "group") return;
    const { georeference, transform = IDENTITY } = mark;
    const toPage = chain(transform, toOuterPage);
    if (!georeference) return mark.marks.forEach((inner) => search(inner, toPage, box));
    const visible = intersection(transformBounds(toPage, georeference.frame), box);
    if (!isEmpty(visible)) maps.push({ georeference, toPage, visible });
  };
  // The page's own marks would set all its text once more.
  forEachElement(page.elements, ({ element, originXPt, originYPt }) => {
    if (element.kind !== "image" || !element.picture) return;
    const box = shifted(inset(element.bounds, element.box.paddingPt), originXPt, originYPt);
    const { drawing, bounds } = element.picture;
    search(placed(drawing, bounds), translation(originXPt, originYPt), intersection(box, frameOf(page)));
  });
  return maps;
}

/** The largest that is no overview, else the largest. */
export function mainMapOf(maps: readonly PlacedMap[]): PlacedMap | undefined {
  const area = ({ visible }: PlacedMap): number => widthOf(visible) * heightOf(visible);
  const rank = ({ georeference }: PlacedMap): number => Number(georeference.isOverview);
  return maps.toSorted((a, b) => rank(a) - rank(b) || area(b) - area(a))[0];
}

/** By its main map. A picture of several pages has none, since no one matrix holds for them all. */
export function pictureGeoreferenceOf({ pages, bareMap, dpi }: Printout): PictureGeoreference | undefined {
  const page = pages.length === 1 ? pages[0] : undefined;
  const map = page && mainMapOf(mapsOn(page));
  if (!map) return undefined;
  const toPixels = bareMap
    ? scaling(bareMap.widthPx / page.widthPt, bareMap.heightPx / page.heightPt)
    : scaling(dpi / POINTS_PER_INCH);
  const { system, toSystem } = map.georeference;
  return { system, toSystem: chain(inverse(chain(map.toPage, toPixels)), toSystem) };
}
