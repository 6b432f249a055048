import { PDFDocument, PDFName, PDFRawStream } from "pdf-lib";
import sharp from "sharp";
import { expect, test, type TestContext } from "vitest";
import { print } from "../../src/index.js";
import { failureOf, folderWith } from "../support/apps.js";
import { paintImage, readPdf, readPng, type Picture } from "../support/pictures.js";
import { mapServer, tileOf } from "../support/servers.js";
import { CAIRO, VIEWERS } from "../support/viewers.js";

// A map of 2400 px a side, at a metre to the pixel, in the middle of 16 × 16 tiles.
const MAP = "map: !map { width: 288, height: 288, maxDpi: 600 }";
const APP = {
  "config.yaml": `templates:
    sheet: !template { mapExport: true, attributes: { ${MAP} }, processors: [!createMap {}] }
    atlas: !template
      reportTemplate: atlas.jrxml
      tableData: jrDataSource
      attributes: { datasource: !datasource { attributes: { ${MAP} } } }
      processors: [!createDataSource { processors: [!createMap {}] }]`,
  "atlas.jrxml": `<jasperReport name="atlas" pageWidth="328" pageHeight="348" columnWidth="288">
    <field name="mapSubReport"/>
    <detail><band height="288"><element kind="subreport" x="0" y="0" width="288" height="288">
      <expression>$F{mapSubReport}</expression></element></band></detail></jasperReport>`,
};

type Encode = (image: sharp.Sharp, column: number, row: number) => Promise<Buffer | number> | number;
const asRgb: Encode = (image) => image.removeAlpha().png({ adaptiveFiltering: true }).toBuffer();

/** Dark, so that paper shows; a level at most from pixel to pixel, so that a shifted piece shows. */
const ramp = (position: number) => Math.abs((Math.floor(position / 8) % 240) - 120);
const smooth = (x: number, y: number) => [ramp(x), ramp(y), 40];

async function tiles(encode = asRgb, colorAt = smooth) {
  const sent = new Map<string, Promise<Buffer | number> | number>();
  const server = await mapServer((url) => {
    const [, column, row] = tileOf(url);
    const image = () => paintImage(256, 256, (x, y) => colorAt(256 * column + x, 256 * row + y));
    if (!sent.has(url.href)) sent.set(url.href, encode(image(), column, row));
    return sent.get(url.href)!;
  });
  const layer = { type: "osm", baseURL: server.url, maxExtent: [-2048, -2048, 2048, 2048], resolutions: [1] };
  return { layer, requests: server.requests, sent };
}

const mapOf = (layers: object[], more = {}) => ({
  bbox: [-1200, -1200, 1200, 1200],
  dpi: 600,
  layers,
  ...more,
});
const printSheet = (map: object, format = "pdf") =>
  print({ config: folderWith(APP), spec: { layout: "sheet", attributes: { map } }, format });

async function imagesIn(pdf: Uint8Array) {
  const { context } = await PDFDocument.load(pdf);
  return context.enumerateIndirectObjects().flatMap(([, object]) =>
    object instanceof PDFRawStream && object.dict.get(PDFName.of("Subtype")) === PDFName.of("Image")
      ? [
          {
            width: Number(String(object.dict.get(PDFName.of("Width")))),
            bytes: Buffer.from(object.contents),
          },
        ]
      : [],
  );
}

function steepestStep({ width, height, data }: Picture) {
  let steepest = 0;
  for (let y = 2; y < height - 3; y++)
    for (let at = 4 * (y * width + 2); at < 4 * ((y + 1) * width - 3); at++)
      steepest = Math.max(
        steepest,
        Math.abs(data[at] - data[at + 4]),
        Math.abs(data[at] - data[at + 4 * width]),
      );
  return steepest;
}

/** Between the PDF, as cairo shows it, and the PNG on white. PDFium darkens turned images by a level or two. */
async function meanDifference(map: object, pdf: Uint8Array, context: TestContext) {
  const shown = await CAIRO(pdf, 2, context);
  const png = sharp((await printSheet(map, "png")).data).flatten({ background: "white" });
  const painted = await readPng(await png.resize(shown.width, shown.height).png().toBuffer());
  return (
    shown.data.reduce((sum, value, index) => sum + Math.abs(value - painted.data[index]), 0) /
    shown.data.length
  );
}

test.for([
  { rotation: 0, opacity: 1 },
  { rotation: 15, opacity: 1 },
  { rotation: -133, opacity: 0.5 },
])(
  "tiles turned by $rotation° at opacity $opacity show no seam in any viewer",
  async ({ rotation, opacity }, context) => {
    const { data } = await printSheet(mapOf([{ ...(await tiles()).layer, opacity }], { rotation }));
    expect((await imagesIn(data)).length).toBeGreaterThanOrEqual(100);
    for (const [name, view] of Object.entries({ ...VIEWERS, cairo: CAIRO })) {
      for (const zoom of [0.6, 2.37, 9.1]) {
        // The ramp's own rise over two of the viewer's pixels, which is how far one may move an image's edge.
        const allowed = Math.ceil((2 * 2400) / (288 * zoom) / 8) + 2;
        expect(steepestStep(await view(data, zoom, context)), `${name} at ${zoom}`).toBeLessThanOrEqual(
          allowed,
        );
      }
    }
  },
);

