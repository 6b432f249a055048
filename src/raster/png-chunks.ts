export const PNG_COLOR_TYPES = { grey: 0, rgb: 2, indexed: 3, rgba: 6 } as const;

const SIGNATURE_BYTES = 8;

export interface PngParts {
  readonly widthPx: number;
  readonly heightPx: number;
  readonly depth: number;
  readonly colorType: number;
  readonly isInterlaced: boolean;
  readonly colors?: Buffer;
  readonly transparency?: Buffer;
  /** Together, one zlib stream. */
  readonly data: readonly Buffer[];
}

/** Throws if the file is cut off. `check` sees each chunk's type and content, with the checksum that they should have. */
export function readPngParts(bytes: Uint8Array, check?: (chunk: Buffer, checksum: number) => void): PngParts {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks = new Map<string, Buffer[]>();
  for (let start = SIGNATURE_BYTES; !chunks.has("IEND");) {
    const end = start + 12 <= file.length ? start + 8 + file.readUInt32BE(start) : Infinity;
    if (end + 4 > file.length) throw new Error(`the PNG stops after ${file.length} bytes`);
    check?.(file.subarray(start + 4, end), file.readUInt32BE(end));
    const type = file.toString("latin1", start + 4, start + 8);
    if (!chunks.has(type)) chunks.set(type, []);
    chunks.get(type)!.push(file.subarray(start + 8, end));
    start = end + 4;
  }
  const [header, data] = [chunks.get("IHDR")?.[0], chunks.get("IDAT")];
  if (header?.length !== 13 || !data) throw new Error("the PNG lacks its header or its data");
  return {
    widthPx: header.readUInt32BE(0),
    heightPx: header.readUInt32BE(4),
    depth: header[8]!,
    colorType: header[9]!,
    isInterlaced: header[12] !== 0,
    colors: chunks.get("PLTE")?.[0],
    transparency: chunks.get("tRNS")?.[0],
    data,
  };
}
