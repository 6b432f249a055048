import type { OutputFile } from "./output-file.js";

const CHUNK_CHARACTERS = 2 ** 16;
/** A multiple of three, so that the pieces join. */
const BASE64_CHUNK_BYTES = 3 * 2 ** 16;

/** Text on its way to a file, as UTF-8. */
export class TextFile {
  readonly #output: OutputFile;
  #pending = "";

  constructor(output: OutputFile) {
    this.#output = output;
  }

  write(text: string): void {
    this.#pending += text;
    if (this.#pending.length >= CHUNK_CHARACTERS) this.flush();
  }

  writeDataUrl(mediaType: string, bytes: Buffer): void {
    this.write(`data:${mediaType};base64,`);
    for (let start = 0; start < bytes.length; start += BASE64_CHUNK_BYTES)
      this.write(bytes.toString("base64", start, start + BASE64_CHUNK_BYTES));
  }

  flush(): void {
    this.#output.append(Buffer.from(this.#pending));
    this.#pending = "";
  }
}
