// The tags of a tagged PDF (ISO 32000-1, 14.7 and 14.8), each written as soon as it ends.
import { PDFHexString, type PDFRef } from "pdf-lib";
import type { PrintedElement } from "../../drawing/printed.js";
import { exportProperty } from "../export-properties.js";
import type { PdfFile } from "./pdf-file.js";
import { writeLookupTree } from "./trees.js";

/** Outermost first. An element's property `pdf.tag.<name>` is `start`, `end` or `full`. */
const CONTAINERS = ["Table", "TR", "TH", "TD", "L", "LI", "H1", "H2", "H3", "H4", "H5", "H6"];

interface OpenTag {
  readonly type: string;
  readonly ref: PDFRef;
  readonly kids: PDFRef[];
}

export class Structure {
  readonly #file: PdfFile;
  readonly #rootRef: PDFRef;
  readonly #pageRefs: readonly PDFRef[];
  /** The document, a part for the page, and the containers that the template has started. */
  readonly #open: OpenTag[] = [];
  readonly #parents: [number, PDFRef][] = [];
  #pageIndex = 0;
  #tagsOnPage: PDFRef[] = [];
  /** Pages have the keys below their count, and links those that follow. */
  #nextKey: number;

  constructor(file: PdfFile, pageRefs: readonly PDFRef[]) {
    this.#file = file;
    this.#pageRefs = pageRefs;
    this.#rootRef = file.reserve();
    this.#nextKey = pageRefs.length;
    this.#start("Document");
  }

  enter(element: PrintedElement): void {
    if (this.#open.length === 1) this.#start("Part");
    for (const type of containersOf(element, "start")) this.#start(type);
  }

  leave(element: PrintedElement): void {
    for (const type of containersOf(element, "end").reverse()) {
      const depth = this.#open.findLastIndex((tag) => tag.type === type);
      if (depth >= 0) this.#endFrom(depth);
    }
  }

  /** Tags a text or a picture, and gives the operator that begins its content. */
  tagContent({ kind, link, key }: PrintedElement): string {
    const type = kind === "image" ? "Figure" : /^H\d/.test(this.#open.at(-1)!.type) ? "Span" : "P";
    const Alt = kind === "image" ? PDFHexString.fromText(link?.tooltip || key || "Picture") : undefined;
    const id = this.#tagsOnPage.length;
    this.#tagsOnPage.push(this.#addLeaf({ S: type, K: id, Alt }));
    return `/${type} <</MCID ${id}>> BDC\n`;
  }

  tagLink(writeLink: (structureKey: number) => PDFRef): PDFRef {
    const key = this.#nextKey++;
    const link = writeLink(key);
    this.#parents.push([key, this.#addLeaf({ S: "Link", K: { Type: "OBJR", Obj: link } })]);
    return link;
  }

  /** Gives the page's key. A table that goes on stays in the part where it began. */
  endPage(): number {
    if (this.#open.length === 2) this.#endFrom(1);
    this.#parents.push([this.#pageIndex, this.#file.addArray(this.#tagsOnPage)]);
    this.#tagsOnPage = [];
    return this.#pageIndex++;
  }

  finish(): PDFRef {
    const document = this.#open[0]!.ref;
    this.#endFrom(0);
    const ParentTree = writeLookupTree(
      this.#file,
      "Nums",
      this.#parents.sort(([a], [b]) => a - b),
    );
    return this.#file.addDictionary(
      { Type: "StructTreeRoot", K: document, ParentTree, ParentTreeNextKey: this.#nextKey },
      this.#rootRef,
    );
  }

  #addLeaf(entries: Parameters<PdfFile["addDictionary"]>[0]): PDFRef {
    const { ref: P, kids } = this.#open.at(-1)!;
    const ref = this.#file.addDictionary({
      Type: "StructElem",
      P,
      Pg: this.#pageRefs[this.#pageIndex],
      ...entries,
    });
    kids.push(ref);
    return ref;
  }

  #start(type: string): void {
    const ref = this.#file.reserve();
    this.#open.at(-1)?.kids.push(ref);
    this.#open.push({ type, ref, kids: [] });
  }

  #endFrom(depth: number): void {
    while (this.#open.length > depth) {
      const { type, ref, kids } = this.#open.pop()!;
      const P = this.#open.at(-1)?.ref ?? this.#rootRef;
      this.#file.addDictionary({ Type: "StructElem", S: type, P, K: kids }, ref);
    }
  }
}

function containersOf({ properties }: PrintedElement, edge: "start" | "end"): string[] {
  if (properties.size === 0) return [];
  return CONTAINERS.filter((type) => {
    const value = exportProperty(properties, `pdf.tag.${type.toLowerCase()}`);
    return value === edge || value === "full";
  });
}
