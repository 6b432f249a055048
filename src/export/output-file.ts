import { closeSync, ftruncateSync, openSync, writeSync } from "node:fs";
import { messageOf, serverError, type PrintError } from "../print-error.js";

/** Pieces smaller than this are gathered, since a call to the system for each would cost more than the copy. */
const GATHERED_BYTES = 2 ** 18;

/** A file that is written from start to end. It blocks, which on a job's own thread holds up nobody. */
export class OutputFile {
  readonly path: string;
  readonly #descriptor: number;
  readonly #gathered = Buffer.allocUnsafeSlow(GATHERED_BYTES);
  #gatheredCount = 0;
  #writtenCount = 0;

  constructor(path: string) {
    this.path = path;
    this.#descriptor = explained(() => openSync(path, "r+"));
  }

  get byteCount(): number {
    return this.#writtenCount + this.#gatheredCount;
  }

  /** A string is taken as Latin-1, a byte to the character. */
  append(...pieces: (Uint8Array | string)[]): void {
    for (const piece of pieces) {
      if (this.#gatheredCount + piece.length > GATHERED_BYTES) this.flush();
      if (piece.length > GATHERED_BYTES) {
        this.#write(this.#writtenCount, piece);
        this.#writtenCount += piece.length;
        continue;
      }
      if (typeof piece === "string") this.#gathered.write(piece, this.#gatheredCount, "latin1");
      else this.#gathered.set(piece, this.#gatheredCount);
      this.#gatheredCount += piece.length;
    }
  }

  overwrite(position: number, piece: Uint8Array | string): void {
    this.flush();
    this.#write(position, piece);
  }

  /** Before anything reads the file by its path. */
  flush(): void {
    this.#write(this.#writtenCount, this.#gathered.subarray(0, this.#gatheredCount));
    this.#writtenCount += this.#gatheredCount;
    this.#gatheredCount = 0;
  }

  truncate(byteCount: number): void {
    this.flush();
    explained(() => ftruncateSync(this.#descriptor, byteCount));
    this.#writtenCount = byteCount;
  }

  close(): void {
    try {
      this.flush();
    } finally {
      explained(() => closeSync(this.#descriptor));
    }
  }

  #write(position: number, piece: Uint8Array | string): void {
    const bytes = typeof piece === "string" ? Buffer.from(piece, "latin1") : piece;
    for (let done = 0; done < bytes.length;) {
      done += explained(() => writeSync(this.#descriptor, bytes, done, bytes.length - done, position + done));
    }
  }
}

function explained<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (thrown) {
    throw outputError(thrown);
  }
}

export function outputError(thrown: unknown): PrintError {
  return serverError(
    "output",
    `the file cannot be written (${messageOf(thrown)})`,
    "Check that the disk has room",
  );
}
