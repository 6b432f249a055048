import { expect, test } from "vitest";
import { loadApp } from "../../src/app/config/load-app.js";
import { print } from "../../src/index.js";
import { failureOf, folderWith, MAP_CONFIG, mapRequest, wmsAt } from "../support/apps.js";
import { solidPng } from "../support/pictures.js";
import { deadServerUrl, mapServer } from "../support/servers.js";

const picture = () => solidPng(8, 8, [255, 0, 0]);
const configWith = (processors: string[]) =>
  MAP_CONFIG.replace(
    "- !createMap",
    [...processors, "!createMap"].map((line) => `- ${line}`).join("\n      "),
  );
const printWith = (processors: string[], spec: object, headers = {}, files = {}) =>
  print({
    config: folderWith({ "config.yaml": configWith(processors), ...files }),
    spec,
    headers,
    format: "png",
  });
const group = (...members: string[]) => `!configureHttpRequests { httpProcessors: [${members.join(", ")}] }`;
const onlyAt = (url: string, more = "") => `matchers: [!localMatch { port: ${new URL(url).port}, ${more} }]`;

test("in a group the first header wins, and written directly the last", async () => {
  const { url, requests } = await mapServer(picture);
  const two = ["!addHeaders { headers: { X-A: one, X-B: [1, 2] } }", "!addHeaders { headers: { x-a: two } }"];
  await printWith([group(...two)], wmsAt(url));
  await printWith(two, wmsAt(url));
  expect(requests.map(({ headers }) => [headers["x-a"], headers["x-b"]])).toEqual([
    ["one", "1, 2"],
    ["two", "1, 2"],
  ]);
});

test("https becomes http, and the first mapping that fits rewrites the URL once", async () => {
  const { url, requests } = await mapServer(picture);
  const oldPort = new URL(await deadServerUrl()).port;
  const processors = group(
    `!useHttpForHttps { hosts: ['/127\\.0\\.0\\.\\d/'], portMapping: { ${oldPort}: ${new URL(url).port} } }`,
    "!mapUri { mapping: { 'none': 'x', '(http://[^/]+)/old(.*)': '$1/new$2', '(.*)': '$1&second' } }",
    "!mapUri { mapping: { '(.*)': '$1&tail' } }",
    `!restrictUris { ${onlyAt(url, "pathRegex: /new")} }`,
  );
  const { warnings } = await printWith([processors], wmsAt(`https://127.0.0.1:${oldPort}/old`));
  expect([warnings, requests[0].url.pathname]).toEqual([[], "/new"]);
  expect(requests[0].url.search).toMatch(/HEIGHT=100&tail$/);
});

test("a refused URL or redirect fails the job without failOnError, and is never fetched", async () => {
  const far = await mapServer(picture);
  const near = await mapServer((_, response) => void response.writeHead(302, { Location: far.url }).end());
  const restriction = [`!restrictUris { ${onlyAt(near.url)} }`];
  expect(await failureOf(printWith(restriction, wmsAt(far.url)))).toMatch(
    /layers\[0\]: http.* is refused by !restrictUris at config.yaml:8/,
  );
  expect(await failureOf(printWith(restriction, wmsAt(near.url)))).toContain(
    `redirects, and ${far.url}/ is refused`,
  );
  for (const layer of [
    { type: "image", baseURL: far.url, extent: [0, 0, 9, 9] },
    { type: "geotiff", url: far.url },
    { type: "wmts", capabilitiesURL: far.url, layer: "a" },
    { type: "geojson", geoJson: [], style: far.url },
  ])
    expect(await failureOf(printWith(restriction, mapRequest({ layers: [layer] })))).toMatch(/is refused/);
  expect(far.requests).toEqual([]);
});

test("the app's files and data: URLs pass any restriction", async () => {
  const bytes = await picture();
  const layers = ["a.png", `data:;base64,${bytes.toString("base64")}`].map((baseURL) => ({
    type: "image",
    baseURL,
    extent: [0, 0, 9, 9],
  }));
  const { warnings } = await printWith(
    ["!restrictUris { matchers: [] }"],
    mapRequest({ layers }),
    {},
    { "a.png": bytes },
  );
  expect(warnings).toEqual([]);
});

test("a forwarded header goes only where its matchers say, also after a redirect", async () => {
  const { url, requests } = await mapServer(({ pathname }, response) =>
    pathname === "/own/moved" ? void response.writeHead(302, { Location: "/other" }).end() : picture(),
  );
  const forward = [`!forwardHeaders { headers: [Cookie], ${onlyAt(url, "pathRegex: '/own/.*'")} }`];
  for (const path of ["/own/moved", "/open"]) await printWith(forward, wmsAt(url + path), { cookie: "a=1" });
  expect(requests.map(({ headers }) => headers.cookie)).toEqual(["a=1", undefined, undefined]);
});

test.each([
  ["!addHeaders { headers: { 'a b': c } }", /"a b" is not a valid HTTP header/],
  ["!mapUri { mapping: { '(a': b } }", /config.yaml:8 .*the pattern "\(a" cannot be used/],
  [group("!createMap {}"), /httpProcessors\[0\]\): !createMap is not supported/],
  [
    "!restrictUris { matchers: [!dnsMatch { host: 'no..name' }] }",
    /matchers\[0\]\): the host "no..name" does not resolve/,
  ],
])("%s is refused when the app loads", async (processor, message) => {
  expect(await failureOf(loadApp(folderWith({ "config.yaml": configWith([processor]) })))).toMatch(message);
});
