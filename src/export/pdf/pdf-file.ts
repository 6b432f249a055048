import { randomBytes } from "node:crypto";
import { deflateSync } from "node:zlib";
import {
  PDFContext,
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
const END_OF_OBJECT = "\nendobj\n";
const END_OF_STREAM = `\nendstream${END_OF_OBJECT}`;

/** pdf-lib's objects, written to disk as they come. Its own document class would hold them all to the end. */
export class PdfFile {
  readonly #context = PDFContext.create();
  /** By object number. */
  readonly #offsets: number[] = [];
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

  /** An object that is PDF text already. Like the next, it is for what comes in tens of thousands. */
  addText(text: string): PDFRef {
    const ref = this.reserve();
    this.#begin(ref);
    this.#output.append(`${text}\nendobj\n`);
    return ref;
  }

  /** Returns its object number. */
  addEncodedStream(entries: string, pieces: readonly Uint8Array[]): number {
    const objectNumber = ++this.#context.largestObjectNumber;
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    this.#offsets[objectNumber] = this.#output.byteCount;
    this.#output.append(
      `${objectNumber} 0 obj\n<<${entries}/Length ${length}>>\nstream\n`,
      ...pieces,
      END_OF_STREAM,
    );
    return objectNumber;
  }

  /** `produce` appends all that follows the object's first line, `endobj` included. */
  addVerbatim(produce: (output: OutputFile) => void): PDFRef {
    const ref = this.reserve();
    this.#begin(ref);
    produce(this.#output);
    return ref;
  }

  /** Where each object starts, by its number. */
  get offsets(): readonly number[] {
    return this.#offsets;
  }

  /** Returns a function that takes back all that is added from now on. */
  checkpoint(): () => void {
    const { byteCount } = this.#output;
    const { largestObjectNumber } = this.#context;
    return () => {
      this.#output.truncate(byteCount);
      this.#context.largestObjectNumber = largestObjectNumber;
      this.#offsets.splice(largestObjectNumber + 1);
    };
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
    this.#output.append(END_OF_STREAM);
    return ref;
  }

  finish(trailer: { Root: PDFRef; Info: PDFRef }): void {
    const tableOffset = this.#output.byteCount;
    const size = this.#context.largestObjectNumber + 1;
    this.#output.append(`xref\n0 ${size}\n`);
    for (let objectNumber = 0; objectNumber < size; objectNumber++) {
      const offset = this.#offsets[objectNumber];
      this.#output.append(
        offset ? `${String(offset).padStart(10, "0")} 00000 n \n` : "0000000000 65535 f \n",
      );
    }
    const id = PDFHexString.of(randomBytes(16).toString("hex"));
    const entries = this.#context.obj({
      ...trailer,
      ID: [id, id],
      Size: size,
    });
    for (const part of [PDFTrailerDict.of(entries), PDFTrailer.forLastCrossRefSectionOffset(tableOffset)]) {
      this.#output.append(bytesOf(part), "\n");
    }
  }

  #add(object: PDFObject, ref: PDFRef): PDFRef {
    this.#inspect(object);
    this.#begin(ref);
    this.#output.append(bytesOf(object), END_OF_OBJECT);
    return ref;
  }

  #begin(ref: PDFRef): void {
    this.#offsets[ref.objectNumber] = this.#output.byteCount;
    this.#output.append(`${ref.objectNumber} 0 obj\n`);
  }
}

function bytesOf(object: Serializable): Uint8Array {
  const bytes = new Uint8Array(object.sizeInBytes());
  object.copyBytesInto(bytes, 0);
  return bytes;
}
