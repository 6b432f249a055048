import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PDFDocument } from "pdf-lib";
import { describe, expect, test, vi } from "vitest";
import * as library from "../../src/index.js";
import { folderWith, MAP_CONFIG, mapRequest, wmsAt } from "../support/apps.js";
import { readPdf, readPng, solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";

const { print } = library;

test("the package exports just what the manual lists", () => {
  expect(Object.keys(library).sort()).toEqual([
    "GeodeticCalculator",
    "PrintError",
    "mercatorForward",
    "mercatorForwardAsync",
    "mercatorInverse",
    "mercatorInverseAsync",
    "orthodromicDistances",
    "orthodromicDistancesAsync",
    "print",
    "printRouter",
    "trueScales",
    "trueScalesAsync",
  ]);
});

test("the format is the option, else the request's, else the output's extension, else PDF", async () => {
  const config = folderWith({ "config.yaml": MAP_CONFIG });
  const [plain, asPdf, output] = [
    mapRequest({}),
    { ...mapRequest({}), outputFormat: "pdf" },
    join(config, "map.PNG"),
  ];
  const results = [
    await print({ config, spec: asPdf, format: "png" }),
    await print({ config, spec: plain }),
    await print({ config, spec: asPdf, output }),
    await print({ config, spec: plain, output }),
  ];
  expect(results.map(({ mediaType }) => mediaType)).toEqual([
    "image/png",
    "application/pdf",
    "application/pdf",
    "image/png",
  ]);
  expect((await readPng(readFileSync(output))).width).toBe(100);
});

test("jobs at once do not mix", async () => {
  const config = folderWith({ "config.yaml": MAP_CONFIG });
  const { url } = await mapServer(({ pathname }) => solidPng(100, 100, [Number(pathname.slice(1)), 0, 0]));
  const shades = Array.from({ length: 10 }, (_, index) => 20 * index);
  const pictures = await Promise.all(
    shades.map(async (shade) =>
      readPng((await print({ config, spec: wmsAt(`${url}/${shade}`), format: "png" })).data),
    ),
  );
  expect(pictures.map((picture) => picture.at(50, 50)[0])).toEqual(shades);
});

test("a signal stops a job that waits for a server, hangs up on it, and leaves no file", async () => {
  const config = folderWith({ "config.yaml": MAP_CONFIG });
  const [stop, hungUp] = [new AbortController(), vi.fn()];
  const { url } = await mapServer((_, response) => {
    response.on("close", hungUp);
    stop.abort(new Error("enough"));
  });
  await expect(
    print({ config, spec: wmsAt(url), output: join(config, "map.pdf"), signal: stop.signal }),
  ).rejects.toThrow("enough");
  expect(readdirSync(config)).toEqual(["config.yaml"]);
  await vi.waitFor(() => expect(hungUp).toHaveBeenCalled(), 10_000);
  expect((await print({ config, spec: mapRequest({}) })).pageCount).toBe(1);
});

test("!forwardHeaders passes on the chosen headers, to later processors only, and not along a redirect", async () => {
  const elsewhere = await mapServer(() => solidPng(1, 1, [0, 0, 0]));
  const first = await mapServer(
    (_, response) => void response.writeHead(302, { Location: elsewhere.url }).end(),
  );
  const forward = "- !forwardHeaders { headers: [X-Token, Host] }";
  const headers = { "x-TOKEN": "abc", Cookie: "private", Host: "print.example" };
  for (const processors of [`${forward}\n      - !createMap {}`, `- !createMap {}\n      ${forward}`]) {
    await print({
      config: folderWith({ "config.yaml": MAP_CONFIG.replace("- !createMap {}", processors) }),
      spec: wmsAt(first.url),
      headers,
    });
  }
  const [before, after] = first.requests.map((request) => request.headers);
  expect([before["x-token"], before.cookie, `http://${before.host}`]).toEqual(["abc", undefined, first.url]);
  expect([after["x-token"], elsewhere.requests[0].headers["x-token"]]).toEqual([undefined, undefined]);
});

describe("the default app", () => {
  const config = "templates/default";

  test.each(readdirSync(config).filter((name) => name.startsWith("requestData")))(
    "prints %s from its own data, with no warning",
    async (name) => {
      const spec = readFileSync(join(config, name), "utf8");
      expect(spec).not.toMatch(/https?:/);
      const { data, warnings } = await print({ config, spec });
      const [page] = await readPdf(data);
      expect(warnings).toEqual([]);
      for (const words of [JSON.parse(spec).attributes.title, "Rome", "True at the centre", "Natural Earth"])
        expect(page.text).toContain(words);
      // The relief leaves no paper showing in the middle of the sheet.
      const [left, top] = [page.width / 2 - 200, page.height / 2 - 150];
      expect(page.inkIn(left, top, left + 400, top + 300).amount / (400 * 300)).toBeGreaterThan(0.2);
    },
  );

  const PAPERS_MM = { A4: [210, 297], A3: [297, 420], A2: [420, 594], A1: [594, 841], A0: [841, 1189] };
  const layouts = Object.entries(PAPERS_MM).flatMap(([paper, [short, long]]) => [
    [`${paper} portrait`, short, long] as const,
    [`${paper} landscape`, long, short] as const,
  ]);

  test.each(layouts)(
    "%s is %i × %i mm, needs only a map, and fits a long title",
    async (layout, widthMm, heightMm) => {
      const attributes = {
        title: "Zoning plan of the old town and its surroundings, ".repeat(3),
        map: { center: [828000, 5933000], scale: 2500 },
      };
      const { data, warnings } = await print({ config, spec: { layout, attributes } });
      const pages = (await PDFDocument.load(data)).getPages();
      expect(
        pages.map((page) =>
          [page.getWidth(), page.getHeight()].map((points) => Math.round((points * 25.4) / 72)),
        ),
      ).toEqual([[widthMm, heightMm]]);
      expect(warnings).toEqual([]);
    },
  );

  test("states the scale on the ground, and claims no more, when true scale is turned off", async () => {
    // Going east at 60° N, by GeodSolve: 0.001° is 55.8000016 m, which Web Mercator makes 111.3194908.
    const map = { center: [0, 8399737.89], scale: 50000, dpi: 72, useGeodeticCalculations: false };
    const [page] = await readPdf(
      (await print({ config, spec: { layout: "A4 portrait", attributes: { map } } })).data,
    );
    expect(page.text).toMatch(/Scale 1:25,063\nEast to west at the centre/);
  });
});
