import { sourceError, type Provenance } from "../print-error.js";
import { fileInMemory, type ByteRange, type PartialFile, type Resource } from "./resource.js";

/** The first request tells whether the server knows ranges. Most files have all their headers in this much. */
const HEAD_BYTES = 65_536;

/** `fetchRange` resolves with a 206 or, from a server that ignores ranges, with a 200 and the whole file. */
export async function openByRanges(
  fetchRange: (range: ByteRange) => Promise<Resource>,
  shownUrl: string,
  { place }: Provenance,
): Promise<PartialFile> {
  const head = await fetchRange({ offset: 0, length: HEAD_BYTES });
  if (head.status === 200) return fileInMemory(head.bytes);
  const { fileLength } = spanOf(head);
  let whole: PartialFile | undefined;

  const checked = (part: Resource, offset: number): Buffer => {
    const span = spanOf(part);
    if (span.fileLength !== fileLength)
      throw sourceError(place, `${shownUrl} changed while it was being read`, "Print again");
    if (span.offset !== offset || span.length !== part.bytes.length) {
      const problem = `${shownUrl} answered a range request with other bytes than were asked for`;
      throw sourceError(place, problem, "Check that server, and any cache in front of it");
    }
    return part.bytes;
  };
  const headBytes = checked(head, 0);

  const read = async (range: ByteRange): Promise<Buffer> => {
    const { offset } = range;
    const length = Math.min(range.length, fileLength - offset);
    if (length <= 0 || offset + length <= headBytes.length)
      return headBytes.subarray(offset, offset + Math.max(length, 0));
    if (whole) return whole.read(range);
    const part = await fetchRange({ offset, length });
    // A cache may honour one range and not the next.
    if (part.status === 200) return (whole ??= fileInMemory(part.bytes)).read(range);
    const bytes = checked(part, offset);
    if (bytes.length >= length || fileLength === Infinity) return bytes.subarray(0, length);
    // Some servers cap the size of a range.
    return Buffer.concat([
      bytes,
      await read({ offset: offset + bytes.length, length: length - bytes.length }),
    ]);
  };
  return { read };
}

/** NaN where the header is missing or malformed. A server need not know the file's length. */
function spanOf({ contentRange = "" }: Resource): ByteRange & { fileLength: number } {
  const [, first, last, total = "*"] = /^bytes (\d+)-(\d+)\/(\d+|\*)$/i.exec(contentRange.trim()) ?? [];
  return {
    offset: Number(first),
    length: Math.max(Number(last) - Number(first) + 1, 1),
    fileLength: total === "*" ? Infinity : Number(total),
  };
}
