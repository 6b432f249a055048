// The oracle is the print of one process, which takes none of the paths of parts and joins.
import { appendFileSync, cpSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import type { StepResult } from "../../src/app/job-thread.js";
import type { SharedStep } from "../../src/app/print-in-parts.js";
import { runJob } from "../../src/app/run-job.js";
import { folderWith } from "../support/apps.js";
import { likenessOf } from "../support/pdf-likeness.js";
import { paintImage, solidPng } from "../support/pictures.js";
import { mapServer, tileOf } from "../support/servers.js";
import { atlasRequest, gridOfFour, sheetsAt, wmsLayer, wmsPicture } from "./atlases.js";

function printer(spec: object, configPath = "templates/atlas") {
  const run = async (step?: SharedStep, format = "pdf") => {
    const path = join(folderWith({ out: "" }), "out");
    const job = { configPath, spec, format, fallbackFormat: format, requestHeaders: {}, path, step };
    const result: StepResult = await runJob(job);
    return { result, path, bytes: readFileSync(path) };
  };
  return {
    run,
    parts: (count: number) =>
      Promise.all(
        Array.from({ length: count }, async (_, index) => (await run({ kind: "part", index, count })).path),
      ),
    join: (partPaths: string[]) => run({ kind: "join", partPaths }),
  };
}

function atlasAppWith(property: string) {
  const app = folderWith();
  cpSync("templates/atlas", app, { recursive: true });
  const template = join(app, "A4-landscape.jrxml");
  writeFileSync(template, readFileSync(template, "utf8").replace(/<jasperReport[^>]*>/, `$&${property}`));
  return app;
}

const archiveLevel = (level: string) =>
  `<property name="net.sf.jasperreports.export.pdfa.conformance" value="${level}"/>`;

test.for([
  ["plain", ""],
  ["tagged PDF/A", archiveLevel("pdfa2a")],
])("a joined %s atlas equals that of one process, and the join fetches no picture", async ([, property]) => {
  const { url, requests } = await mapServer((asked) =>
    asked.pathname === "/broken" ? 403 : wmsPicture(asked, 200),
  );
  const layers = [wmsLayer(url), wmsLayer(`${url}/broken`, { failOnError: false })];
  const { run, parts, join } = printer(gridOfFour(layers), atlasAppWith(property));
  const whole = await run();
  const wholeRequests = requests.splice(0).length;

  const paths = await parts(3);
  expect(requests.splice(0)).toHaveLength(wholeRequests);
  const joined = await join(paths);
  expect(requests).toEqual([]);
  expect(joined.result).toEqual(whole.result);
  // The index, four sheets and their locator maps each miss the broken layer.
  expect(joined.result.warnings).toContainEqual(expect.stringMatching(/403.*\(and 8 more like it\)$/));
  const likeness = await likenessOf(joined.bytes);
  expect(likeness).toEqual(await likenessOf(whole.bytes));
  expect(new Set(likeness.pages.map(({ pixels }) => pixels)).size).toBe(5);
  expect(likeness.catalog).toHaveProperty(["/Outlines"]);
  for (const key of ["/VP", "/Annots"]) expect(JSON.stringify(likeness.catalog)).toContain(key);
  expect(likeness.pages[3].text).toContain("Page 4 of 5");
});

test("tiles that are kept as they came are stored once, though several parts hold them", async () => {
  const tiles = await Promise.all(
    [40, 120, 200].map((red) =>
      paintImage(256, 256, (x, y) => [red, x, y])
        .removeAlpha()
        .png()
        .toBuffer(),
    ),
  );
  const { url } = await mapServer((asked) => tiles[tileOf(asked)[1] % 3]);
  const layers = [{ type: "osm", baseURL: `${url}/{z}/{x}/{y}.png`, opacity: 0.8 }];
  const request = atlasRequest(sheetsAt(1, 2), layers, 270);
  // Small maps are painted, so these get no tiles.
  request.attributes.overviewMap.layers = [{ type: "geojson", geoJson: sheetsAt(1) }];
  const { run, parts, join } = printer(request);
  const likeness = await likenessOf((await join(await parts(2))).bytes, 0.3);
  expect(likeness).toEqual(await likenessOf((await run()).bytes, 0.3));
  expect(likeness.images).toHaveLength(3);
});

test("an image of several megabytes is copied whole", async () => {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) & 255;
  const noise = await paintImage(1192, 1046, () => [random(), random(), random()])
    .png()
    .toBuffer();
  const { url } = await mapServer(() => noise);
  const { run, parts, join } = printer(atlasRequest(sheetsAt(1), [wmsLayer(url)], 144));
  const joined = await join(await parts(2));
  expect(joined.bytes.length).toBeGreaterThan(6e6);
  expect(await likenessOf(joined.bytes, 0.3)).toEqual(await likenessOf((await run()).bytes, 0.3));
});

