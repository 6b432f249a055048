// Keeps mailed documents in an S3 bucket, where anyone with the link can read them.
import { openAsBlob } from "node:fs";
import { AwsClient } from "aws4fetch";
import type { S3Storage } from "../app/config/service-keys.js";
import { appError, messageOf, sourceError } from "../print-error.js";
import { jobTimeoutSeconds } from "../settings.js";
import { childNamed, childrenNamed, parseXml } from "../xml.js";

const HOUR_MS = 3_600_000;
const PURGE_INTERVAL_MS = 6 * HOUR_MS;
/** Only what starts like a job's ref is purged, since the bucket may hold other things. */
const OUR_NAME = /^[\da-f-]{36}@[^/]+\/[^/]+$/;

const purgedMsByFolder = new Map<string, number>();

interface Bucket {
  readonly url: string;
  readonly prefix: string;
  readonly place: string;
  call(url: string, init?: RequestInit): Promise<string>;
}

/** Resolves to the document's address. */
export async function upload(
  document: { readonly path: string; readonly name: string; readonly mediaType: string },
  storage: S3Storage,
  place: string,
): Promise<string> {
  const bucket = bucketOf(storage, `${place}, storage`);
  const url = urlOf(bucket.prefix + document.name, bucket);
  await bucket.call(url, {
    method: "PUT",
    headers: { "Content-Type": document.mediaType, "x-amz-acl": "public-read" },
    body: await openAsBlob(document.path),
  });
  const folder = urlOf(bucket.prefix, bucket);
  if (Date.now() - (purgedMsByFolder.get(folder) ?? 0) > PURGE_INTERVAL_MS) {
    purgedMsByFolder.set(folder, Date.now());
    await purge(bucket, Date.now() - storage.retentionDays * 24 * HOUR_MS).catch((thrown: unknown) =>
      process.emitWarning(`old prints were not removed: ${messageOf(thrown)}`),
    );
  }
  return url;
}

const urlOf = (key: string, { url }: Bucket): string =>
  `${url}/${key.split("/").map(encodeURIComponent).join("/")}`;

function bucketOf(storage: S3Storage, place: string): Bucket {
  const { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY, AWS_SESSION_TOKEN, AWS_REGION } = process.env;
  const { accessKey = AWS_ACCESS_KEY_ID, secretKey = AWS_SECRET_ACCESS_KEY } = storage;
  const { region = AWS_REGION ?? "us-east-1", endpointUrl = `https://s3.${region}.amazonaws.com` } = storage;
  if (!accessKey || !secretKey) {
    const fix = "Give accessKey and secretKey, or set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY";
    throw appError(place, "there is no login for the bucket", fix);
  }
  const sessionToken = storage.accessKey ? undefined : AWS_SESSION_TOKEN;
  const login = { accessKeyId: accessKey, secretAccessKey: secretKey, sessionToken };
  const client = new AwsClient({ ...login, service: "s3", region, retries: 2 });
  const failure = (problem: string): Error => sourceError(place, problem, "Check the bucket and its keys");
  return {
    url: `${endpointUrl.replace(/\/$/, "")}/${encodeURIComponent(storage.bucket)}`,
    prefix: storage.prefix.replace(/([^/])$/, "$1/"),
    place,
    async call(url, init) {
      const signal = AbortSignal.timeout(jobTimeoutSeconds() * 1000);
      const response = await client.fetch(url, { ...init, signal }).catch((thrown: Error) => {
        throw failure(`the storage gave no answer (${messageOf(thrown.cause ?? thrown)})`);
      });
      const text = await response.text();
      if (response.ok) return text;
      throw failure(`the storage answered ${response.status} ${/<Code>(\w+)</.exec(text)?.[1] ?? ""}`.trim());
    },
  };
}

async function purge(bucket: Bucket, beforeMs: number): Promise<void> {
  let token: string | undefined;
  do {
    const query = { "list-type": "2", prefix: bucket.prefix, ...(token && { "continuation-token": token }) };
    const search = new URLSearchParams(query).toString().replaceAll("+", "%20");
    const list = parseXml(await bucket.call(`${bucket.url}?${search}`), {
      origin: "source",
      place: bucket.place,
    });
    for (const object of childrenNamed(list, "Contents")) {
      const key = childNamed(object, "Key")?.text ?? "";
      const isOld = Date.parse(childNamed(object, "LastModified")?.text ?? "") < beforeMs;
      if (isOld && OUR_NAME.test(key.slice(bucket.prefix.length)))
        await bucket.call(urlOf(key, bucket), { method: "DELETE" });
    }
    token = childNamed(list, "NextContinuationToken")?.text;
  } while (token);
}
