// A part on disk: PDF objects, then its index as JSON, then the index's length.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { WarningGroup } from "../../../warnings.js";
import type { OutputFile } from "../../output-file.js";

export interface PartIndex {
  readonly rasters: readonly {
    readonly fingerprint: string;
    /** Bottom first. */
    readonly objects: readonly { readonly objectNumber: number; readonly opacity: number }[];
  }[];
  /** Each object's number, first byte and end. */
  readonly extents: readonly (readonly [objectNumber: number, start: number, end: number])[];
  /** Those of fetching and painting. The join has those of the layout itself. */
  readonly warnings: readonly WarningGroup[];
}

const LENGTH_BYTES = 4;

export function appendIndex(output: OutputFile, index: PartIndex): void {
  const text = Buffer.from(JSON.stringify(index));
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(text.length);
  output.append(text, length);
}

export class PartFile {
  readonly #descriptor: number;

  /** Closes the file afterwards. */
  static using<Result>(path: string, use: (file: PartFile) => Result): Result {
    const descriptor = openSync(path, "r");
    try {
      return use(new PartFile(descriptor));
    } finally {
      closeSync(descriptor);
    }
  }

  private constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  /** Throws if the file is cut short. */
  readIndex(): PartIndex {
    const end = fstatSync(this.#descriptor).size - LENGTH_BYTES;
    const length = this.read(end, end + LENGTH_BYTES).readUInt32BE();
    return JSON.parse(this.read(end - length, end).toString()) as PartIndex;
  }

  read(start: number, end: number): Buffer {
    if (start < 0) throw new Error("a part is cut short");
    const bytes = Buffer.allocUnsafe(end - start);
    for (let done = 0, count; done < bytes.length; done += count) {
      count = readSync(this.#descriptor, bytes, done, bytes.length - done, start + done);
      if (count === 0) throw new Error("a part is cut short");
    }
    return bytes;
  }
}
