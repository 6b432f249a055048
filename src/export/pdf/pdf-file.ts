import { randomBytes } from "node:crypto";
import { deflateSync } from "node:zlib";
import {
  PDFContext,
  PDFCrossRefSection,
  PDFHeader,
  PDFHexString,
  PDFTrailer,
  PDFTrailerDict,
  type PDFObject,
  type PDFRef,
} from "pdf-lib";
import type { OutputFile } from "../output-file.js";

export type ObjectLiteral = Parameters<PDFContext["stream"]>[1] & object;

interface Serializable {
  sizeInBytes(): number;
  copyBytesInto(buffer: Uint8Array, offset: number): number;
}

/** Room for the entries of a stream's dictionary that are known only at its end. */
const LATE_ENTRY_BYTES = 64;
const END_OF_OBJECT = Buffer.from("\nendobj\n");

/** pdf-lib's objects, written to disk as they come. Its own document class would hold them all to the end. */
export class PdfFile {
  readonly #context = PDFContext.create();
  readonly #offsets = new Map<PDFRef, number>();
  readonly #output: OutputFile;
  readonly #inspect: (object: PDFObject) => void;

  /** `inspect` sees every dictionary and array. */
  constructor(output: OutputFile, minorVersion: number, inspect: (object: PDFObject) => void) {
    this.#inspect = inspect;
    this.#output = output;
    output.append(bytesOf(PDFHeader.forVersion(1, minorVersion)), "\n");
  }

  /** A number for an object that is written later. */
  reserve(): PDFRef {
    return this.#context.nextRef();
  }

  /** In a literal, a JavaScript string is a PDF name. */
  addDictionary(entries: ObjectLiteral, ref = this.reserve()): PDFRef {
    return this.#add(this.#context.obj(entries), ref);
  }

  addArray(items: PDFRef[]): PDFRef {
    return this.#add(this.#context.obj(items), this.reserve());
  }

  /** For programs that read it without knowing PDF. */
  addPlainStream(content: Uint8Array, entries: ObjectLiteral, ref: PDFRef): PDFRef {
    return this.#add(this.#context.stream(content, entries), ref);
  }

  addStream(content: Uint8Array | string, entries: ObjectLiteral = {}, level?: number): PDFRef {
    const stream = this.#context.stream(deflateSync(content, { level }), {
      ...entries,
      Filter: "FlateDecode",
    });
    return this.#add(stream, this.reserve());
  }

  /** A stream too large to hold. `produce` appends its bytes, and may return more entries for its dictionary. */
  async addLongStream(
    entries: ObjectLiteral,
    produce: (output: OutputFile) => Promise<ObjectLiteral> | ObjectLiteral,
    ref = this.reserve(),
  ): Promise<PDFRef> {
    const entriesText = (literal: ObjectLiteral): string =>
      this.#context.obj(literal).toString().slice(2, -2);
    this.#begin(ref);
    this.#output.append(`<<${entriesText(entries)}`);
    const gapOffset = this.#output.byteCount;
    this.#output.append(`${" ".repeat(LATE_ENTRY_BYTES)}>>\nstream\n`);
    const start = this.#output.byteCount;
    const lateEntries = await produce(this.#output);
    this.#output.overwrite(
      gapOffset,
      entriesText({ ...lateEntries, Length: this.#output.byteCount - start }),
    );
    this.#output.append("\nendstream\nendobj\n");
    return ref;
  }

  finish(trailer: { Root: PDFRef; Info: PDFRef }): void {
    const tableOffset = this.#output.byteCount;
    const table = PDFCrossRefSection.create();
    const inOrder = [...this.#offsets].sort(([a], [b]) => a.objectNumber - b.objectNumber);
    for (const [ref, offset] of inOrder) table.addEntry(ref, offset);
    const id = PDFHexString.of(randomBytes(16).toString("hex"));
    const entries = this.#context.obj({
      ...trailer,
      ID: [id, id],
      Size: this.#context.largestObjectNumber + 1,
    });
    for (const part of [
      table,
      PDFTrailerDict.of(entries),
      PDFTrailer.forLastCrossRefSectionOffset(tableOffset),
    ]) {
      this.#output.append(bytesOf(part), "\n");
    }
  }

  #add(object: PDFObject, ref: PDFRef): PDFRef {
    this.#inspect(object);
    this.#offsets.set(ref, this.#output.byteCount);
    this.#output.append(
      Buffer.concat([Buffer.from(`${ref.objectNumber} 0 obj\n`), bytesOf(object), END_OF_OBJECT]),
    );
    return ref;
  }

  #begin(ref: PDFRef): void {
    this.#offsets.set(ref, this.#output.byteCount);
    this.#output.append(`${ref.objectNumber} 0 obj\n`);
  }
}

function bytesOf(object: Serializable): Uint8Array {
  const bytes = new Uint8Array(object.sizeInBytes());
  object.copyBytesInto(bytes, 0);
  return bytes;
}
