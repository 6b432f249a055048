// Where a document's links may lead.
import type { Link } from "../drawing/printed.js";
import type { Warnings } from "../warnings.js";

const SAFE_SCHEMES = ["http", "https", "mailto", "tel", "ftp"];
const LONGEST_QUOTE = 60;

/**
 * The link's outside address in ASCII, with its anchor or page as the fragment.
 * Undefined if it leads into this document, or, with a warning, if it could run code or open the reader's files.
 */
export function safeUrl(link: Link, warnings: Warnings, place: string): string | undefined {
  // Browsers skip these characters, so "java\tscript:" is a scheme to them.
  const address = link.url?.replace(/^[\0- ]+|[\0- ]+$|[\t\n\r]/g, "");
  if (!address) return undefined;
  const scheme = /^([a-z][a-z\d+.-]*):/i.exec(address)?.[1]?.toLowerCase();
  // From a saved file, an address that starts with two slashes leads to a network share.
  if (scheme ? !SAFE_SCHEMES.includes(scheme) : /^[/\\]{2}/.test(address)) {
    const quote = JSON.stringify(address.slice(0, LONGEST_QUOTE));
    const rule = `a link must be relative or begin with ${SAFE_SCHEMES.map((name) => `${name}:`).join(", ")}`;
    warnings.add(place, `the link to ${quote} is left out, since ${rule}`, "unsafe link");
    return undefined;
  }
  const fragment = link.anchor ?? (link.page === undefined ? undefined : `page=${link.page}`);
  const whole = fragment === undefined ? address : `${address.replace(/#.*/s, "")}#${fragment}`;
  return whole.replace(/[^!-~]+|["<>\\`]/g, (characters) =>
    Buffer.from(characters).toString("hex").toUpperCase().replace(/../g, "%$&"),
  );
}
