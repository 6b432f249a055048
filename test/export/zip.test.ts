import { readdirSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { PDFDocument, PDFName } from "pdf-lib";
import sharp from "sharp";
import { expect, test } from "vitest";
import { fileStemsOf } from "../../src/export/zip/file-names.js";
import { print } from "../../src/index.js";
import { failureOf, feature, folderWith, MAP_CONFIG, mapRequest, wmsAt } from "../support/apps.js";
import { exportPages, pageOf, textAt } from "../support/printouts.js";
import { mapServer } from "../support/servers.js";

const PLACES = { "Lot 7/b": [2600000, 1200000], Zürich: [2683000, 1248000] };

function atlas(more: object) {
  const features = Object.entries(PLACES).map(([name, point]) => feature("Point", point, { name }));
  const attributes = {
    map: { dpi: 72, projection: "EPSG:2056", center: PLACES.Zürich, scale: 1e6, layers: [] },
    paging: {
      scale: 10000,
      perFeature: { geoJson: { type: "FeatureCollection", features }, nameProperty: "name" },
    },
  };
  return { config: "templates/atlas", spec: { layout: "A4 landscape", attributes, ...more } };
}

test("an atlas is a PDF for each sheet, named by its bookmark, with its viewports", async () => {
  const { data, mediaType, pageCount, warnings } = await print({ ...atlas({}), format: "zip" });
  const files = unzipSync(data);
  expect([mediaType, pageCount, warnings]).toEqual(["application/zip", 3, []]);
  expect(Object.keys(files)).toEqual(["Index.pdf", "Lot_7_b.pdf", "Zürich.pdf"]);
  const pages = (await PDFDocument.load(files["Zürich.pdf"])).getPages();
  // The sheet's map and its locator.
  expect(pages.map(({ node }) => node.get(PDFName.of("VP")).size())).toEqual([2]);
});

test("pictures come with world files, each of its own sheet", async () => {
  const folder = folderWith();
  const { data } = await print({ ...atlas({ zipFormat: "JPG" }), format: "zip" });
  const files = unzipSync(data);
  const stems = ["Index", "Lot_7_b", "Zürich"];
  expect(Object.keys(files)).toEqual(
    stems.flatMap((stem) => [`${stem}.jpg`, `${stem}.jgw`, `${stem}.jpg.aux.xml`]),
  );
  expect(await sharp(files["Zürich.jpg"]).metadata()).toMatchObject({ width: 842, height: 595 });
  for (const [index, [placeX, placeY]] of Object.values(PLACES).entries()) {
    const [a, , , d, x, y] = strFromU8(files[`${stems[index + 1]}.jgw`])
      .split("\n")
      .map(Number);
    expect(a).toBeCloseTo((10000 * 0.0254) / 72, 2);
    expect(Math.abs((placeX - x) / a - 421)).toBeLessThan(200);
    expect(Math.abs((placeY - y) / d - 297)).toBeLessThan(100);
  }
  const output = join(folder, "atlas.png");
  expect(await failureOf(print({ ...atlas({}), output, worldFile: true }))).toMatch(
    /cannot place 3 pages.*zipFormat/,
  );
  expect(readdirSync(folder)).toEqual([]);
});

test("a link to another page leads to that page's file", async () => {
  const { data, warnings } = await exportPages("zip", [
    pageOf(textAt(0, 0, "on", { link: { anchor: "é" } })),
    pageOf(textAt(0, 0, "back", { anchor: { name: "é", bookmarkLevel: 1 }, link: { page: 1 } })),
  ]);
  const addresses = Object.entries(unzipSync(data)).map(async ([name, pdf]) => {
    const { node } = (await PDFDocument.load(pdf)).getPage(0);
    return [name, node.Annots()!.lookup(0).lookup(PDFName.of("A")).get(PDFName.of("URI")).decodeText()];
  });
  expect(await Promise.all(addresses)).toEqual([
    ["1.pdf", "%C3%A9.pdf"],
    ["é.pdf", "1.pdf"],
  ]);
  expect(warnings).toEqual([]);
});

test("a ZIP that is stopped leaves no file", async () => {
  const [folder, stop] = [folderWith(), new AbortController()];
  const server = await mapServer(() => {
    stop.abort(new Error("enough"));
    return new Promise(() => undefined);
  });
  const [config, output] = [folderWith({ "config.yaml": MAP_CONFIG }), join(folder, "map.zip")];
  await expect(print({ config, spec: wmsAt(server.url), output, signal: stop.signal })).rejects.toThrow(
    "enough",
  );
  expect(readdirSync(folder)).toEqual([]);
});

test.each(["zip", "dwg"])("a zipFormat of %s is refused", async (zipFormat) => {
  const config = folderWith({ "config.yaml": MAP_CONFIG });
  const failure = await failureOf(print({ config, spec: { ...mapRequest({}), zipFormat }, format: "zip" }));
  expect(failure).toMatch(/^zipFormat: .* is not supported\. Use one of "pdf"/);
});

test("names are safe to unpack", () => {
  const bookmarks = ["../../etc/passwd", "B3", "b3", "B3-2", "CON", undefined, "???", "-rf", "a:b\n", "06"];
  expect(fileStemsOf(bookmarks)).toEqual([
    "etc_passwd",
    "B3",
    "b3-2",
    "B3-2-2",
    "CON_",
    "06",
    "07",
    "rf",
    "a_b",
    "06-2",
  ]);
});

test("names are distinct, short and free of separators, whatever the bookmarks are", () => {
  const bookmark = fc.oneof(
    fc.string({ unit: "binary", maxLength: 99, size: "max" }),
    fc.constantFrom("a", "A", "a-2", "1"),
  );
  fc.assert(
    fc.property(fc.array(bookmark), (bookmarks) => {
      const stems = fileStemsOf(bookmarks);
      expect(new Set(stems.map((stem) => stem.toLowerCase())).size).toBe(bookmarks.length);
      for (const stem of stems) {
        expect(stem).toMatch(/^[^./\\:*?"<>|\s][^/\\:*?"<>|\s]*$/);
        expect(Buffer.byteLength(`${stem}.jpeg.aux.xml`)).toBeLessThan(256);
      }
    }),
  );
});
