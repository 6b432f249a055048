import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import express from "express";
import { beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { downloadName } from "../../src/app/file-name.js";
import { printRouter } from "../../src/index.js";
import { box, feature, folderWith, MAP_CONFIG, mapRequest, vectorLayer, wmsAt } from "../support/apps.js";
import { readPng, solidPng } from "../support/pictures.js";
import { listen, mapServer } from "../support/servers.js";

const CITY_CONFIG = `
outputFilename: city plan
templates:
  b: &layout !template
    mapExport: true
    attributes:
      title: !string { default: Plan }
      map: !map { width: 30, height: 20, maxDpi: 254, zoomLevels: !zoomLevels { scales: [500, 1000, 500] }, default: { projection: "EPSG:2056" } }
      scalebar: !scalebar { width: 9, height: 9, default: { intervals: 5 } }
    processors: [!createMap {}]
  A: *layout
`;

async function service(host = express()) {
  const apps = folderWith({
    "plain/config.yaml": MAP_CONFIG,
    "plain/requestData.json": '{"layout": "main", "app": "x", "outputFormat": "pdf"}',
    "plain/requestData-cut.json": "{",
    "city/plans/config.yaml": CITY_CONFIG,
    "wrong/config.yaml": "templates: [",
  });
  const data = folderWith();
  const origin = await listen(host.use("/maps/print", printRouter({ apps, data })));
  const call = (path: string, init?: RequestInit) =>
    fetch(origin + (path.startsWith("/maps") ? path : `/maps/print${path}`), init);
  const post = (path: string, body: unknown, headers = {}) =>
    call(path, { method: "POST", headers, body: typeof body === "string" ? body : JSON.stringify(body) });
  const json = async (path: string) => (await call(path)).json();
  const ended = (statusURL: string) =>
    vi.waitUntil(async () => json(statusURL).then((status) => status.done && status), 30_000);
  return { apps, call, post, json, ended, data };
}

beforeEach(() => void vi.spyOn(console, "error").mockImplementation(() => undefined));

describe("before printing", () => {
  test("apps.json lists the apps at any depth, and the first stands in for default", async () => {
    const { call, json } = await service();
    const response = await call("/apps.json");
    expect(await response.json()).toEqual(["city:plans", "plain", "wrong", "default"]);
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "cache-control": "max-age=3600",
      "content-type": "application/json; charset=utf-8",
      "access-control-allow-origin": "*",
    });
    expect(await json("/capabilities.json")).toEqual({
      ...(await json("/city:plans/capabilities.json")),
      app: "default",
    });
  });

  test("capabilities.json describes layouts and attributes as MapFish Print's clients expect", async () => {
    const { layouts, ...rest } = await (await service()).json("/city:plans/capabilities.json");
    expect(rest).toEqual({
      app: "city:plans",
      smtp: { enabled: false },
      formats: [
        "bmp",
        "docx",
        "gif",
        "html",
        "jpeg",
        "jpg",
        "json",
        "odt",
        "pdf",
        "png",
        "svg",
        "tif",
        "tiff",
        "xlsx",
        "zip",
      ],
    });
    expect(layouts.map(({ name }) => name)).toEqual(["A", "b"]);
    const [title, map, scalebar] = layouts[0].attributes;
    expect(title).toEqual({ name: "title", type: "String", default: "Plan" });
    expect([map.type, map.clientInfo]).toEqual([
      "MapAttributeValues",
      { width: 30, height: 20, maxDPI: 254, dpiSuggestions: [72, 120, 200, 254], scales: [1000, 500] },
    ]);
    expect(map.clientParams).toEqual(
      expect.objectContaining({
        dpi: { type: "double" },
        center: { type: "double", isArray: true },
        scale: { type: "double", default: null },
        width: { type: "int", default: null },
        layers: { type: "array", default: [] },
        projection: { type: "String", default: "EPSG:2056" },
        useGeodeticCalculations: { type: "boolean", default: false },
      }),
    );
    expect(scalebar.clientParams).toMatchObject({
      intervals: { type: "int", default: 5 },
      color: { type: "String", default: "black" },
      labelRotation: { type: "float", default: 0 },
    });
  });

  test("exampleRequest.json gives each example as a string", async () => {
    expect(await (await service()).json("/plain/exampleRequest.json")).toEqual({
      requestData: '{\n    "layout": "main"\n}',
      cut: "{",
    });
  });

  test("an app that is changed, broken, mended or deleted is served as it is now", async () => {
    const { apps, call, json, post } = await service();
    const config = join(apps, "plain/config.yaml");
    const width = async () =>
      (await readPng(Buffer.from(await (await post("/plain/buildreport.png", mapRequest({}))).arrayBuffer())))
        .width;
    expect(await width()).toBe(100);
    writeFileSync(config, MAP_CONFIG.replace("width: 100", "width: 200"));
    expect([
      await width(),
      (await json("/plain/capabilities.json")).layouts[0].attributes[0].clientInfo.width,
    ]).toEqual([200, 200]);
    writeFileSync(config, "templates: [");
    expect((await post("/plain/report.png", mapRequest({}))).status).toBe(500);
    writeFileSync(config, MAP_CONFIG);
    expect(await width()).toBe(100);
    rmSync(config);
    expect((await call("/plain/capabilities.json")).status).toBe(404);
  });

  test("fonts lists the package's families in MapFish Print's shape, by any method", async () => {
    const { call, json } = await service();
    const fonts = await json("/fonts");
    expect(fonts.jasperreportFonts).toEqual(expect.arrayContaining(["DejaVu Sans", "Arimo"]));
    expect(fonts.fonts).toContainEqual({ family: "Tinos", fontconfig: expect.any(Array) });
    expect(await (await call("/fonts", { method: "POST" })).json()).toEqual(fonts);
  });

  test("a preflight allows any origin and header for a day, without credentials", async () => {
    const headers = {
      Origin: "https://a.example",
      "Access-Control-Request-Method": "DELETE",
      "Access-Control-Request-Headers": "x-mine",
    };
    const response = await (await service()).call("/cancel/x", { method: "OPTIONS", headers });
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "access-control-allow-origin": "*",
      "access-control-allow-methods": "GET,POST,DELETE,HEAD,OPTIONS",
      "access-control-allow-headers": "x-mine",
      "access-control-max-age": "86400",
    });
    expect(response.headers.has("access-control-allow-credentials")).toBe(false);
  });

  test("an unknown app is 404, and a broken one fails alone", async () => {
    const { call } = await service();
    const statuses = await Promise.all(
      ["nope", "..%2Fplain", "city:..:plain", "wrong", "plain"].map(
        async (app) => (await call(`/${app}/capabilities.json`)).status,
      ),
    );
    expect(statuses).toEqual([404, 404, 404, 500, 200]);
    expect(await (await call("/wrong/capabilities.json")).text()).toMatch(
      /^Error while processing request:\nconfig.yaml:1: the YAML cannot be read/,
    );
  });
});

