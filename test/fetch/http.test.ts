import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import { afterEach, describe, expect, test, vi } from "vitest";
import { AnswerCache } from "../../src/fetch/answer-cache.js";
import { retryAfterMs } from "../../src/fetch/host-queue.js";
import { failureOf, folderWith } from "../support/apps.js";
import { fetcherWith, newIdentity, pkcs12Of, proxyServer, secureServer } from "../support/fetching.js";
import { deadServerUrl, listen, mapServer } from "../support/servers.js";

afterEach(() => void vi.unstubAllEnvs());
const times = (count: number) => Array.from({ length: count }, (_, index) => index);

test("a job keeps to its number of connections, and uses them again", async () => {
  vi.stubEnv("TRUESCALE_HTTP_CONNECTIONS", "3");
  const sockets = new Set();
  const url = await listen((request, response) => {
    sockets.add(request.socket);
    setTimeout(() => response.end("a"), 5);
  });
  const fetcher = await fetcherWith();
  await Promise.all(times(30).map((index) => fetcher.text(`${url}/${index}`)));
  expect(sockets.size).toBe(3);
});

test("requests name truescale, the operator, the app and the job", async () => {
  vi.stubEnv("TRUESCALE_USER_AGENT", "(maps@example.org)");
  const { url, requests } = await mapServer(() => "a");
  const [job, otherJob] = [await fetcherWith(), await fetcherWith()];
  for (const [fetcher, path] of [
    [job, "a"],
    [job, "b"],
    [otherJob, "a"],
  ] as const)
    await fetcher.text(`${url}/${path}`);
  const [first, second, third] = requests.map(({ headers }) => headers);
  expect(first["user-agent"]).toMatch(/^truescale\/[\d.]+ \(maps@example.org\)$/);
  expect(first["x-application-id"]).toMatch(/^truescale%20test/);
  expect(second["x-request-id"]).toBe(first["x-job-id"]);
  expect(third["x-job-id"]).not.toBe(first["x-job-id"]);
});

test.each([
  ["gzip", gzipSync],
  ["deflate", deflateSync],
  ["deflate", deflateRawSync],
  ["br", brotliCompressSync],
  ["gzip, BR", (text: string) => brotliCompressSync(gzipSync(text))],
  ["UTF-8", (text: string) => text],
])("an answer in %s is unpacked", async (encoding, pack) => {
  const { url } = await mapServer(
    (_, response) => void response.setHeader("Content-Encoding", encoding).end(pack("map")),
  );
  expect(await (await fetcherWith()).text(url)).toBe("map");
});

test("a silent server is given up on, and not asked again", async () => {
  vi.stubEnv("TRUESCALE_HTTP_TIMEOUT", "0.3");
  const { url, requests } = await mapServer(() => undefined);
  const fetcher = await fetcherWith();
  for (const path of "ab")
    expect(await failureOf(fetcher.text(`${url}/${path}`))).toMatch(/was silent for 0.3 s/);
  expect(requests).toHaveLength(1);
});

describe("Retry-After", () => {
  // The three forms of RFC 9110, 5.6.7.
  test.each([
    ["7", 7000],
    ["Sun, 06 Nov 1994 08:49:37 GMT", 7000],
    ["Sunday, 06-Nov-94 08:49:37 GMT", 7000],
    ["Sun Nov  6 08:49:37 1994", 7000],
    ["Sun, 06 Nov 1994 08:00:00 GMT", 0],
    ["soon", undefined],
    ["-1", undefined],
  ])("of %s is %s ms by the server's clock", (text, expected) => {
    const headers = { "retry-after": text, date: "Sun, 06 Nov 1994 08:49:30 GMT" };
    expect(retryAfterMs({ status: 503, headers })).toBe(expected);
  });

  test.each([429, 503])("with a %i holds back every request to that server", async (status) => {
    vi.stubEnv("TRUESCALE_HTTP_CONNECTIONS", "2");
    const arrivals: number[] = [];
    const { url } = await mapServer(async (_, response) => {
      if (arrivals.push(Date.now()) === 1)
        return void response.writeHead(status, { "Retry-After": "1" }).end();
      await sleep(200);
      return "a";
    });
    const fetcher = await fetcherWith();
    expect(await Promise.all(times(3).map((index) => fetcher.text(`${url}/${index}`)))).toEqual([
      "a",
      "a",
      "a",
    ]);
    expect(arrivals.slice(2).map((at) => at - arrivals[0] >= 1000)).toEqual([true, true]);
  });

  test("of an hour is neither waited for nor defied", async () => {
    const { url, requests } = await mapServer(
      (_, response) => void response.writeHead(429, { "Retry-After": "3600" }).end(),
    );
    const fetcher = await fetcherWith();
    expect([await fetcher.status(`${url}/a`), await fetcher.status(`${url}/b`), requests.length]).toEqual([
      429, 429, 1,
    ]);
  });

  test("that never ends costs a bounded number of requests", async () => {
    const { url, requests } = await mapServer(
      (_, response) => void response.writeHead(429, { "Retry-After": "0" }).end(),
    );
    const fetcher = await fetcherWith();
    expect(new Set(await Promise.all(times(200).map((index) => fetcher.status(`${url}/${index}`))))).toEqual(
      new Set([429]),
    );
    expect(requests.length).toBeLessThan(100);
  });
});

