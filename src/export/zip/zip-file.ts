import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { Readable, Writable } from "node:stream";
import { finished, pipeline } from "node:stream/promises";
import { ZipFile as Archive } from "yazl";
import type { OutputFile } from "../output-file.js";
import { XML_DECLARATION } from "../office/markup.js";

const CHUNK_LENGTH = 1 << 16;
const FILE_CHUNK_BYTES = 1 << 18;

/** A zip archive whose entries go to the file as they are made. */
export class ZipFile {
  readonly #archive = new Archive();
  readonly #written: Promise<void>;

  constructor(file: OutputFile) {
    const sink = new Writable({
      write(chunk: Buffer, _, done) {
        try {
          file.append(chunk);
          done();
        } catch (thrown) {
          done(thrown as Error);
        }
      },
    });
    this.#archive.on("error", (error: Error) => sink.destroy(error));
    this.#written = pipeline(this.#archive.outputStream, sink);
    // A failure is thrown by the next call that waits.
    this.#written.catch(() => undefined);
  }

  addUncompressed(name: string, bytes: Uint8Array): void {
    const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#archive.addBuffer(buffer, name, { compress: false });
  }

  /** Resolves once the file has been read. */
  async addFile(name: string, path: string, compress: boolean): Promise<void> {
    // With its size, an entry of 4 GiB or more gets the fields of ZIP64.
    const { size } = await stat(path);
    const stream = createReadStream(path, { highWaterMark: FILE_CHUNK_BYTES });
    this.#archive.addReadStream(stream, name, { size, compress });
    await Promise.race([finished(stream), this.#written]).finally(() => stream.destroy());
  }

  /** Pieces are asked for only as fast as they are compressed. */
  async addXml(name: string, xml: string | Iterable<string>): Promise<void> {
    const stream = Readable.from(inChunks(typeof xml === "string" ? [xml] : xml), { objectMode: false });
    this.#archive.addReadStream(stream, name);
    await Promise.race([finished(stream), this.#written]);
  }

  async finish(): Promise<void> {
    this.#archive.end();
    await this.#written;
  }
}

function* inChunks(pieces: Iterable<string>): Generator<Buffer> {
  let chunk = XML_DECLARATION;
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield Buffer.from(chunk);
    chunk = "";
  }
  yield Buffer.from(chunk);
}