test("after the data has changed, the join paints again what no longer fits, and says so", async () => {
  let sheets = sheetsAt(1, 2, 3, 4, 5);
  const { url } = await mapServer((asked) =>
    asked.pathname === "/sheets" ? JSON.stringify(sheets) : wmsPicture(asked),
  );
  const { run, parts, join } = printer(atlasRequest(`${url}/sheets`, [wmsLayer(url)]));
  const paths = await parts(3);
  // The index keeps its extent. The second part loses a place, and the third's two change their order.
  sheets = sheetsAt(1, 2, 2.5, 5, 4);
  const joined = await join(paths);
  expect(joined.result.warnings).toEqual([expect.stringContaining("so 2 of 6 sheets were painted again")]);
  expect(await likenessOf(joined.bytes)).toEqual(await likenessOf((await run()).bytes));
});

test("a part is not used if it is cut short, or if the app or a picture has changed since", async () => {
  const app = atlasAppWith("");
  writeFileSync(join(app, "ground.png"), await solidPng(8, 8, [255, 0, 0]));
  const ground = { type: "image", baseURL: "file://ground.png", extent: [-1e6, -1e6, 1e6, 1e6] };
  const atlas = printer(atlasRequest(sheetsAt(1, 2, 3), [ground]), app);
  const paths = await atlas.parts(2);
  const repainted = async () =>
    /(\d) of 4 sheets/.exec((await atlas.join(paths)).result.warnings.join())?.[1];
  expect(await repainted()).toBeUndefined();

  truncateSync(paths[0], statSync(paths[0]).size - 10);
  expect(await repainted()).toBe("2");
  writeFileSync(join(app, "ground.png"), await solidPng(8, 8, [0, 0, 255]));
  expect(await repainted()).toBe("4");
  writeFileSync(join(app, "ground.png"), await solidPng(8, 8, [255, 0, 0]));
  expect(await repainted()).toBe("2");
  appendFileSync(join(app, "config.yaml"), "\n# Changed.\n");
  expect(await repainted()).toBe("4");
});

test("only a PDF with enough sheets of rasters is split, and all else is printed at once", async () => {
  const { url, requests } = await mapServer((asked) => wmsPicture(asked));
  const request = atlasRequest(sheetsAt(1, 2, 3, 4, 5), [wmsLayer(url)]);
  const split = (leastSheetsPerPart: number, mostParts = 10) =>
    ({ kind: "split", leastSheetsPerPart, mostParts }) as const;
  const { run } = printer(request);
  expect((await run(split(2))).result.partCount).toBe(3);
  expect((await run(split(1, 4))).result.partCount).toBe(4);
  expect(requests).toEqual([]);

  for (const { result, bytes } of [
    await run(split(4)),
    await run(split(1), "html"),
    await printer(atlasRequest(sheetsAt(1, 2, 3), [])).run(split(1)),
    await printer(atlasRequest(sheetsAt(1), [wmsLayer(url)]), atlasAppWith(archiveLevel("pdfa1b"))).run(
      split(1),
    ),
  ]) {
    expect(result).not.toHaveProperty("partCount");
    expect(bytes.length).toBeGreaterThan(1000);
  }
});