describe("the job's cache", () => {
  async function fetchCountOfTwoRounds(fileBytes: number) {
    const stop = new AbortController();
    const cache = new AnswerCache(stop.signal, { memoryBytes: 3000, fileBytes });
    let count = 0;
    for (const index of [...times(20), ...times(20)]) {
      const resource = { status: 200 + index, bytes: Buffer.alloc(1000, index) };
      expect(await cache.get(`${index}`, async () => (count++, resource))).toEqual(resource);
    }
    const files = readdirSync(process.env.TMPDIR!);
    stop.abort();
    return { count, files };
  }

  test("spills to a file that has no name, and fetches again only beyond that file's limit", async () => {
    vi.stubEnv("TMPDIR", folderWith());
    expect(await fetchCountOfTwoRounds(1e6)).toEqual({ count: 20, files: [] });
    expect((await fetchCountOfTwoRounds(5000)).count).toBe(35);
  });
});

describe("credentials", () => {
  const guarded = () =>
    mapServer((_, response) =>
      response.req.headers.authorization === `Basic ${btoa("me:se:cret")}`
        ? "in"
        : void response.writeHead(401, { "WWW-Authenticate": 'Negotiate, Basic realm="a, Digest"' }).end(),
    );
  const config = (more = "") => `credentials: [!credential { username: me, password: "se:cret", ${more} }]`;
  const onlyFor = (url: string) => `matchers: [!localMatch { port: ${new URL(url).port} }]`;

  test("are sent once asked for, and from then on at once", async () => {
    const { url, requests } = await guarded();
    const fetcher = await fetcherWith(config());
    expect([await fetcher.text(`${url}/a`), await fetcher.text(`${url}/b`)]).toEqual(["in", "in"]);
    expect(requests.map(({ headers }) => "authorization" in headers)).toEqual([false, true, true]);
  });

  test("reach another server, or one behind a redirect, only if their matchers name it", async () => {
    const far = await guarded();
    const near = await mapServer((_, response) => void response.writeHead(302, { Location: far.url }).end());
    expect(await (await fetcherWith(config(onlyFor(near.url)))).status(far.url)).toBe(401);
    expect(await (await fetcherWith(config())).status(near.url)).toBe(401);
    expect(await (await fetcherWith()).status(near.url.replace("//", "//me:se%3Acret@"))).toBe(401);
    expect(far.requests.map(({ headers }) => headers.authorization)).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(await (await fetcherWith(config(onlyFor(far.url)))).text(near.url)).toBe("in");
  });

  test.each([
    ["MD5", "md5"],
    ["SHA-256", "sha256"],
  ])("answer a Digest challenge in %s", async (algorithm, hashName) => {
    const hash = (text: string) => createHash(hashName).update(text).digest("hex");
    const { url } = await mapServer((_, response) => {
      const field = (name: string) =>
        new RegExp(`\\b${name}="?([^",]+)`).exec(response.req.headers.authorization ?? "")?.[1];
      const proof = hash(
        `${hash("me:maps:se:cret")}:n1:${field("nc")}:${field("cnonce")}:auth:${hash("GET:/a?b")}`,
      );
      if (field("response") === proof && field("opaque") === "o") return "in";
      const challenge = `Digest realm="maps", qop="auth,auth-int", algorithm=${algorithm}, nonce="n1", opaque="o"`;
      response.writeHead(401, { "WWW-Authenticate": challenge }).end();
    });
    expect(await (await fetcherWith(config())).text(`${url}/a?b`)).toBe("in");
  });
});

const [SERVER, CLIENT] = [newIdentity("server"), newIdentity("client")];
const STORE = "certificateStore: !certificateStore { uri: 'file://store', password: secret }\n";

