// Links, named destinations and the outline (ISO 32000-1, 12.3 and 12.5.6.5).
import { PDFHexString, type PDFRef } from "pdf-lib";
import type { PrintedPage } from "../../drawing/printed.js";
import type { Bookmark, Destination, LinkArea } from "../navigation.js";
import type { ObjectLiteral, PdfFile } from "./pdf-file.js";
import { writeLookupTree } from "./trees.js";

const PRINT_FLAG = 4;
/** Deeper bookmarks stand at this level, so that a stray number cannot make millions of blank entries. */
const DEEPEST_LEVEL = 32;

interface OutlineEntry {
  readonly ref: PDFRef;
  readonly bookmark?: Bookmark;
  readonly children: OutlineEntry[];
}

const byteString = (text: string): PDFHexString => PDFHexString.of(Buffer.from(text).toString("hex"));

export class PdfNavigation {
  readonly #file: PdfFile;
  readonly #pages: readonly PrintedPage[];
  readonly #pageRefs: readonly PDFRef[];

  constructor(file: PdfFile, pages: readonly PrintedPage[], pageRefs: readonly PDFRef[]) {
    this.#file = file;
    this.#pages = pages;
    this.#pageRefs = pageRefs;
  }

  writeLink({ bounds, target, tooltip }: LinkArea, pageIndex: number, structureKey?: number): PDFRef {
    const { heightPt } = this.#pages[pageIndex]!;
    return this.#file.addDictionary({
      Type: "Annot",
      Subtype: "Link",
      Rect: [bounds.minX, heightPt - bounds.maxY, bounds.maxX, heightPt - bounds.minY],
      Border: [0, 0, 0],
      F: PRINT_FLAG,
      Contents: tooltip ? PDFHexString.fromText(tooltip) : undefined,
      StructParent: structureKey,
      ...(typeof target === "string"
        ? { A: { S: "URI", URI: byteString(target) } }
        : { Dest: this.#view(target) }),
    });
  }

  writeNames(anchors: ReadonlyMap<string, Destination>): ObjectLiteral | undefined {
    if (anchors.size === 0) return undefined;
    const entries = [...anchors]
      .map(([name, at]) => [byteString(name), this.#file.addDictionary({ D: this.#view(at) })] as const)
      .sort(([a], [b]) => (a.asString() < b.asString() ? -1 : 1));
    return { Dests: writeLookupTree(this.#file, "Names", entries) };
  }

  writeOutline(bookmarks: readonly Bookmark[]): PDFRef | undefined {
    if (bookmarks.length === 0) return undefined;
    const root: OutlineEntry = { ref: this.#file.reserve(), children: [] };
    const open = [root];
    for (const bookmark of bookmarks) {
      const level = Math.min(bookmark.level, DEEPEST_LEVEL);
      open.length = Math.min(open.length, level);
      while (open.length <= level) {
        // A level that was skipped gets a blank entry, which leads to the same place.
        const name = open.length === level ? bookmark.name : "";
        const entry = { ref: this.#file.reserve(), bookmark: { ...bookmark, name }, children: [] };
        open.at(-1)!.children.push(entry);
        open.push(entry);
      }
    }
    this.#writeEntry(root, { Type: "Outlines" });
    return root.ref;
  }

  /** Entries start closed, which a negative count says. */
  #writeEntry({ ref, bookmark, children }: OutlineEntry, relatives: ObjectLiteral): void {
    children.forEach((child, index) =>
      this.#writeEntry(child, {
        Parent: ref,
        Prev: children[index - 1]?.ref,
        Next: children[index + 1]?.ref,
      }),
    );
    this.#file.addDictionary(
      {
        ...relatives,
        ...(bookmark && { Title: PDFHexString.fromText(bookmark.name), Dest: this.#view(bookmark) }),
        First: children[0]?.ref,
        Last: children.at(-1)?.ref,
        Count: (bookmark ? -children.length : children.length) || undefined,
      },
      ref,
    );
  }

  /** A zoom of 0 keeps the reader's own. */
  #view({ pageIndex, xPt, yPt }: Destination): (PDFRef | string | number)[] {
    return [this.#pageRefs[pageIndex]!, "XYZ", xPt, this.#pages[pageIndex]!.heightPt - yPt, 0];
  }
}
