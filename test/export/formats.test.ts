import { PDFDict, PDFDocument, PDFName, PDFRawStream } from "pdf-lib";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { boundsAt } from "../../src/drawing/bounds.js";
import { readGraphic } from "../../src/drawing/graphic.js";
import { BLACK, placed, rgb, type Mark } from "../../src/drawing/marks.js";
import { chain, rotation, scaling, translation } from "../../src/drawing/matrix.js";
import { ellipsePath, polygonPath, polylinePath, rectanglePath } from "../../src/drawing/path.js";
import { textMarks, Typesetter } from "../../src/drawing/typesetter.js";
import { Warnings } from "../../src/warnings.js";
import { box, feature, MAP_CONFIG, printMap, vectorLayer } from "../support/apps.js";
import { exportMarks, paintMarks } from "../support/painting.js";
import { paintImage, readPdf, readPng, solidPng, type Picture } from "../support/pictures.js";

const FROM = { origin: "app", place: "logo" } as const;
const square = (x: number, y: number, fill = BLACK): Mark => ({
  kind: "path",
  path: rectanglePath(boundsAt(x, y, 40, 40)),
  fill,
});
const text = (words: string, family: string, y: number, more = {}) =>
  textMarks(new Typesetter({ family, sizePt: 30, ...more }, "", new Warnings()).shape(words), 5, y, BLACK);
const svg = (content: string, size = 'width="200" height="200"') =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" ${size}>${content}</svg>`);
const graphic = async (bytes: Uint8Array) =>
  placed(await readGraphic(bytes, FROM, new Warnings()), boundsAt(0, 0, 200, 200));

/** The largest difference in colour between two pictures on white, over cells of 4 × 4 px to forgive anti-aliasing. */
async function difference(...pictures: Picture[]) {
  const [a, b] = await Promise.all(
    pictures.map(({ width, height, data }) =>
      sharp(data, { raw: { width, height, channels: 4 } })
        .flatten({ background: "white" })
        .resize(50, 50, { kernel: "linear" })
        .raw()
        .toBuffer(),
    ),
  );
  return a.reduce((most, value, index) => Math.max(most, Math.abs(value - b[index])), 0);
}

async function dictionariesOf(pdf: Uint8Array) {
  const { context } = await PDFDocument.load(pdf, { throwOnInvalidObject: true });
  const dictionaries = context
    .enumerateIndirectObjects()
    .map(([, object]) => (object instanceof PDFRawStream ? object.dict : object));
  return (subtype: string) =>
    dictionaries
      .filter((entry) => entry instanceof PDFDict && entry.get(PDFName.of("Subtype")) === PDFName.of(subtype))
      .map(String);
}

describe("PDF and PNG show the same", () => {
  const scenes: Record<string, () => Mark[] | Promise<Mark[]>> = {
    "translucent fills and strokes": () => [
      square(10, 10, rgb(0xff0000, 0.5)),
      {
        kind: "path",
        path: polygonPath(30, 30, 170, 50, 60, 170),
        fill: rgb(0x0000ff, 0.4),
        stroke: { color: rgb(0x008000, 0.5), widthPt: 20, join: "round" },
      },
    ],
    "dashes and a stretched pen": () => [
      {
        kind: "path",
        path: polylinePath(10, 20, 190, 20),
        stroke: { color: BLACK, widthPt: 8, dashesPt: [20, 10, 5], dashOffsetPt: -7 },
      },
      {
        kind: "group",
        transform: scaling(1, 4),
        marks: [
          {
            kind: "path",
            path: ellipsePath(boundsAt(40, 15, 120, 25)),
            stroke: { color: BLACK, widthPt: 5 },
          },
        ],
      },
    ],
    "group opacity and clips": () => [
      { kind: "group", opacity: 0.5, marks: [square(10, 10), square(30, 30, rgb(0xff0000))] },
      {
        kind: "group",
        transform: chain(rotation(0.5), translation(120, 60)),
        clip: { box: boundsAt(10, 10, 60, 20) },
        marks: [square(0, 0), square(40, 0)],
      },
      {
        kind: "group",
        clip: { path: ellipsePath(boundsAt(20, 120, 50, 50)), rule: "nonzero" },
        marks: [square(20, 120)],
      },
    ],
    "glyphs of subset fonts, composite ones included": () => [
      ...text("Åé ñ ǅ ½ Ж", "DejaVu Sans", 40),
      ...text("AVÉ ﬁ Œç", "Times", 90, { italic: true, kerning: true }),
      ...text("x̣̂ Ω ☃ Őű", "Arial", 140, { bold: true }),
    ],
    "a picture with alpha": async () => [
      square(80, 80),
      await graphic(
        await paintImage(200, 200, (x, y) => [x, 255 - y, 99, y])
          .png()
          .toBuffer(),
      ),
    ],
  };

  test.each(Object.keys(scenes))("%s", async (name) => {
    const marks = await scenes[name]();
    const [png, [pdf]] = [
      await paintMarks(200, 200, marks),
      await readPdf(await exportMarks("pdf", 200, 200, marks), 4),
    ];
    expect(png.inkIn().amount).toBeGreaterThan(1000);
    expect(await difference(png, pdf)).toBeLessThan(16);
  });
});

