// A document's anchors, bookmarks and links, with their places on the page.
import { shifted, type Bounds } from "../drawing/bounds.js";
import type { Link, PrintedElement } from "../drawing/printed.js";
import { quote } from "../quoting.js";
import type { Warnings } from "../warnings.js";
import { safeUrl } from "./links.js";
import type { Printout } from "./printout.js";

/** An element, and the point of the page that its bounds are measured from. */
export interface PlacedElement {
  readonly element: PrintedElement;
  readonly originXPt: number;
  readonly originYPt: number;
}

export interface Destination {
  readonly pageIndex: number;
  readonly xPt: number;
  readonly yPt: number;
  /** None for the top of a page. */
  readonly name?: string;
}

export interface Bookmark extends Destination {
  readonly name: string;
  readonly level: number;
}

export interface LinkArea {
  readonly bounds: Bounds;
  readonly target: string | Destination;
  readonly tooltip?: string;
}

/** In painting order, a frame before what it holds. */
export function forEachElement(
  elements: readonly PrintedElement[],
  visit: (placed: PlacedElement) => void,
  originXPt = 0,
  originYPt = 0,
): void {
  for (const element of elements) {
    visit({ element, originXPt, originYPt });
    if (element.kind === "frame")
      forEachElement(
        element.elements,
        visit,
        originXPt + element.bounds.minX,
        originYPt + element.bounds.minY,
      );
  }
}

export class Navigation {
  /** Of several with one name, the first counts. */
  readonly anchors = new Map<string, Destination>();
  readonly bookmarks: Bookmark[] = [];
  readonly #pageCount: number;
  readonly #warnings: Warnings;
  readonly #relink: (link: Link) => Link;

  constructor({ pages, warnings, relink = (link) => link }: Printout) {
    this.#relink = relink;
    this.#pageCount = pages.length;
    this.#warnings = warnings;
    pages.forEach(({ elements }, pageIndex) =>
      forEachElement(elements, ({ element: { anchor, bounds }, originXPt, originYPt }) => {
        if (!anchor) return;
        const { name, bookmarkLevel: level } = anchor;
        const destination = { pageIndex, xPt: originXPt + bounds.minX, yPt: originYPt + bounds.minY, name };
        if (name && !this.anchors.has(name)) this.anchors.set(name, destination);
        if (level >= 1) this.bookmarks.push({ ...destination, level });
      }),
    );
  }

  /** The element's own link, and then those of its spans, which lie on top of it. */
  linksOf({ element, originXPt, originYPt }: PlacedElement): LinkArea[] {
    const ofSpans = (element.kind === "text" && element.linkAreas?.()) || [];
    if (!element.link && ofSpans.length === 0) return [];
    const areas = element.link ? [{ bounds: element.bounds, link: element.link }, ...ofSpans] : ofSpans;
    return areas.flatMap(({ bounds, link }) => {
      const target = this.#targetOf(this.#relink(link), element.place);
      return target ? [{ bounds: shifted(bounds, originXPt, originYPt), target, tooltip: link.tooltip }] : [];
    });
  }

  linksAmong(elements: readonly PrintedElement[]): LinkArea[] {
    const links: LinkArea[] = [];
    forEachElement(elements, (placed) => links.push(...this.linksOf(placed)));
    return links;
  }

  #targetOf(link: Link, place: string): string | Destination | undefined {
    const { url, anchor, page } = link;
    if (url !== undefined) return safeUrl(link, this.#warnings, place);
    if (anchor === undefined && page === undefined) return undefined;
    if (anchor !== undefined && this.anchors.has(anchor)) return this.anchors.get(anchor);
    if (page !== undefined && page >= 1 && page <= this.#pageCount)
      return { pageIndex: Math.trunc(page) - 1, xPt: 0, yPt: 0 };
    const missing = anchor === undefined ? `page ${page}` : `anchor ${quote(anchor)}`;
    this.#warnings.add(place, `a link is left out, since the document has no ${missing}`, "dead link");
    return undefined;
  }
}
