import { PrintError, type Provenance } from "./print-error.js";

/** Every text file that we read comes through here: UTF-8, unless a byte-order mark or XML says otherwise. */
export function decodeText(bytes: Uint8Array, from: Provenance): string {
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? "utf-8";
  try {
    const decoder = new TextDecoder(encoding, { fatal: true });
    // In one call, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign and curly quotes.
    return encoding === "utf-8"
      ? decoder.decode(bytes)
      : decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new PrintError({
      origin: from.origin,
      place: encoding === "utf-8" ? `${from.place}:${firstUndecodableLine(bytes)}` : from.place,
      problem: `the text is not valid ${encoding.toUpperCase()}`,
      fix: "Save it as UTF-8",
    });
  }
}

/** Our formats all begin with an ASCII character, so a zero beside it gives UTF-16 away even with no mark. */
function markedEncoding([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = Buffer.from(bytes.subarray(0, 200)).toString("latin1");
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(head)?.[1]?.toLowerCase();
  // A declaration that reads as ASCII is not UTF-16, whatever it claims.
  return declared?.startsWith("utf-16") ? undefined : declared;
}

function firstUndecodableLine(bytes: Uint8Array): number {
  const [validStart = ""] = new TextDecoder().decode(bytes).split("\uFFFD", 1);
  return validStart.split("\n").length;
}
