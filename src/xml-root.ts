/** Room for a whole licence in a comment. */
const SEARCHED_BYTES = 2 ** 18;

/** The name of a document's first element, without its prefix, in any encoding and without parsing it. */
export function rootNameOf(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, SEARCHED_BYTES)).toString("latin1").replaceAll("\0", "");
  return /<(?:[\w.-]+:)?([\w.-]+)/.exec(head.replace(/<!--.*?(?:-->|$)/gs, ""))?.[1];
}
