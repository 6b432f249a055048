import type { Provenance } from "../print-error.js";
import type { OwnKind } from "./private-files.js";

export interface ResourceRequest {
  /** An http(s) or data: URL, or a file of the app. */
  readonly url: string;
  /** Sent as a form with POST. */
  readonly form?: string;
  /** The same request as a POST, for when the URL is too long. */
  readonly asPost?: { readonly url: string; readonly form: string };
  /** The kind of private file that this may be. Never set where the content could be shown as it is. */
  readonly own?: OwnKind;
}

/** A server's answer. A file or a data: URL answers 200, and a missing file 404. */
export interface Resource {
  readonly status: number;
  readonly bytes: Buffer;
  /** What a 206 says of its bytes, such as `bytes 0-99/1234`. */
  readonly contentRange?: string;
}

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/** A file that is read in parts. */
export interface PartialFile {
  /** Gives fewer bytes than asked for only at the file's end. */
  read(range: ByteRange): Promise<Buffer>;
}

export function fileInMemory(bytes: Buffer): PartialFile {
  return { read: ({ offset, length }) => Promise.resolve(bytes.subarray(offset, offset + length)) };
}

const LONGEST_SHOWN_URL = 300;
const LOGIN = /^(\s*(?:https?:[/\\]*|[a-z][a-z\d+.-]*:\/\/))[^/?#]*@/i;
const SECRET_PARAMETER =
  /([?&;][\w.-]{0,40}(?:key|token|secret|password|pwd|signature|sig|auth|credential)=)[^&#]+/gi;

/** A reference as a message may show it: without a password or a key, and not pages long. */
export function shownUrl(url: string): string {
  const shown = url.replace(LOGIN, "$1").replace(SECRET_PARAMETER, "$1…");
  const limit = isDataUrl(url) ? 40 : LONGEST_SHOWN_URL;
  return shown.length > limit ? `${shown.slice(0, limit)}…` : shown;
}

export function isHttpUrl(url: string): boolean {
  return /^https?:/i.test(url);
}

export function isDataUrl(url: string): boolean {
  return /^data:/i.test(url);
}

/** For faults in what lies at an address that `place` names. Those in a server's answer are the server's. */
export function provenanceOfContent(url: string, place: string): Provenance {
  return { origin: isHttpUrl(url) ? "source" : "request", place: `${place}, ${shownUrl(url)}` };
}
