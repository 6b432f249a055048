/** In characters, of up to four bytes each. File systems allow 255 bytes. */
const LONGEST_STEM = 56;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|(com|lpt)\p{N})(?=\.|$)/iu;

/** For pages with these bookmarks: names without extensions, which unpack to distinct files on any system. */
export function fileStemsOf(bookmarks: readonly (string | undefined)[]): string[] {
  const digits = String(bookmarks.length).length;
  const taken = new Set<string>();
  const countsByName = new Map<string, number>();
  return bookmarks.map((bookmark, index) => {
    const name = safeName(bookmark ?? "") || String(index + 1).padStart(digits, "0");
    let [stem, count] = [name, countsByName.get(folded(name)) ?? 1];
    while (taken.has(folded(stem))) stem = `${name}-${++count}`;
    taken.add(folded(stem));
    countsByName.set(folded(name), count);
    return stem;
  });
}

/** Some file systems do not tell capitals from small letters. */
const folded = (name: string): string => name.toUpperCase().toLowerCase();

function safeName(text: string): string {
  const plain = text.normalize("NFC").replace(/[^\p{L}\p{M}\p{N}.+-]+/gu, "_");
  // A leading dot hides a file, and a leading dash makes it a command's option.
  const short = [...plain.replace(/^[._+-]+/, "")].slice(0, LONGEST_STEM).join("");
  return short.replace(/[._]+$/, "").replace(WINDOWS_DEVICE, "$&_");
}
