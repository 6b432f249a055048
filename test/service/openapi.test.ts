import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test, vi } from "vitest";
import { MAP_CONFIG, mapRequest, wmsAt } from "../support/apps.js";
import { mapServer } from "../support/servers.js";
import { serviceWith } from "../support/service.js";

const APPS = {
  "plain/config.yaml": MAP_CONFIG,
  "plain/requestData.json": "{}",
  "closed/config.yaml": `access: []\n${MAP_CONFIG}`,
  "ready/config.yaml": readFileSync("templates/default/config.yaml", "utf8"),
};

function faultFinder(document: object) {
  const ajv = new Ajv2020({ strict: false }).addSchema(document, "api");
  return ({ $ref }: { $ref?: string }, value: unknown) =>
    ajv.validate(`api${$ref}`, value) ? "" : ajv.errorsText();
}

test.for(["", "/ready"])(
  "%s/openapi.json is valid OpenAPI 3.1, and all its references lead somewhere",
  async (app) => {
    const document = await (await serviceWith(APPS)).json(`/print${app}/openapi.json`);
    const validator = new Validator();
    expect([await validator.validate(document), validator.version]).toEqual([{ valid: true }, "3.1"]);
    expect(document.servers).toEqual([{ url: "/print" }]);
  },
);

test("an app's document takes the requests that print, and no others", async () => {
  const { json, post } = await serviceWith(APPS);
  const faultsOf = faultFinder(await json("/print/plain/openapi.json"));
  for (const [request, prints] of [
    [mapRequest({}), true],
    [mapRequest({ dpi: "high" }), false],
    [mapRequest({ colour: 1 }), false],
    [mapRequest({ layers: [{ type: "wms" }] }), false],
    [{ ...mapRequest({}), layout: "other" }, false],
  ] as const) {
    const { status } = await post("/print/plain/buildreport.png", request);
    expect([faultsOf({ $ref: "#/components/schemas/Request" }, request) === "", status]).toEqual([
      prints,
      prints ? 200 : 400,
    ]);
  }
});

test("every operation gives the answers that the document describes", async () => {
  const { origin, json, ended } = await serviceWith(APPS);
  const document = await json("/print/openapi.json");
  const faultsOf = faultFinder(document);
  const called = new Set<string>();
  const call = async (route: string, values: Record<string, string> = {}, body?: object, status = 200) => {
    const [method, path] = route.split(" ");
    const url = `${origin}/print${path.replace(/\{(\w+)\}/g, (_, name) => values[name])}?${values.query ?? ""}`;
    const response = await fetch(url, { method, body: JSON.stringify(body) });
    const { responses, requestBody } = document.paths[path][method];
    expect([route, response.status]).toEqual([route, status]);
    called.add(route);
    if (body && status === 200)
      expect(faultsOf(requestBody.content["application/json"].schema, body)).toBe("");
    const type = response.headers.get("content-type")?.split(";")[0];
    if (!type) return expect(responses[status].content).toBeUndefined();
    const { schema } = responses[status].content[type];
    if (!schema?.$ref) return response.text();
    const answer = await response.json();
    expect([route, faultsOf(schema, answer)]).toEqual([route, ""]);
    return answer;
  };

  const plain = { app: "plain", format: "png" };
  const named = { ...mapRequest({}), app: "plain" };
  await call("get /apps.json");
  await call("get /fonts");
  for (const app of ["", "/{app}"]) {
    for (const name of ["capabilities", "exampleRequest", "openapi"])
      await call(`get ${app}/${name}.json`, plain);
    await call(`post ${app}/buildreport.{format}`, plain, named);
  }
  await call("get /{app}/capabilities.json", { app: "none" }, undefined, 404);
  await call("post /{app}/report.{format}", { ...plain, app: "closed" }, named, 401);
  await call("post /{app}/buildreport.{format}", plain, mapRequest({ dpi: 0 }), 400);

  const { url, requests } = await mapServer(({ pathname }) => (pathname === "/refusing" ? 403 : undefined));
  const held = await call("post /{app}/report.{format}", plain, wmsAt(url));
  await vi.waitUntil(() => requests.length, 30_000);
  expect(await call("get /status/{ref}.json", held)).toHaveProperty("progress");
  await call("get /report/{ref}", held, undefined, 202);
  await call("delete /cancel/{ref}", held);
  expect(await call("get /status/{ref}.json", held)).toHaveProperty("error");
  const warned = await call("post /report.{format}", plain, { ...wmsAt(`${url}/refusing`), app: "plain" });
  await ended(warned.statusURL);
  expect(Object.keys(await call("get /status/{ref}.json", warned))).toEqual(
    expect.arrayContaining(["warnings", "scales"]),
  );
  await call("get /report/{ref}", warned);

  const old = { app: "plain", layout: "main", dpi: "72", pages: [{ center: [0, 0], scale: 1000 }] };
  await call("get /info.json", { query: "app=plain" });
  await call("get /info.json", { query: "var=x" });
  const { getURL } = await call("post /create.json", {}, old);
  await call("get /{id}.printout", { id: /([^/]*)\.printout$/.exec(getURL)![1] });
  await call("post /print.pdf", {}, old);
  await call("get /print.pdf", { query: `spec=${encodeURIComponent(JSON.stringify(old))}` });

  const described = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method} ${path}`),
  );
  expect([...called].sort()).toEqual(described.sort());
});
