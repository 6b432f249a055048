// What the files state, read without GDAL. The expected values follow from each request's box.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromArrayBuffer } from "geotiff";
import { PDFDict, PDFDocument, PDFName } from "pdf-lib";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { print } from "../../src/index.js";
import { failureOf, folderWith } from "../support/apps.js";
import { ending, start } from "../support/command-line.js";
import { GEO_APP } from "../support/geo-app.js";
import { paintImage } from "../support/pictures.js";

/** 600 × 400 pixels of 5 m. */
const SWISS = { dpi: 144, projection: "EPSG:2056", bbox: [2600000, 1200000, 2603000, 1202000], layers: [] };
const DEGREES = { dpi: 144, projection: "CRS:84", bbox: [7, 46, 10, 48], layers: [] };

const specOf = (map: object, layout = "bare") => ({ layout, attributes: { map } });
const printed = (format: string, map: object, layout?: string, more = {}) =>
  print({ config: folderWith(GEO_APP), spec: specOf(map, layout), format, ...more });
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 6));

function plain(object) {
  if (object instanceof PDFDict)
    return Object.fromEntries(object.entries().map(([key, value]) => [key.decodeText(), plain(value)]));
  return object?.asArray?.().map(plain) ?? object?.asNumber?.() ?? object?.decodeText();
}

async function viewportsOf(map: object, layout?: string) {
  const page = (await PDFDocument.load((await printed("pdf", map, layout)).data)).getPage(0);
  return plain(page.node.get(PDFName.of("VP")));
}

describe("PDF", () => {
  test.each([72, 300])("a map alone has its own size at %i dpi", async (dpi) => {
    const { data } = await printed("pdf", { ...SWISS, dpi });
    expect((await PDFDocument.load(data)).getPage(0).getSize()).toEqual({ width: 300, height: 200 });
  });

  test("each map has a viewport where it lies, with its corners as latitude and longitude", async () => {
    const [main, overview] = await viewportsOf(DEGREES, "report");
    expect(main).toMatchObject({ Type: "Viewport", BBox: [30, 50, 330, 250] });
    expect(main.Measure).toMatchObject({
      Subtype: "GEO",
      LPTS: [0, 0, 0, 1, 1, 1, 1, 0],
      GPTS: near([46, 7, 48, 7, 48, 10, 46, 10]),
      GCS: { Type: "GEOGCS", EPSG: 4326, WKT: expect.stringMatching(/^GEOGCS\["WGS 84"/) },
    });
    expect(overview.BBox).toEqual([360, 210, 460, 290]);
    const [south, west, , , north, east] = overview.Measure.GPTS;
    expect([(south + north) / 2, (west + east) / 2]).toEqual(near([47, 8.5]));
  });

  test("a system that no authority lists has WKT and no code", async () => {
    const [{ Measure }] = await viewportsOf({ ...SWISS, projection: "OWN:1", bbox: [0, 0, 3000, 2000] });
    expect(Measure.GCS).toEqual({
      Type: "PROJCS",
      WKT: expect.stringContaining("TOWGS84[674,15,405,1,2,3,4]"),
    });
  });

  test("across the antimeridian, the tie points keep to one side", async () => {
    const [{ Measure }] = await viewportsOf({ ...DEGREES, bbox: [178, 0, 181, 2] });
    for (const index of [0, 2, 4, 6]) {
      const [x, y] = Measure.LPTS.slice(index);
      expect(Measure.GPTS.slice(index, index + 2)).toEqual(near([2 * y, 178 + 3 * x]));
      expect(Measure.GPTS[index + 1]).toBeLessThanOrEqual(180);
    }
  });

  test("a map on which the Earth is a speck has no viewport", async () => {
    const map = { ...SWISS, projection: "ESRI:54009", bbox: [-9e8, -6e8, 9e8, 6e8] };
    expect(await viewportsOf(map)).toBeUndefined();
  });
});

describe("TIFF", () => {
  const imageOf = async (map: object) =>
    (await fromArrayBuffer(new Uint8Array((await printed("tif", map)).data).buffer)).getImage();

  test("an upright map has an origin, a pixel size and its code", async () => {
    const image = await imageOf(SWISS);
    expect(image.getOrigin()).toEqual(near([2600000, 1202000, 0]));
    expect(image.getResolution()).toEqual(near([5, -5, 0]));
    expect(image.getGeoKeys()).toEqual({
      GTModelTypeGeoKey: 1,
      GTRasterTypeGeoKey: 1,
      ProjectedCSTypeGeoKey: 2056,
    });
  });

  test.each(["bare", "report"])(
    "the layout %s has the pixels of its PNG, over several bands",
    async (layout) => {
      const image = await paintImage(60, 40, (x, y) => [4 * x, 6 * y, (x * y) % 256, 255 - x])
        .png()
        .toBuffer();
      const baseURL = `data:image/png;base64,${image.toString("base64")}`;
      const map = { ...SWISS, dpi: 301, layers: [{ type: "image", baseURL, extent: SWISS.bbox }] };
      const [tiff, png] = await Promise.all(
        ["tif", "png"].map(async (format) =>
          sharp((await printed(format, map, layout)).data)
            .raw()
            .toBuffer(),
        ),
      );
      expect(new Set(png).size).toBeGreaterThan(200);
      expect(tiff.equals(png)).toBe(true);
    },
  );
});

describe("world files", () => {
  const numbersOf = (text: string) => text.trim().split("\n").map(Number);

  test("they give the centre of the first pixel, in a report too", async () => {
    const of = async (layout: string) =>
      numbersOf((await printed("png", SWISS, layout, { worldFile: true })).worldFile!.text);
    expect(await of("bare")).toEqual(near([5, 0, 0, -5, 2600002.5, 1201997.5]));
    expect(await of("report")).toEqual(near([5, 0, 0, -5, 2600002.5 - 60 * 5, 1201997.5 + 100 * 5]));
  });

  test("the command writes them beside the picture, and leaves nothing else", async () => {
    const [config, folder] = [
      folderWith({ ...GEO_APP, "spec.json": JSON.stringify(specOf(SWISS)) }),
      folderWith(),
    ];
    const args = [
      "print",
      "--config",
      config,
      "--spec",
      join(config, "spec.json"),
      "--world-file",
      "--output",
    ];
    expect(await ending(start([...args, "map.jpg"], folder))).toMatchObject({ status: 0, stderr: "" });
    expect(readdirSync(folder).sort()).toEqual(["map.jgw", "map.jpg", "map.jpg.aux.xml"]);
    expect(readFileSync(join(folder, "map.jpg.aux.xml"), "utf8")).toContain("CH1903+ / LV95");
    expect(await ending(start([...args, "-"], folder))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("give --output a file"),
    });
  });

  test("a format that takes none is refused", async () => {
    expect(await failureOf(printed("pdf", SWISS, "bare", { worldFile: true }))).toMatch(
      /^worldFile: the format "pdf" takes no world file/,
    );
  });
});

test("a JPEG states its dpi in JFIF's header, and a BMP in pixels to the metre", async () => {
  const [jpeg, bmp] = await Promise.all(
    ["jpg", "bmp"].map(async (format) => (await printed(format, { ...SWISS, dpi: 508 })).data),
  );
  expect([jpeg.toString("latin1", 6, 10), jpeg[13], jpeg.readUInt16BE(14), jpeg.readUInt16BE(16)]).toEqual([
    "JFIF",
    1,
    508,
    508,
  ]);
  expect([bmp.readUInt32LE(38), bmp.readUInt32LE(42)]).toEqual([20000, 20000]);
});
