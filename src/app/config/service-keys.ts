// The keys that only a service can honour: who may print, sending by mail, and the version 2 protocol.
import { z } from "zod";
import { recovering } from "../../faults.js";
import type { UrlTest } from "../../fetch/matchers.js";
import { isJsonObject } from "../../json.js";
import { below, errorAt, read, type Reading } from "../../schema-reading.js";
import { readMatchers } from "./matchers.js";
import { TAG_KEY } from "./yaml-document.js";

const text = z.string().optional();
const port = z.int().min(1).max(65535);

const storageSchema = z.object({
  bucket: z.string().min(1),
  prefix: z.string().default(""),
  accessKey: text,
  secretKey: text,
  region: text,
  endpointUrl: z
    .string()
    .regex(/^https?:\/\/./, "Give an http or https URL")
    .optional(),
  retentionDays: z.number().positive().default(7),
});

export const smtpSchema = z.object({
  fromAddress: z.string().min(1),
  host: z.string().min(1),
  port: port.default(25),
  username: text,
  password: text,
  starttls: z.boolean().default(false),
  ssl: z.boolean().default(false),
  subject: z.string().default("MapFish print document"),
  errorSubject: z.string().default("MapFish print error"),
  body: text,
  errorBody: z.string().default("The print failed: {message}"),
  storage: storageSchema.optional(),
});

export const oldApiSchema = z.object({
  layersFirstIsBaseLayer: z.boolean().default(true),
  wmsReverseLayers: z.boolean().default(false),
});

export const ACCESS_KEY = { access: z.array(z.string()).optional() };
export const SERVICE_KEYS = {
  ...ACCESS_KEY,
  allowedReferers: z.array(z.unknown()).optional(),
  smtp: z.unknown().optional(),
  oldApi: z.unknown().optional(),
};

export type S3Storage = z.output<typeof storageSchema>;
export type Smtp = z.output<typeof smtpSchema> & { readonly place: string };
export type OldApi = z.output<typeof oldApiSchema>;

export interface ServiceKeys {
  /** A caller needs one of these roles, or any role if the list is empty. */
  readonly access?: readonly string[];
  readonly allowsReferer?: UrlTest;
  readonly smtp?: Smtp;
  readonly oldApi: OldApi;
}

export function readServiceKeys(
  { access, allowedReferers, smtp, oldApi = {} }: z.output<z.ZodObject<typeof SERVICE_KEYS>>,
  reading: Reading,
): ServiceKeys {
  return {
    access,
    allowsReferer:
      allowedReferers &&
      recovering(() => readMatchers(allowedReferers, below(reading, "allowedReferers")), undefined),
    smtp:
      smtp === undefined ? undefined : recovering(() => readSmtp(smtp, below(reading, "smtp")), undefined),
    oldApi: recovering(
      () => read(oldApiSchema, untagged(oldApi), below(reading, "oldApi")),
      oldApiSchema.parse({}),
    ),
  };
}

/** Only one tag fits each of these places. */
function untagged(value: unknown): unknown {
  if (!isJsonObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => (key === TAG_KEY ? [] : [[key, untagged(item)]])),
  );
}

function readSmtp(value: unknown, reading: Reading): Smtp {
  const smtp = read(smtpSchema, untagged(value), reading);
  if (smtp.ssl && smtp.starttls) throw errorAt(reading, "it has both ssl and starttls", "Keep one of them");
  checkPair(smtp, "username", "password", reading);
  if (smtp.storage) checkPair(smtp.storage, "accessKey", "secretKey", below(reading, "storage"));
  return { ...smtp, place: reading.placeOf() };
}

function checkPair<Keys>(keys: Keys, one: keyof Keys & string, other: typeof one, reading: Reading): void {
  if ((keys[one] === undefined) !== (keys[other] === undefined))
    throw errorAt(reading, `it has only one of ${one} and ${other}`, "Give both, or neither");
}
