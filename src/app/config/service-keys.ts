// The keys that only a service can honour: who may print, and sending by mail.
import { z } from "zod";
import { isJsonObject } from "../../json.js";
import { below, read, type Reading } from "../../schema-reading.js";
import { readMatchers } from "./matchers.js";
import { byTag } from "./yaml-document.js";

export const ACCESS_KEY = { access: z.array(z.string()).optional() };
export const SERVICE_KEYS = {
  ...ACCESS_KEY,
  allowedReferers: z.array(z.unknown()).optional(),
  smtp: z.unknown().optional(),
};

/** A limit on who may print. The service cannot check it, and so must let nobody through. */
export interface Restriction {
  readonly key: "access" | "allowedReferers";
  readonly place: string;
}

export function readRestriction(
  keys: { readonly access?: string[]; readonly allowedReferers?: unknown[] },
  reading: Reading,
): Restriction | undefined {
  readMatchers(keys.allowedReferers, below(reading, "allowedReferers"));
  const key = keys.access ? "access" : keys.allowedReferers && "allowedReferers";
  return key && { key, place: reading.placeOf([key]) };
}

const SMTP_SCHEMAS = new Map([["!smtpConfig", z.object({ fromAddress: z.string(), host: z.string() })]]);

/** No mail is sent, so only what makes it an smtp section is checked. */
export function hasSmtp(value: unknown, reading: Reading): boolean {
  if (value === undefined) return false;
  const tagged = isJsonObject(value) ? { "!tag": "!smtpConfig", ...value } : value;
  read(...byTag(SMTP_SCHEMAS, tagged, reading), { ...reading, ignoresUnknownKeys: true });
  return true;
}