describe("a job", () => {
  test("is submitted, waited for and downloaded", async () => {
    let answer: (png: Buffer) => void;
    const held = new Promise<Buffer>((resolve) => (answer = resolve));
    const { url, requests } = await mapServer(() => held);
    const { call, post, json, ended } = await service();
    const { ref, statusURL, downloadURL } = await (
      await post("/plain/report.png", wmsAt(url), { "X-Request-ID": "a b/c.d" })
    ).json();
    expect([ref, statusURL, downloadURL]).toEqual([
      expect.stringMatching(/^[\da-f-]{36}@[\da-f-]{36}@a_b_c\.d$/),
      `/maps/print/status/${ref}.json`,
      `/maps/print/report/${ref}`,
    ]);
    await vi.waitUntil(() => requests.length, 30_000);
    expect(await json(statusURL)).toEqual({
      done: false,
      status: "running",
      progress: expect.objectContaining({
        stage: expect.stringMatching(/^(layout|writing)$/),
        share: expect.any(Number),
      }),
      elapsedTime: expect.any(Number),
      waitingTime: 0,
      downloadURL,
    });
    expect((await call(downloadURL)).status).toBe(202);

    answer!(await solidPng(100, 100, [1, 2, 3]));
    expect(await ended(`/plain/status/${ref}.json`)).toEqual({
      done: true,
      status: "finished",
      // A point of the map is a metre of the equator. Going north there, a Mercator metre is 1 − e² of one.
      scales: [
        {
          map: "attributes.map",
          nominalDenominator: expect.closeTo(72 / 0.0254, 2),
          trueDenominator: expect.closeTo(72 / 0.0254, 2),
          leastTrueDenominator: expect.closeTo((72 / 0.0254) * (1 - 0.00669438), 2),
          greatestTrueDenominator: expect.closeTo(72 / 0.0254, 2),
        },
      ],
      elapsedTime: expect.any(Number),
      waitingTime: 0,
      downloadURL,
    });
    await call(`/cancel/${ref}`, { method: "DELETE" });
    const download = await call(downloadURL);
    expect([download.headers.get("content-type"), download.headers.get("content-disposition")]).toEqual([
      "image/png",
      "attachment; filename=mapfish-print-report.png",
    ]);
    expect((await readPng(Buffer.from(await download.arrayBuffer()))).at(9, 9)).toEqual([1, 2, 3, 255]);
    expect((await call(`${downloadURL}?inline=true`)).headers.has("content-disposition")).toBe(false);
  });

  test.each([
    ["html", "sandbox"],
    ["svg", "sandbox"],
    ["pdf", null],
  ])("in %s has the Content-Security-Policy %s", async (format, policy) => {
    const { post } = await service();
    const { headers } = await post(`/plain/buildreport.${format}?inline=true`, mapRequest({ layers: [] }));
    expect(headers.get("content-security-policy")).toBe(policy);
    expect(headers.get("x-content-type-options")).toBe("nosniff");
  });

  test("is canceled, which hangs up on its map server", async () => {
    const hungUp = vi.fn();
    const { url, requests } = await mapServer((_, response) => void response.on("close", hungUp));
    const { call, post, json } = await service();
    const { ref, statusURL, downloadURL } = await (
      await post("/report.pdf", { ...wmsAt(url), app: "plain" })
    ).json();
    await vi.waitUntil(() => requests.length, 30_000);
    expect((await call(`/cancel/${ref}`, { method: "DELETE" })).status).toBe(200);
    expect(await json(statusURL)).toMatchObject({ done: true, status: "canceled", error: "task canceled" });
    expect((await call(downloadURL)).status).toBe(500);
    await vi.waitFor(() => expect(hungUp).toHaveBeenCalled(), 10_000);
  });

  test("with a bad attribute gets a ref and ends in error, or 400 from buildreport", async () => {
    const { call, post, ended } = await service();
    const bad = mapRequest({ dpi: 9999 });
    const { statusURL, downloadURL } = await (await post("/plain/report.pdf", bad)).json();
    expect(await ended(statusURL)).toMatchObject({
      status: "error",
      error: expect.stringMatching(/^attributes.map.dpi: /),
    });
    expect([(await call(downloadURL)).status, (await post("/plain/buildreport.pdf", bad)).status]).toEqual([
      500, 400,
    ]);
  });

  test("with warnings says so, in its status and beside its document", async () => {
    const { url } = await mapServer(() => 403);
    const { post, json } = await service();
    const [, count, statusURL] = /^(\d+); status=(.*)/.exec(
      (await post("/plain/buildreport.pdf", wmsAt(url))).headers.get("x-print-warnings")!,
    )!;
    expect([count, (await json(statusURL)).warnings]).toEqual([
      "1",
      [expect.stringContaining("answered 403")],
    ]);
  });

  test("prints even after the results' folder was cleared away", async () => {
    const { post, data } = await service();
    expect((await post("/plain/buildreport.pdf", mapRequest({}))).status).toBe(200);
    rmSync(data, { recursive: true });
    expect((await post("/plain/buildreport.pdf", mapRequest({}))).status).toBe(200);
  });

  test("that is unknown is 404 on every route", async () => {
    const { call } = await service();
    const responses = await Promise.all([
      call("/status/x.json"),
      call("/report/x"),
      call("/cancel/x", { method: "DELETE" }),
    ]);
    expect(responses.map(({ status }) => status)).toEqual([404, 404, 404]);
    expect(await responses[0].text()).toContain("invalid reference 'x'");
  });
});

