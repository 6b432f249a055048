import { closeSync, ftruncateSync, openSync, writeSync } from "node:fs";
import { messageOf, serverError } from "../print-error.js";

/** A file that is written from start to end. It blocks, which on a job's own thread holds up nobody. */
export class OutputFile {
  readonly path: string;
  readonly #descriptor: number;
  #byteCount = 0;

  constructor(path: string) {
    this.path = path;
    this.#descriptor = explained(() => openSync(path, "r+"));
  }

  get byteCount(): number {
    return this.#byteCount;
  }

  /** A string is taken as Latin-1, a byte to the character. */
  append(...pieces: (Uint8Array | string)[]): void {
    for (const piece of pieces) {
      this.overwrite(this.#byteCount, piece);
      this.#byteCount += piece.length;
    }
  }

  overwrite(position: number, piece: Uint8Array | string): void {
    const bytes = typeof piece === "string" ? Buffer.from(piece, "latin1") : piece;
    for (let done = 0; done < bytes.length;) {
      done += explained(() => writeSync(this.#descriptor, bytes, done, bytes.length - done, position + done));
    }
  }

  clear(): void {
    explained(() => ftruncateSync(this.#descriptor));
    this.#byteCount = 0;
  }

  close(): void {
    explained(() => closeSync(this.#descriptor));
  }
}

function explained<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (thrown) {
    throw serverError(
      "output",
      `the file cannot be written (${messageOf(thrown)})`,
      "Check that the disk has room",
    );
  }
}
