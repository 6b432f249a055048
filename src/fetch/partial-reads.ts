// Two ways to read many parts of a file with few requests.
import type { ByteRange, PartialFile } from "./resource.js";

const PAGE_BYTES = 16_384;
const MOST_KEPT_PAGES = 256;
/** Reading through a gap this small is cheaper than another request. */
const MOST_SKIPPED_BYTES = 4096;

/** For the many small reads of headers and indexes. */
export function withPageCache(file: PartialFile): PartialFile {
  const pages = new Map<number, Promise<Buffer>>();
  const pageAt = (index: number): Promise<Buffer> => {
    const page = pages.get(index) ?? file.read({ offset: index * PAGE_BYTES, length: PAGE_BYTES });
    // A map keeps the order of insertion, so its first key is the one longest unused.
    pages.delete(index);
    pages.set(index, page);
    if (pages.size > MOST_KEPT_PAGES) pages.delete(pages.keys().next().value!);
    return page;
  };
  return {
    async read({ offset, length }) {
      if (length > PAGE_BYTES) return file.read({ offset, length });
      const [index, start] = [Math.floor(offset / PAGE_BYTES), offset % PAGE_BYTES];
      const bytes =
        start + length <= PAGE_BYTES
          ? await pageAt(index)
          : Buffer.concat(await Promise.all([pageAt(index), pageAt(index + 1)]));
      return bytes.subarray(start, start + length);
    },
  };
}

/** The bytes of each range. Neighbours are read as one. */
export async function readRanges(file: PartialFile, ranges: readonly ByteRange[]): Promise<Buffer[]> {
  const spans: { start: number; end: number; members: ByteRange[] }[] = [];
  for (const range of ranges.filter(({ length }) => length > 0).sort((a, b) => a.offset - b.offset)) {
    const [last, end] = [spans.at(-1), range.offset + range.length];
    if (last && range.offset <= last.end + MOST_SKIPPED_BYTES) {
      last.end = Math.max(last.end, end);
      last.members.push(range);
    } else spans.push({ start: range.offset, end, members: [range] });
  }
  const bytesByRange = new Map<ByteRange, Buffer>();
  await Promise.all(
    spans.map(async ({ start, end, members }) => {
      const bytes = await file.read({ offset: start, length: end - start });
      for (const range of members)
        bytesByRange.set(range, bytes.subarray(range.offset - start, range.offset - start + range.length));
    }),
  );
  return ranges.map((range) => bytesByRange.get(range) ?? Buffer.alloc(0));
}
