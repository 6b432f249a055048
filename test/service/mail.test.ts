import { once } from "node:events";
import { buffer } from "node:stream/consumers";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished, test, vi } from "vitest";
import { print } from "../../src/index.js";
import { startCluster } from "../jobs/cluster.js";
import { deploy } from "../jobs/service.js";
import { failureOf, folderWith, MAP_CONFIG, mapRequest } from "../support/apps.js";
import { readPng } from "../support/pictures.js";
import { deadServerUrl, listen } from "../support/servers.js";
import { serviceWith } from "../support/service.js";
import { requireProgram } from "../support/viewers.js";

async function mailServer(keys = "", serverOptions = {}) {
  const mails = [];
  const server = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    logger: false,
    onAuth: ({ username, password }, _, done) =>
      password === "pw" ? done(null, { user: username }) : done(new Error("Wrong password")),
    onRcptTo: ({ address }, _, done) => done(address.startsWith("nobody") ? new Error("No such user") : null),
    async onData(stream, { envelope, user }, done) {
      const mail = await simpleParser(stream);
      mails.push({ ...mail, user, recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
    ...serverOptions,
  }).on("error", () => undefined);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const smtp = `smtp: !smtpConfig { fromAddress: print@example.org, host: 127.0.0.1, port: ${server.server.address().port}, ${keys} }`;
  return { mails, config: `${smtp}\n${MAP_CONFIG}` };
}

async function mailing(keys = "", serverOptions = {}) {
  const { mails, config } = await mailServer(keys, serverOptions);
  const service = await serviceWith({ "config.yaml": config });
  const submit = async (order: object, map = {}) =>
    (
      await service.post("/print/report.png", { ...mapRequest(map), outputFilename: "plan", smtp: order })
    ).json();
  return { ...service, mails, submit, firstMail: () => vi.waitUntil(() => mails[0], 30_000) };
}

test("the document is mailed with the app's login and texts, and the job is then gone", async () => {
  const { submit, firstMail, call, json } = await mailing("username: me, password: pw, body: <b>Here</b>");
  expect((await json("/print/capabilities.json")).smtp).toEqual({
    enabled: true,
    storage: { enabled: false },
  });
  const { statusURL, downloadURL } = await submit({ to: "a@example.org, Bé <b@example.org>" });
  const { attachments, ...mail } = await firstMail();
  expect(mail).toMatchObject({
    user: "me",
    from: { text: "print@example.org" },
    recipients: ["a@example.org", "b@example.org"],
    subject: "MapFish print document",
    html: "<b>Here</b>",
  });
  expect(attachments).toMatchObject([{ filename: "plan.png", contentType: "image/png" }]);
  expect((await readPng(attachments[0].content)).width).toBe(100);
  await vi.waitUntil(async () => (await call(statusURL)).status === 404, 30_000);
  expect((await call(downloadURL)).status).toBe(404);
});

test("on a cluster a worker sends the mail, and a job keeps its roles", async (context) => {
  requireProgram("redis-server", "redis-server", context);
  const { mails, config } = await mailServer();
  const files = { "config.yaml": `access: [A]\n${config}` };
  const service = await (await deploy(startCluster, { TRUESCALE_ROLES_HEADER: "Roles" }, files)).start();
  const status = async (ref: string, headers = {}) =>
    (await fetch(`${service.origin}/print/status/${ref}.json`, { headers })).status;
  const kept = await service.submit(mapRequest({}), { Roles: "A" });
  expect([await status(kept), await status(kept, { Roles: "A" })]).toEqual([401, 200]);
  const mailed = await service.submit({ ...mapRequest({}), smtp: { to: "a@example.org" } }, { Roles: "A" });
  await vi.waitUntil(async () => (await status(mailed, { Roles: "A" })) === 404, 50_000);
  expect([mails.length, (await readPng(mails[0].attachments[0].content)).width]).toEqual([1, 100]);
});

test("a subject cannot add a header, warnings go with the mail, and buildreport ends in 404", async () => {
  const { post, mails } = await mailing();
  const smtp = { to: "a@example.org", subject: "Zürich\r\nBcc: c@example.org" };
  const layers = [{ type: "image", baseURL: await deadServerUrl(), extent: [0, 0, 9, 9], name: "<i>" }];
  expect((await post("/print/buildreport.png", { ...mapRequest({ layers }), smtp })).status).toBe(404);
  expect(mails).toMatchObject([{ subject: "Zürich Bcc: c@example.org", recipients: ["a@example.org"] }]);
  expect(mails[0].headers.has("bcc")).toBe(false);
  expect(mails[0].html).toMatch(/Warning: attributes.map.layers\[0\].*&#60;i&#62;/);
});

test("a failure is mailed with its message as text, and the job stays as an error", async () => {
  const { submit, ended, mails } = await mailing("errorSubject: Oh no");
  const { statusURL } = await submit(
    { to: "a@example.org", errorBody: "<p>{message}</p>" },
    { layers: [{ type: "<img>$'" }] },
  );
  expect(await ended(statusURL)).toMatchObject({ status: "error", error: expect.stringContaining("<img>") });
  expect(mails).toMatchObject([{ subject: "Oh no", attachments: [] }]);
  expect(mails[0].html).toMatch(
    /^<p>attributes.map.layers\[0\].type: the layer type &#34;&#60;img&#62;\$&#39;&#34; [^<]*<\/p>\s*$/,
  );
});

test.for([
  ["a wrong password", "username: me, password: other", {}, "a@example.org", /Wrong password/],
  ["a refused recipient", "", {}, "a@example.org, nobody@example.org", /refused "nobody@example.org"/],
  [
    "starttls that the server lacks",
    "starttls: true",
    { disabledCommands: ["STARTTLS"] },
    "a@example.org",
    /STARTTLS/,
  ],
  ["a certificate that nobody vouches for", "ssl: true", { secure: true }, "a@example.org", /certificate/],
] as const)("%s ends the job in an error", async ([, keys, options, to, message]) => {
  const { submit, ended } = await mailing(keys, options);
  expect(await ended((await submit({ to })).statusURL)).toMatchObject({
    status: "error",
    error: expect.stringMatching(message),
  });
});

test("bad recipients are refused at once, and a request without smtp is an ordinary one", async () => {
  const { post, mails } = await mailing();
  for (const to of [
    undefined,
    "",
    "a",
    "a@example.org\r\nBcc: c@example.org",
    "a@example.org,".repeat(101),
  ]) {
    const response = await post("/print/report.png", { ...mapRequest({}), smtp: { to } });
    expect([response.status, await response.text()]).toEqual([400, expect.stringContaining("\nsmtp.to: ")]);
  }
  expect([(await post("/print/buildreport.png", mapRequest({}))).status, mails]).toEqual([200, []]);
});

test("with storage the document goes to the bucket, the mail links to it, and old prints are purged", async () => {
  const old = `prints/${"0".repeat(36)}@x/old.pdf`;
  const listed = (key: string, date: string) =>
    `<Contents><Key>${key}</Key><LastModified>${date}</LastModified></Contents>`;
  const calls = [];
  const endpoint = await listen(async (request, response) => {
    const { method, headers, url } = request;
    calls.push({ method, headers, url: decodeURIComponent(url), body: await buffer(request) });
    const objects = [
      listed(old, "2001-01-01"),
      listed("prints/other.txt", "2001-01-01"),
      listed(old.replace("old", "new"), new Date().toISOString()),
    ];
    response.end(method === "GET" ? `<ListBucketResult>${objects.join("")}</ListBucketResult>` : "");
  });
  const { submit, firstMail } = await mailing(
    `storage: !s3reportStorage { bucket: b, prefix: prints, accessKey: AK, secretKey: SK, region: r1, endpointUrl: "${endpoint}" }`,
  );
  const { ref } = await submit({ to: "a@example.org", body: "See {url}" });
  const { html, attachments } = await firstMail();
  expect([decodeURIComponent(html.trim()), attachments]).toEqual([
    `See ${endpoint}/b/prints/${ref}/plan.png`,
    [],
  ]);
  expect(calls.map(({ method, url }) => `${method} ${url}`)).toEqual([
    `PUT /b/prints/${ref}/plan.png`,
    "GET /b?list-type=2&prefix=prints/",
    `DELETE /b/${old}`,
  ]);
  expect(calls[0].headers).toMatchObject({
    "x-amz-acl": "public-read",
    "content-type": "image/png",
    "content-length": String(calls[0].body.length),
    authorization: expect.stringMatching(/^AWS4-HMAC-SHA256 Credential=AK\/\d{8}\/r1\/s3\/aws4_request/),
  });
  expect((await readPng(calls[0].body)).width).toBe(100);
});

test("the library sends no mail and says so, and a contradictory smtp section refuses the app", async () => {
  const printWith = (keys: string) =>
    print({
      config: folderWith({
        "config.yaml": `smtp: { fromAddress: a@b, host: 127.0.0.1, ${keys} }\n${MAP_CONFIG}`,
      }),
      spec: { ...mapRequest({}), smtp: { to: "a@example.org" } },
    });
  expect((await printWith("")).warnings).toEqual(["smtp: only the service sends mail, so no mail is sent"]);
  expect(await failureOf(printWith("ssl: true, starttls: true"))).toMatch(/both ssl and starttls/);
  expect(await failureOf(printWith("username: me"))).toMatch(/only one of username and password/);
});