describe("a PDF", () => {
  test("has text that copies out, in fonts that are embedded and subset", async () => {
    // An accent's outline is made of plain letters, which must still copy as themselves afterwards.
    await exportMarks("png", 9, 9, text("ÝŽ", "Courier", 5));
    const pdf = await exportMarks("pdf", 400, 100, [
      ...text("Zürich Ελλάδα", "Arial", 40),
      ...text("YZ fine", "Courier", 80),
    ]);
    expect((await readPdf(pdf))[0].text).toBe("Zürich Ελλάδα\nYZ fine");
    expect((await dictionariesOf(pdf))("Type0")).toEqual([
      expect.stringMatching(/BaseFont \/[A-Z]{6}\+Arimo/),
      expect.stringMatching(/\+Cousine/),
    ]);
    expect(pdf.length).toBeLessThan(25_000);
  });

  test("of a bare map has its paper size, its metadata, and features as vectors", async () => {
    const layers = [
      vectorLayer([feature("Polygon", [box(20, 20, 80, 80)])], { type: "polygon", strokeWidth: 0 }),
    ];
    const { data } = await printMap(
      { dpi: 300, layers },
      { "config.yaml": `pdfConfig: { title: "Pläne (1)", keywords: [a, " b"] }${MAP_CONFIG}` },
      "pdf",
    );
    const document = await PDFDocument.load(data, { updateMetadata: false });
    expect([document.getPage(0).getSize(), document.getTitle(), document.getKeywords()]).toEqual([
      { width: 100, height: 100 },
      "Pläne (1)",
      "a,b",
    ]);
    expect((await dictionariesOf(data))("Image")).toEqual([]);
    expect((await readPdf(data))[0].inkIn().extent).toEqual([20, 20, 80, 80]);
  });

  test("holds a map's tiles as one image at its dpi, with a mask only if it needs one", async () => {
    const imagesOf = async (color: number[]) => {
      const layer = {
        type: "osm",
        baseURL: "tiles",
        maxExtent: [0, 0, 100, 100],
        resolutions: [1],
        tileSize: [100, 100],
      };
      const { data } = await printMap(
        { width: 500, height: 500, dpi: 288, layers: [layer, layer] },
        { "tiles/0/0/0.png": await solidPng(100, 100, color) },
        "pdf",
      );
      return (await dictionariesOf(data))("Image");
    };
    expect(await imagesOf([1, 2, 3])).toEqual([
      expect.stringMatching(/Width 2000\s+\/Height 2000(?!.*SMask)/s),
    ]);
    expect(await imagesOf([1, 2, 3, 99])).toEqual([
      expect.stringContaining("SMask"),
      expect.stringContaining("DeviceGray"),
    ]);
  });

  test("shows no dark fringe where a viewer scales a picture with clear parts", async () => {
    const spots = await paintImage(200, 200, (x, y) =>
      x % 9 < 4 && y % 7 < 3 ? [255, 255, 255] : [0, 0, 0, 0],
    )
      .png()
      .toBuffer();
    const pdf = await exportMarks("pdf", 200, 200, [await graphic(spots)]);
    for (const scale of [0.37, 2.3]) expect((await readPdf(pdf, scale))[0].inkIn().amount).toBe(0);
  });
});

test.each([
  ["אב 12 (ג)", "(ג) 12 בא"],
  ["x אב גד.", "x דג בא."],
  ["و لم ١٢", "١٢ مل و"],
])(
  "%s is set in the order of Unicode's bidirectional algorithm, across fallback fonts",
  (words, fromLeftToRight) => {
    expect(
      text(words, "Arial", 0)
        .flatMap(({ glyphs }) => glyphs.map((glyph) => glyph.text))
        .join(""),
    ).toBe(fromLeftToRight);
  },
);

test("dots far smaller than a pixel all show", async () => {
  const stroke = { color: BLACK, widthPt: 2, dashesPt: [0.1, 4.13] };
  const picture = await paintMarks(5, 200, [{ kind: "path", path: polylinePath(2, 2, 2, 200), stroke }]);
  const inks = Array.from(
    { length: 40 },
    (_, dot) => picture.inkIn(0, 4.23 * dot, 5, 4.23 * (dot + 1)).amount,
  );
  expect(Math.min(...inks)).toBeGreaterThan(0.15);
});

test("a PNG records its dpi", async () => {
  expect(await sharp((await printMap({ dpi: 254 })).data).metadata()).toMatchObject({
    width: 353,
    height: 353,
    density: 254,
  });
});

