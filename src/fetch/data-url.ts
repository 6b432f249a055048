import { PrintError, type Provenance } from "../print-error.js";

/** The payload of an RFC 2397 URL. */
export function decodeDataUrl(url: string, from: Provenance): Buffer {
  const comma = url.indexOf(",");
  if (comma < 0) {
    throw new PrintError({
      ...from,
      problem: "the data: URL has no comma",
      fix: "Write data:TYPE;base64,DATA",
    });
  }
  // Clients leave the % of "100%" and the # of a colour unescaped, so a URL parser would lose data.
  const payload = Buffer.from(url.slice(comma + 1))
    .toString("latin1")
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return Buffer.from(payload, /;\s*base64$/i.test(url.slice(0, comma)) ? "base64" : "latin1");
}
