// PDF's trees, in nodes small enough for PDF/A-1 and for a viewer that opens a long document.
import type { PDFHexString, PDFObject, PDFRef } from "pdf-lib";
import type { PdfFile } from "./pdf-file.js";

export const MOST_PER_NODE = 1000;

export function inNodes<Item>(items: readonly Item[]): Item[][] {
  return Array.from({ length: Math.ceil(items.length / MOST_PER_NODE) }, (_, index) =>
    items.slice(index * MOST_PER_NODE, (index + 1) * MOST_PER_NODE),
  );
}

/** A name tree or a number tree (ISO 32000-1, 7.9.6 and 7.9.7). The entries are in the order of their keys. */
export function writeLookupTree(
  file: PdfFile,
  kind: "Names" | "Nums",
  entries: readonly (readonly [PDFHexString | number, PDFObject])[],
): PDFRef {
  if (entries.length <= MOST_PER_NODE) return file.addDictionary({ [kind]: entries.flat() });
  const leaves = inNodes(entries).map((leaf) =>
    file.addDictionary({ Limits: [leaf[0]![0], leaf.at(-1)![0]], [kind]: leaf.flat() }),
  );
  return file.addDictionary({ Kids: leaves });
}

/** Every page has its number from the start, so that a link can lead to one that is not yet written. */
export class PageTree {
  readonly ref: PDFRef;
  readonly pageRefs: readonly PDFRef[];
  readonly #branches: readonly PDFRef[];

  constructor(file: PdfFile, pageCount: number) {
    this.ref = file.reserve();
    this.pageRefs = Array.from({ length: pageCount }, () => file.reserve());
    this.#branches =
      pageCount > MOST_PER_NODE
        ? inNodes(this.pageRefs).map((Kids) =>
            file.addDictionary({ Type: "Pages", Parent: this.ref, Kids, Count: Kids.length }),
          )
        : [];
    const Kids = [...(this.#branches.length > 0 ? this.#branches : this.pageRefs)];
    file.addDictionary({ Type: "Pages", Kids, Count: pageCount }, this.ref);
  }

  parentOf(pageIndex: number): PDFRef {
    return this.#branches[Math.floor(pageIndex / MOST_PER_NODE)] ?? this.ref;
  }
}