test("shapes that cross strips and bands leave no seam", async () => {
  const picture = await paintMarks(4001, 1500, [
    { kind: "path", path: polygonPath(0, 0, 1500, 1500, 1700, 1500, 200, 0), fill: rgb(0, 0.6) },
  ]);
  const rowInks = Array.from({ length: 1500 }, (_, y) => picture.inkIn(0, y, 1800, y + 1).amount);
  expect(Math.max(...rowInks.map((ink) => Math.abs(ink - 120)))).toBeLessThan(0.1);
});

describe("an SVG", () => {
  test.each([
    [
      "of flat colours stays vectors",
      svg(
        '<style>.a{fill:teal}</style><g opacity=".5" transform="rotate(9)"><circle class="a" cx="5" cy="4" r="3" stroke="red"/><path d="M1 1h4a2 2 0 0 1 0 4z"/></g>',
        'viewBox="0 0 10 10" width="200" height="200"',
      ),
      0,
    ],
    [
      "with a clip stays vectors",
      svg(
        '<clipPath id="c"><circle cx="50" cy="50" r="40" transform="scale(2)"/></clipPath><rect width="150" height="300" clip-path="url(#c)"/>',
      ),
      0,
    ],
    [
      "with a gradient becomes a picture",
      svg(
        '<linearGradient id="g"><stop stop-color="red"/><stop offset="1" stop-color="blue"/></linearGradient><rect width="200" height="200" fill="url(#g)"/>',
      ),
      1,
    ],
  ])("%s, and looks as librsvg draws it", async (_, bytes, imageCount) => {
    const marks = [await graphic(bytes)];
    expect(
      await difference(await paintMarks(200, 200, marks), await readPng(await sharp(bytes).png().toBuffer())),
    ).toBeLessThan(12);
    expect((await dictionariesOf(await exportMarks("pdf", 200, 200, marks)))("Image")).toHaveLength(
      imageCount,
    );
  });

  test("with opacity or a clip outside its view, which aborts native resvg, is drawn", async () => {
    const outside =
      '<clipPath id="c"><rect x="900" y="900" width="9" height="9"/></clipPath><g opacity=".5"><rect x="900" y="900" width="9" height="9"/><rect x="905" y="905" width="9" height="9"/></g><g clip-path="url(#c)"><rect x="900" y="900" width="9" height="9"/></g>';
    expect(
      (await paintMarks(200, 200, [await graphic(svg(`${outside}<rect width="10" height="10"/>`))])).inkIn()
        .amount,
    ).toBe(100);
  });

  test("reads no local file, and says what it left out", async () => {
    const warnings = new Warnings();
    const drawing = await readGraphic(
      svg(`<image width="200" height="200" href="${process.cwd()}/docs/default-print.jpg"/>`),
      FROM,
      warnings,
    );
    expect((await paintMarks(200, 200, [...drawing.marks])).inkIn().amount).toBe(0);
    expect(warnings.list()).toEqual([expect.stringMatching(/^logo: the SVG links to the image/)]);
  });

  test("that is broken is an error, and the next one is read as usual", async () => {
    await expect(graphic(svg("<g>"))).rejects.toThrow(/^logo: the SVG cannot be drawn/);
    expect(
      (await paintMarks(200, 200, [await graphic(svg('<rect width="10" height="10"/>'))])).inkIn().amount,
    ).toBe(100);
  });
});

test("shapes that abort native resvg are drawn or refused, and the next one is drawn as usual", async () => {
  const zigzag = polylinePath(
    13.38,
    -11253.57,
    22.4,
    117.11,
    136.42,
    31908.46,
    156.57,
    176.57,
    190.58,
    189.9,
    -4965.7,
    134.73,
    13.38,
    -11253.57,
  );
  const longWay = polygonPath(
    39.09,
    109.67,
    -81167134.49,
    93.03,
    -4076663.19,
    5311814.27,
    -27062322.98,
    72.64,
  );
  const wild: Mark[] = [
    { kind: "path", path: zigzag, stroke: { color: BLACK, widthPt: 253159222.6587236, cap: "round" } },
    {
      kind: "group",
      transform: scaling(4.47213595499958, 0.223606797749979),
      marks: [{ kind: "path", path: longWay, fill: BLACK, stroke: { color: BLACK, widthPt: 255.93 } }],
    },
  ];
  for (const mark of wild) {
    const outcome = await paintMarks(200, 40, [mark]).then(
      ({ width }) => `${width} wide`,
      ({ message }) => message,
    );
    expect(outcome).toMatch(/^200 wide|too large to draw/);
  }
  const wide: Mark = {
    kind: "path",
    path: rectanglePath(boundsAt(-1e6, 10, 2e6, 10)),
    fill: rgb(0xff0000, 0.2),
  };
  expect((await paintMarks(200, 40, [wide])).at(100, 15)).toEqual([255, 0, 0, 51]);
});