test.for<[string, Encode]>([
  ["RGB", asRgb],
  ["palette", (image) => image.removeAlpha().png({ palette: true, effort: 1, dither: 0 }).toBuffer()],
  ["4-bit palette", (image) => image.removeAlpha().png({ colours: 16, effort: 1, dither: 0 }).toBuffer()],
  ["grey", (image) => image.removeAlpha().toColourspace("b-w").png().toBuffer()],
  ["JPEG", (image) => image.jpeg().toBuffer()],
  ["progressive JPEG", (image) => image.jpeg({ progressive: true }).toBuffer()],
])("%s tiles go into the PDF as they came, and look as in the PNG", async ([, encode], context) => {
  const { layer, sent } = await tiles(encode);
  const map = mapOf([layer], { rotation: 30 });
  const { data } = await printSheet(map);
  const files = (await Promise.all(sent.values())) as Buffer[];
  const images = await imagesIn(data);
  expect(images.length).toBeGreaterThan(30);
  expect(images.every(({ bytes }) => files.some((file) => file.includes(bytes.subarray(0, 200))))).toBe(true);
  expect(await meanDifference(map, data, context)).toBeLessThan(0.7);
});

test.for([
  ["turned", { rotation: 30 }, {}],
  [
    "reprojected",
    { projection: "EPSG:32631", bbox: [164821, -1200, 167221, 1200], rotation: 10 },
    { projection: "EPSG:3857" },
  ],
])("a mark on a %s tile stands where it does in the PNG", async ([, view, fields], context) => {
  const dotted = (x: number, y: number) =>
    Math.hypot(x - 2700, y - 1500) < 12 ? [0, 0, 0] : [255, 255, 255];
  const map = mapOf([{ ...(await tiles(asRgb, dotted)).layer, ...fields }], view);
  const { data } = await printSheet(map);
  // All the white tiles are one.
  expect((await imagesIn(data)).map(({ width }) => width)).toEqual([256, 256]);
  const shown = (await CAIRO(data, 600 / 72, context)).inkIn();
  const painted = (await readPng((await printSheet(map, "png")).data)).inkIn();
  expect(painted.amount).toBeGreaterThan(400);
  expect(Math.hypot(shown.x - painted.x, shown.y - painted.y)).toBeLessThan(0.3);
});

test("sheets that overlap share their tiles, each fetched and stored once", async () => {
  const { layer, requests } = await tiles(asRgb, (x, y) => [x >> 8, y >> 8, 0]);
  const datasource = [-512, 0, 512].map((x) => ({
    map: mapOf([layer], { bbox: [x - 1200, -1200, x + 1200, 1200] }),
  }));
  const spec = { layout: "atlas", attributes: { datasource } };
  const { data, pageCount } = await print({ config: folderWith(APP), spec });
  // 3424 × 2400 px around a corner of four tiles.
  expect([pageCount, requests.length, (await imagesIn(data)).length]).toEqual([3, 14 * 10, 14 * 10]);
  const pages = await readPdf(data);
  expect(pages.map((page) => page.at(20 + 150, 30 + 150).slice(0, 2))).toEqual([
    [6, 8],
    [8, 8],
    [10, 8],
  ]);
});

test.for([
  ["first", 3],
  ["last", 12],
])("a translucent tile in the %s row has the layer painted as one image", async ([, oddRow], context) => {
  const glass = () =>
    paintImage(256, 256, () => [200, 0, 0, 100])
      .png()
      .toBuffer();
  const { layer, requests } = await tiles((image, column, row) =>
    row === oddRow && column === 5 ? glass() : asRgb(image, column, row),
  );
  const { data } = await printSheet(mapOf([layer]));
  expect((await imagesIn(data)).map(({ width }) => width)).toEqual([2400, 2400]);
  expect(requests).toHaveLength(100);
  expect(await meanDifference(mapOf([layer]), data, context)).toBeLessThan(0.7);
});

test("kept and painted layers stack in their order, and a hole shows what is beneath", async (context) => {
  const base = await tiles();
  const glass = await tiles(
    (image) => image.png().toBuffer(),
    (x) => [0, 200, 0, x % 512 < 256 ? 150 : 0],
  );
  const holed = await tiles(
    (image, column, row) => (row === 7 && column > 8 ? 404 : asRgb(image, column, row)),
    () => [0, 0, 255],
  );
  const map = mapOf([{ ...holed.layer, opacity: 0.6 }, glass.layer, base.layer]);
  const { data, warnings } = await printSheet(map);
  expect(warnings).toEqual([expect.stringMatching(/no tile at .*and 3 more/)]);
  expect((await imagesIn(data)).filter(({ width }) => width === 2400)).toHaveLength(2);
  expect(await meanDifference(map, data, context)).toBeLessThan(1.2);
});

test.each([
  ["a resampling is named", { resampling: "bilinear" }],
  ["the tiles are three times too coarse", { resolutions: [3], maxExtent: [-1536, -1536, 1536, 1536] }],
])("the layer is painted if %s", async (_, fields) => {
  const { data } = await printSheet(mapOf([{ ...(await tiles()).layer, ...fields }]));
  expect((await imagesIn(data)).map(({ width }) => width)).toEqual([2400]);
});

test.each<[string, Encode, (file: Buffer) => Buffer]>([
  [
    "PNG with a changed byte",
    asRgb,
    (file) => file.map((byte, at) => (at === file.length - 30 ? ~byte : byte)) as Buffer,
  ],
  ["cut-off PNG", asRgb, (file) => file.subarray(0, -40)],
  ["cut-off JPEG", (image) => image.jpeg().toBuffer(), (file) => file.subarray(0, -400)],
])("a %s fails the job, though nothing decodes the other tiles", async (_, encode, damage) => {
  const { layer } = await tiles(async (image, column, row) => {
    const file = (await encode(image, column, row)) as Buffer;
    return column === 9 && row === 11 ? damage(file) : file;
  });
  expect(await failureOf(printSheet(mapOf([layer])))).toMatch(/0\/9\/11\.png.*cut off or damaged/);
});
