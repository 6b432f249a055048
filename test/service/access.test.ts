import { scryptSync } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { printRouter } from "../../src/index.js";
import { folderWith, MAP_CONFIG, mapRequest, wmsAt } from "../support/apps.js";
import { solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";
import { serviceWith } from "../support/service.js";

const layout = (access = "") =>
  `{ ${access} mapExport: true, attributes: { map: !map { width: 9, height: 9, maxDpi: 72 } }, processors: [!createMap {}] }`;
const APPS = {
  "open/config.yaml": `templates: { main: ${layout()}, secret: ${layout("access: [ADMIN, BOSS],")}, members: ${layout("access: [],")} }`,
  "staff/config.yaml": `access: [STAFF]\ntemplates: { main: ${layout()}, secret: ${layout("access: [ADMIN],")} }`,
};
const as = (roles?: string) => (roles === undefined ? {} : { "X-Roles": roles });
const basic = (login: string) => ({ Authorization: `Basic ${Buffer.from(login).toString("base64")}` });
const request = (name: string) => ({ ...mapRequest({}), layout: name });

describe("roles", () => {
  test("one from each list is needed, and the capabilities hide the other layouts", async () => {
    const { post, json } = await serviceWith(APPS, { rolesHeader: "X-Roles" });
    for (const [app, roles, allowed] of [
      ["open", undefined, ["main"]],
      ["open", "OTHER", ["main", "members"]],
      ["open", "OTHER; BOSS", ["main", "members", "secret"]],
      ["staff", undefined, []],
      ["staff", "ADMIN", []],
      ["staff", "STAFF", ["main"]],
      ["staff", "STAFF,ADMIN", ["main", "secret"]],
    ] as [string, string | undefined, string[]][]) {
      for (const route of [`/print/${app}/capabilities.json`, `/pdf/info.json?app=${app}`])
        expect((await json(route, as(roles))).layouts.map(({ name }) => name)).toEqual(allowed);
      for (const name of ["main", "secret"]) {
        const refusal = roles ? 403 : 401;
        const { status } = await post(`/print/${app}/report.png`, request(name), as(roles));
        expect([app, roles, name, status]).toEqual([
          app,
          roles,
          name,
          allowed.includes(name) ? 200 : refusal,
        ]);
      }
    }
  });

  test("are checked again for status, download and cancel, before anything changes", async () => {
    const { post, call, ended } = await serviceWith(APPS, {
      roles: async ({ headers }) => (headers["x-roles"] as string)?.split(","),
    });
    const { ref, statusURL, downloadURL } = await (
      await post("/print/open/report.png", request("secret"), as("ADMIN"))
    ).json();
    for (const [path, method] of [
      [`/print/cancel/${ref}`, "DELETE"],
      [statusURL],
      [downloadURL],
      [`/pdf/${ref}.printout`],
    ]) {
      const [anonymous, other] = [await call(path, {}, method), await call(path, as("STAFF"), method)];
      expect([anonymous.status, anonymous.headers.get("www-authenticate"), other.status]).toEqual([
        401,
        expect.stringMatching(/^Basic realm=/),
        403,
      ]);
    }
    expect((await ended(statusURL, as("BOSS"))).status).toBe("finished");
    expect((await call(downloadURL, as("BOSS"))).status).toBe(200);
  });

  test("come from no header unless the operator names it, and no answer gives hidden layouts away", async () => {
    const { post, call } = await serviceWith(APPS);
    const refused = await post("/print/open/report.png", request("secret"), as("ADMIN"));
    expect([refused.status, await refused.text()]).toEqual([401, expect.stringContaining("--users")]);
    expect((await post("/pdf/create.json?app=open", { layout: "secret", pages: [{}] })).status).toBe(401);
    expect(await (await post("/print/open/report.png", request("nope"))).text()).toContain(
      'Use one of "main".',
    );
    expect(await (await call("/print/open/openapi.json")).text()).not.toContain("secret");
    expect((await call("/print/open/capabilities.json")).headers.get("cache-control")).toBe(
      "private, no-cache",
    );
  });
});

describe("a users file", () => {
  // Hashed here, at a low cost, so that the format is not only checked against its own writer.
  const line = (name: string, password: string, roles: string) =>
    `${name}:$scrypt$ln=4,r=8,p=1$${btoa("salt00")}$${scryptSync(password, "salt00", 33, { N: 16 }).toString("base64")}:${roles}\n`;

  test("lets its users into /sec/print, until they are taken out of it", async () => {
    const users = join(folderWith({ users: `# Staff\n${line("zoë", "a:ß", "ADMIN")}` }), "users");
    const { call, post } = await serviceWith(APPS, { users });
    const status = async (headers = {}) => (await call("/sec/print/apps.json", headers)).status;
    expect([
      await status(),
      await status(basic("zoë:a")),
      await status(basic("al:a:ß")),
      await status(basic("zoë:a:ß")),
    ]).toEqual([401, 401, 401, 200]);
    const { statusURL } = await (
      await post("/sec/print/open/report.png", request("secret"), basic("zoë:a:ß"))
    ).json();
    expect(statusURL).toMatch(/^\/sec\/print\/status\//);
    writeFileSync(users, readFileSync(users, "utf8").replace("zoë", "#zoë"));
    expect(await status(basic("zoë:a:ß"))).toBe(401);
  });

  test("keeps its passwords from map servers, which still get those meant for them", async () => {
    const users = join(folderWith({ users: line("al", "pw", "A") }), "users");
    const config = MAP_CONFIG.replace("- !createMap", "- !forwardHeaders { all: true }\n      - !createMap");
    const { post } = await serviceWith({ "config.yaml": config }, { users });
    const { url, requests } = await mapServer(() => solidPng(100, 100, [0, 0, 0]));
    for (const login of ["al:pw", "map:other"])
      await post("/print/buildreport.png", wmsAt(url), basic(login));
    expect(requests.map(({ headers }) => headers.authorization)).toEqual([
      undefined,
      basic("map:other").Authorization,
    ]);
  });

  test("with a password in the clear stops the service from starting", () => {
    const users = join(folderWith({ users: "\nal:pw:A" }), "users");
    expect(() => printRouter({ users })).toThrow("the users file, line 2: it is not name:hash:roles");
  });
});

test("allowedReferers guards every route that names the app, and no Referer counts as localhost", async () => {
  const allowing = (host: string) => `allowedReferers: [!hostnameMatch { host: ${host} }]\n${MAP_CONFIG}`;
  const { call, post } = await serviceWith({
    "a/config.yaml": allowing("a.example"),
    "b/config.yaml": allowing("localhost"),
  });
  const statuses = async (app: string, headers = {}) => {
    const answers = await Promise.all([
      ...["capabilities", "exampleRequest", "openapi"].map((name) =>
        call(`/print/${app}/${name}.json`, headers),
      ),
      call(`/pdf/info.json?app=${app}`, headers),
      post(`/print/${app}/report.png`, mapRequest({}), headers),
      post("/print/buildreport.png", { ...mapRequest({}), app }, headers),
      post("/pdf/create.json", { app, layout: "main", dpi: 72, pages: [{ bbox: [0, 0, 1, 1] }] }, headers),
    ]);
    return [...new Set(answers.map(({ status }) => status))];
  };
  expect(await statuses("a", { Referer: "https://a.example/map" })).toEqual([200]);
  for (const Referer of ["https://a.example.b.example/", "no url", "file:///a.example"])
    expect(await statuses("a", { Referer })).toEqual([403]);
  expect([await statuses("a"), await statuses("b")]).toEqual([[403], [200]]);
});
