// The container of a font file: TrueType and OpenType, their collections, and WOFF 2.
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { woff2Tables } from "./woff2.js";

/** By their four-letter tags. */
export type FontTables = Map<string, Buffer>;

const HEADER_BYTES = 12;
const ENTRY_BYTES = 16;
const SIGNATURES = ["\0\x01\0\0", "OTTO", "true"];

/** The tables of each font in a file. Only those that are wanted are read, since a file can be very large. */
export function readFontTables(
  source: string | Uint8Array,
  isWanted: (tag: string, index: number) => boolean,
): FontTables[] {
  const file = typeof source === "string" ? openSync(source, "r") : source;
  try {
    const size = typeof file === "number" ? fstatSync(file).size : file.length;
    const read = (start: number, length: number): Buffer => {
      if (start + length > size) throw new Error("it is cut short");
      if (typeof file !== "number") return Buffer.from(file.buffer, file.byteOffset + start, length);
      const bytes = Buffer.alloc(length);
      readSync(file, bytes, 0, length, start);
      return bytes;
    };
    const tablesAt = (start: number, index: number): FontTables => {
      const header = read(start, HEADER_BYTES);
      if (!SIGNATURES.includes(header.toString("latin1", 0, 4))) throw new Error("it is not a font");
      const entries = read(start + HEADER_BYTES, header.readUInt16BE(4) * ENTRY_BYTES);
      const tables: FontTables = new Map();
      for (let at = 0; at < entries.length; at += ENTRY_BYTES) {
        const tag = entries.toString("latin1", at, at + 4);
        const [offset, length] = [entries.readUInt32BE(at + 8), entries.readUInt32BE(at + 12)];
        if (offset + length > size) throw new Error("it is cut short");
        if (isWanted(tag, index)) tables.set(tag, read(offset, length));
      }
      return tables;
    };

    const signature = read(0, 4).toString("latin1");
    if (signature === "wOF2") return [woff2Tables(read(0, size), (tag) => isWanted(tag, 0))];
    if (signature !== "ttcf") return [tablesAt(0, 0)];
    const starts = read(HEADER_BYTES, 4 * read(8, 4).readUInt32BE());
    return Array.from({ length: starts.length / 4 }, (_, index) =>
      tablesAt(starts.readUInt32BE(4 * index), index),
    );
  } finally {
    if (typeof file === "number") closeSync(file);
  }
}

/** One plain font of these tables. It has no checksums, which HarfBuzz does not read. */
export function joinTables(tables: FontTables): Buffer {
  const directory = Buffer.alloc(HEADER_BYTES + tables.size * ENTRY_BYTES);
  directory.writeUInt16BE(1, 0);
  directory.writeUInt16BE(tables.size, 4);
  const parts: Buffer[] = [directory];
  let offset = directory.length;
  [...tables.keys()].sort().forEach((tag, index) => {
    const table = tables.get(tag)!;
    const at = HEADER_BYTES + index * ENTRY_BYTES;
    directory.write(tag, at, "latin1");
    directory.writeUInt32BE(offset, at + 8);
    directory.writeUInt32BE(table.length, at + 12);
    const padding = Buffer.alloc(-table.length & 3);
    parts.push(table, padding);
    offset += table.length + padding.length;
  });
  return Buffer.concat(parts);
}
