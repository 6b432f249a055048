// Where links lead, and the bookmarks that they need.
import type { Link, PrintedElement, PrintedPage } from "../../drawing/printed.js";
import { quote } from "../../quoting.js";
import { remembered } from "../../remembered.js";
import type { Warnings } from "../../warnings.js";
import { safeUrl } from "../links.js";
import { isEditableText, visitElements } from "./layout/pieces.js";

/** It has either a `url` or a `bookmark`. */
export interface Target {
  readonly url?: string;
  readonly bookmark?: string;
  readonly tooltip?: string;
}

export interface Bookmark {
  readonly name: string;
  readonly id: number;
  readonly xPt: number;
  readonly yPt: number;
  readonly element?: PrintedElement;
}

/** Word takes 40 characters. This leaves room for a prefix and a number. */
const LONGEST_STEM = 28;
const LONGEST_TOOLTIP = 255;

export class Targets {
  readonly #warnings: Warnings;
  readonly #byAnchor = new Map<string, Bookmark>();
  readonly #byElement = new Map<PrintedElement, Bookmark>();
  readonly #byPage = new Map<number, Bookmark[]>();
  readonly #pageStarts = new Map<number, Bookmark>();
  readonly #takenNames = new Set<string>();

  constructor(pages: readonly PrintedPage[], warnings: Warnings) {
    this.#warnings = warnings;
    const markPage = (link: Link | undefined): void => {
      const number = link?.url === undefined ? link?.page : undefined;
      if (number === undefined || !pages[number - 1]) return;
      remembered(this.#pageStarts, number, () => this.#add(`page_${number}`, number, { xPt: 0, yPt: 0 }));
    };
    for (const [index, page] of pages.entries()) {
      visitElements(page, ({ element, bounds }) => {
        markPage(element.link);
        if (element.kind === "text") for (const { style } of element.spans) markPage(style.link);
        const name = element.anchor?.name;
        if (!name || this.#byAnchor.has(name)) return;
        const bookmark = this.#add(name, index + 1, { xPt: bounds.minX, yPt: bounds.minY, element });
        this.#byAnchor.set(name, bookmark);
        this.#byElement.set(element, bookmark);
      });
    }
  }

  bookmarksOn(pageNumber: number | undefined): readonly Bookmark[] {
    return (pageNumber !== undefined && this.#byPage.get(pageNumber)) || [];
  }

  /** Those of a page that no text holds, and that so stand at its top. */
  looseBookmarksOn(pageNumber: number | undefined): Bookmark[] {
    return this.bookmarksOn(pageNumber).filter(({ element }) => !element || !isEditableText(element));
  }

  bookmarkOf(element: PrintedElement): Bookmark | undefined {
    return this.#byElement.get(element);
  }

  /** Undefined, with a warning, for a link that is unsafe or leads nowhere. */
  of(link: Link | undefined, place: string): Target | undefined {
    if (!link) return undefined;
    const tooltip = link.tooltip?.slice(0, LONGEST_TOOLTIP);
    if (link.url !== undefined) {
      const url = safeUrl(link, this.#warnings, place);
      return url ? { url, tooltip } : undefined;
    }
    if (link.anchor === undefined && link.page === undefined) return undefined;
    const bookmark =
      link.anchor === undefined ? this.#pageStarts.get(link.page!) : this.#byAnchor.get(link.anchor);
    if (bookmark) return { bookmark: bookmark.name, tooltip };
    const goal = link.anchor === undefined ? `page ${link.page}` : `the anchor ${quote(link.anchor)}`;
    this.#warnings.add(place, `a link is left out, since the print does not have ${goal}`, "dead link");
    return undefined;
  }

  /** Names suit both Word and Excel: the prefix keeps one such as "A1" from being a cell's address. */
  #add(wanted: string, pageNumber: number, at: Omit<Bookmark, "name" | "id">): Bookmark {
    const id = this.#takenNames.size;
    let name = `to_${wanted.replace(/\W/g, "_").slice(0, LONGEST_STEM)}`;
    while (this.#takenNames.has(name.toLowerCase())) name += `_${id}`;
    this.#takenNames.add(name.toLowerCase());
    const bookmark = { ...at, name, id };
    remembered(this.#byPage, pageNumber, () => []).push(bookmark);
    return bookmark;
  }
}