describe("https", () => {
  test("on a plain port, or with a bad certificate, is explained", async () => {
    const plain = (await mapServer(() => "a")).url.replace("http", "https");
    const url = await secureServer(SERVER);
    const fetcher = await fetcherWith();
    expect(await failureOf(fetcher.text(plain))).toMatch(/does not speak https on that port. Write http:/);
    expect(await failureOf(fetcher.text(url))).toMatch(
      /not trusted \(self.signed certificate\).*certificateStore/,
    );
    const trusting = await fetcherWith(STORE, { store: SERVER.cert });
    expect(await failureOf(trusting.text(url.replace("127.0.0.1", "localhost")))).toMatch(
      /for another host name/,
    );
  });

  test.each([
    ["PEM", SERVER.cert, SERVER.cert + CLIENT.key + CLIENT.cert],
    [
      "PKCS#12",
      pkcs12Of(undefined, [SERVER.cert], "secret"),
      pkcs12Of(CLIENT.key, [CLIENT.cert, SERVER.cert], "secret"),
    ],
  ])("a store in %s gives trust and a client key, to its own app alone", async (_, trustOnly, withKey) => {
    const open = await secureServer(SERVER);
    const closed = await secureServer({ ...SERVER, ca: CLIENT.cert, requestCert: true });
    const [trusting, known] = [
      await fetcherWith(STORE, { store: trustOnly }),
      await fetcherWith(STORE, { store: withKey }),
    ];
    expect([await trusting.status(open), await known.status(closed)]).toEqual([200, 200]);
    expect(await failureOf(trusting.text(closed))).toMatch(/wants a client certificate/);
    expect(await failureOf((await fetcherWith()).text(open))).toMatch(/not trusted/);
  });

  test.each([
    [
      Buffer.from("feedfeed00000002", "hex"),
      /Java key store.*keytool -importkeystore -srckeystore "store" .*PKCS12/,
    ],
    [pkcs12Of(undefined, [SERVER.cert], "other"), /certificateStore.uri.*Check the file and its password/],
    [SERVER.cert + CLIENT.key, /no certificate in it belongs to its key/],
  ])("a store that cannot be used is refused when the app loads (%#)", async (store, message) => {
    expect(await failureOf(fetcherWith(STORE, { store }))).toMatch(message);
  });
});

describe("proxies", () => {
  const proxyAt = (port: number, more = "") =>
    `proxies: [!proxy { host: 127.0.0.1, port: ${port}, ${more} }]\n`;

  test.each(["http", "https"])(
    "one that speaks %s carries both kinds of URL, and keeps its login",
    async (scheme) => {
      const proxy = await proxyServer({
        login: "me:p@ss",
        identity: scheme === "https" ? SERVER : undefined,
      });
      const [plain, secure] = [await mapServer(() => "plain"), await secureServer(SERVER)];
      const login = `username: me, password: p@ss, ${scheme === "http" ? "scheme: http" : ""}`;
      const fetcher = await fetcherWith(STORE + proxyAt(proxy.port, login), { store: SERVER.cert });
      expect(await fetcher.text(`${plain.url}/a?b`)).toBe("plain");
      for (const path of "ab") expect(await fetcher.text(`${secure}/${path}`)).toMatch(/^secure (?!.*proxy)/);
      expect(proxy.asked).toEqual([`GET ${plain.url}/a?b`, `CONNECT ${new URL(secure).host}`]);
    },
  );

  test("the first whose matchers accept a URL is used, and otherwise none", async () => {
    const [proxy, a, b] = [await proxyServer(), await mapServer(() => "a"), await mapServer(() => "b")];
    const fetcher = await fetcherWith(
      proxyAt(proxy.port, `matchers: [!localMatch { port: ${new URL(a.url).port} }]`),
    );
    expect([await fetcher.text(a.url), await fetcher.text(b.url), proxy.asked]).toEqual([
      "a",
      "b",
      [`GET ${a.url}/`],
    ]);
  });

  test("a wrong login or a dead proxy is named", async () => {
    const [proxy, secure, dead] = [
      await proxyServer({ login: "a:b" }),
      await secureServer(SERVER),
      await deadServerUrl(),
    ];
    expect(await failureOf((await fetcherWith(proxyAt(proxy.port))).text(secure))).toMatch(
      /407.*proxy's username/,
    );
    const fetcher = await fetcherWith(proxyAt(Number(new URL(dead).port)));
    expect(await failureOf(fetcher.text(secure))).toContain(
      `refused the connection (through the proxy ${dead})`,
    );
  });

  test("the environment's is used only on request", async () => {
    const [proxy, { url }] = [await proxyServer(), await mapServer(() => "a")];
    for (const name of ["no_proxy", "NO_PROXY", "npm_config_no_proxy", "npm_config_http_proxy"])
      vi.stubEnv(name, "");
    vi.stubEnv("http_proxy", `http://127.0.0.1:${proxy.port}`);
    await (await fetcherWith()).text(`${url}/direct`);
    vi.stubEnv("TRUESCALE_PROXY_FROM_ENV", "true");
    await (await fetcherWith()).text(`${url}/proxied`);
    expect(proxy.asked).toEqual([`GET ${url}/proxied`]);
  });
});