describe("a body", () => {
  const spec = JSON.stringify({ ...mapRequest({}), outputFilename: "a+b 100%25" });

  test.each([
    ["JSON after white space", `\n ${spec}`],
    ["spec= and JSON", `spec=${spec}`],
    ["spec= and JSON, with another field after it", `spec=${spec}&url=x}`],
    [
      "JSON with single quotes, bare keys and a trailing comma",
      spec.replace('"layout":"main"', "layout:'main'").replace(/}$/, ",}"),
    ],
    [
      "JSON that is encoded in part",
      spec.replace("a+b 100%25", "a%2Bb+100%2525").replace('"main"', "%22main%22"),
    ],
    ["a large form", new URLSearchParams({ before: "ü ".repeat(2 ** 18), spec }).toString()],
    ["a form", new URLSearchParams({ spec }).toString()],
    ["encoded JSON", encodeURIComponent(spec)],
    ["an encoded form", encodeURIComponent(`spec=${spec}`)],
  ])("may be %s", async (_, body) => {
    const response = await (
      await service()
    ).post("/plain/buildreport.pdf", body, { "Content-Type": "application/x-www-form-urlencoded" });
    expect(response.headers.get("content-disposition")).toBe("attachment; filename=a+b_100_25.pdf");
    expect(await response.text()).toMatch(/^%PDF-1.7/);
  });

  test.each([
    ["gzip", gzipSync],
    ["deflate", deflateSync],
    ["br", brotliCompressSync],
  ])("may be compressed by %s", async (encoding, compress) => {
    const { call } = await service();
    const send = (body: Buffer) =>
      call("/plain/buildreport.pdf", { method: "POST", headers: { "Content-Encoding": encoding }, body });
    expect((await send(compress(spec))).status).toBe(200);
    const cut = await send(compress(spec).subarray(0, 20));
    expect([cut.status, await cut.text()]).toEqual([400, expect.stringContaining("the body cannot be read")]);
  });

  test("is held to the limit, whether it states its length, comes in chunks or is compressed", async () => {
    vi.stubEnv("TRUESCALE_MAX_REQUEST_MIB", "1");
    onTestFinished(() => void vi.unstubAllEnvs());
    const { call } = await service();
    const ways = (bytes: number) => {
      const text = spec.padEnd(bytes);
      return [
        { body: text },
        { body: new Blob([text]).stream(), duplex: "half" },
        { body: gzipSync(text), headers: { "Content-Encoding": "gzip" } },
      ].map((init) => call("/plain/buildreport.pdf", { method: "POST", ...init }));
    };
    for (const response of await Promise.all(ways(2 ** 20))) expect(response.status).toBe(200);
    for (const response of await Promise.all(ways(2 ** 20 + 1)))
      expect([response.status, await response.text()]).toEqual([
        400,
        expect.stringMatching(/Request size exceeds limit of 1 MiB.*TRUESCALE_MAX_REQUEST_MIB/),
      ]);
  });

  test("of 30 MB prints, and is neither parsed nor decoded on the event loop", async () => {
    const { post } = await service();
    const square = feature("Polygon", [box(0, 0, 100, 100)], { note: "é".repeat(15e6) });
    const body = JSON.stringify(
      mapRequest({
        layers: [vectorLayer([square], { type: "polygon", fillColor: "#010203", fillOpacity: 1 })],
      }),
    );
    const spies = [
      vi.spyOn(JSON, "parse"),
      vi.spyOn(TextDecoder.prototype, "decode"),
      vi.spyOn(Buffer, "concat"),
    ];
    onTestFinished(() => spies.forEach((spy) => spy.mockRestore()));
    const response = await post("/plain/buildreport.png", body);
    const lengths = spies.flatMap(({ mock }) =>
      mock.calls.map(([input]) => [input].flat().reduce((sum, part) => sum + (part?.length ?? 0), 0)),
    );
    expect(Math.max(...lengths)).toBeLessThan(2 ** 20);
    expect((await readPng(Buffer.from(await response.arrayBuffer()))).at(50, 50)).toEqual([1, 2, 3, 255]);
  });

  test("may have been parsed by the host app", async () => {
    const { post } = await service(express().use(express.json()));
    expect((await post("/plain/buildreport.pdf", spec, { "Content-Type": "application/json" })).status).toBe(
      200,
    );
  });

  test.each([
    ["", /the body is empty/],
    ['{"layout": }', /request:1:12: the JSON cannot be read/],
    ['{"layout": "<script>"}', /no layout "<script>"/],
    ['{"layout": "main"}, "attributes": {}}', /request:1:19: the JSON cannot be read/],
    [`{"x": "${"x".repeat(2 ** 16)}",\n"layout": }`, /request:2:11: the JSON cannot be read/],
  ])("that is wrong gets 400 at once, as plain text (%#)", async (body, message) => {
    const response = await (await service()).post("/plain/report.pdf", body);
    expect([response.status, response.headers.get("content-type"), await response.text()]).toEqual([
      400,
      "text/plain; charset=utf-8",
      expect.stringMatching(message),
    ]);
  });
});

test.each([
  ["plan_${yyyyMMdd}${HH:mm}", "plan_2024030514:07.pdf"],
  ["${DATE}", "Mar_5_2024.pdf"],
  ['é"\r\nSet-Cookie: a/b', "___Set-Cookie:_a_b.pdf"],
  ["${qq}", "__qq_.pdf"],
])("the file name %j becomes %s", (pattern, name) => {
  expect(downloadName(pattern, "pdf", new Date(2024, 2, 5, 14, 7))).toBe(name);
});
