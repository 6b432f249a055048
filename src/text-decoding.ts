import { isUtf8 } from "node:buffer";
import { tellGuess } from "./guesses.js";
import { PrintError, type Provenance } from "./print-error.js";

interface DecodingOptions {
  readonly isOftenWestern?: boolean;
  /** What the sender says of the bytes, as in a Content-Type. */
  readonly charset?: string;
}

const WESTERN = "windows-1252";
/** Read as Latin-1: UTF-8 among the rest, unassigned bytes, whole words of another alphabet, or Polish letters. */
const NOT_WESTERN =
  /[\xc2\xc3][\x80-\xbf]|\xe2\x80|[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}|[A-Za-z][\xa3\xa5\xaf\xb3\xb9\xbe\xbf][a-z]|\x82.\x82|\x83.\x83/;

/**
 * Every text file that we read comes through here. It is UTF-8, unless a byte-order mark or XML says otherwise.
 * One that is not, and that looks Western, is read as Windows-1252: with a warning, unless its format `isOftenWestern`.
 */
export function decodeText(
  bytes: Uint8Array,
  from: Provenance,
  { isOftenWestern = false, charset }: DecodingOptions = {},
): string {
  const refusal = (place: string, problem: string): PrintError =>
    new PrintError({ origin: from.origin, place, problem, fix: "Save it as UTF-8" });
  const marked = markedEncoding(bytes);
  // Text in another encoding is all but never valid UTF-8, but editors often leave an old declaration standing.
  if ((marked ?? "utf-8") === "utf-8" && isUtf8(bytes)) return new TextDecoder().decode(bytes);

  const named = marked ?? charset?.toLowerCase() ?? declaredEncoding(bytes);
  if (named && !/^utf-?8$/.test(named)) {
    try {
      return decodeAs(named, bytes);
    } catch (thrown) {
      const name = named.toUpperCase();
      throw refusal(
        from.place,
        thrown instanceof RangeError ? `${name} is not supported` : `the text is not valid ${name}`,
      );
    }
  }
  const place = `${from.place}:${firstUndecodableLine(bytes)}`;
  if (marked || (!isOftenWestern && NOT_WESTERN.test(latin1Of(bytes))))
    throw refusal(place, "the text is not valid UTF-8, and its code page cannot be told");
  if (!isOftenWestern)
    tellGuess({ place, problem: "the text is not UTF-8, so it is read as Windows-1252. Save it as UTF-8" });
  return decodeAs(WESTERN, bytes);
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  // In one call, Node 20 reads Windows-1252 as Latin-1 and loses the euro sign and curly quotes.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

const latin1Of = (bytes: Uint8Array): string =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");

/** Our formats all begin with an ASCII character, so a zero beside it gives UTF-16 away even with no mark. */
function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return "utf-32";
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = latin1Of(bytes.subarray(0, 200));
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(head)?.[1]?.toLowerCase();
  // A declaration that reads as ASCII is not UTF-16, whatever it claims.
  return declared?.startsWith("utf-16") ? undefined : declared;
}

function firstUndecodableLine(bytes: Uint8Array): number {
  const [validStart = ""] = new TextDecoder().decode(bytes).split("\uFFFD", 1);
  return validStart.split("\n").length;
}
