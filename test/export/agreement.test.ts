import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { box, failureOf, feature, printMap, vectorLayer } from "../support/apps.js";
import { largestDifference, Picture, readPdf, readPng, solidPng } from "../support/pictures.js";
import { mapServer } from "../support/servers.js";
import { VIEWERS } from "../support/viewers.js";

describe.each(Object.entries(VIEWERS))("%s shows no seam", (_, view) => {
  test.for([
    [0, 1],
    [17, 1],
    [17, 0.5],
  ])("between tiles or bands, turned %i° at opacity %d", async ([rotation, opacity], context) => {
    const { url } = await mapServer(() => solidPng(256, 256, [40, 80, 120]));
    const layers = [{ type: "osm", baseURL: url, opacity }];
    // 1250 rows, which are several bands.
    const { data } = await printMap(
      { width: 200, height: 300, dpi: 300, center: [0, 0], scale: 1e6, rotation, layers },
      {},
      "pdf",
    );
    const expected = [40, 80, 120].map((channel) => 255 + (channel - 255) * opacity).concat(255);
    for (const zoom of [0.37, 1, 2.9]) {
      const page = await view(data, zoom, context);
      let worst = 0;
      for (let y = 2; y < page.height - 2; y++) {
        for (let x = 2; x < page.width - 2; x++)
          worst = Math.max(worst, largestDifference(page.at(x, y), expected));
      }
      expect(worst).toBeLessThan(3);
    }
  });
});

describe("every format has the same colours in the same places", () => {
  const map = async (dpi: number) => {
    const { url } = await mapServer(({ searchParams: query }) =>
      solidPng(Number(query.get("WIDTH")), Number(query.get("HEIGHT")), [0, 0, 200]),
    );
    const layers = [
      vectorLayer([feature("Polygon", [box(0, 50, 50, 100)])], {
        type: "polygon",
        fillColor: "#ff0000",
        fillOpacity: 0.5,
        strokeWidth: 0,
      }),
      vectorLayer([feature("Point", [60, 40])], {
        type: "point",
        pointRadius: 8,
        strokeWidth: 0,
        graphicXOffset: 15,
        graphicYOffset: 15,
      }),
      { type: "wms", baseURL: url, layers: ["a"], opacity: 0.4 },
    ];
    return { dpi, layers };
  };
  // Blue at 0.4 over white paper, and red at 0.5 over that.
  const [BLUE, RED] = [
    [153, 153, 233],
    [204, 76, 116],
  ];

  function readBmp(bmp: Buffer) {
    const [width, height] = [bmp.readInt32LE(18), bmp.readInt32LE(22)];
    const rowBytes = (3 * width + 3) & ~3;
    const pixels = Uint8Array.from({ length: 4 * width * height }, (_, index) => {
      const [x, y, channel] = [(index >> 2) % width, Math.floor((index >> 2) / width), index % 4];
      return channel === 3
        ? 255
        : bmp[bmp.readUInt32LE(10) + (height - 1 - y) * rowBytes + 3 * x + 2 - channel];
    });
    return new Picture(width, height, pixels);
  }

  test.each(
    ["pdf", "png", "jpg", "jpeg", "tif", "tiff", "bmp"].flatMap((format) =>
      [72, 216].map((dpi) => [format, dpi] as const),
    ),
  )("%s at %i dpi", async (format, dpi) => {
    const { data } = await printMap(await map(dpi), {}, format);
    const zoom = dpi / 72;
    const picture =
      format === "pdf"
        ? (await readPdf(data, zoom))[0]
        : format === "bmp"
          ? readBmp(data)
          : await readPng(await sharp(data).flatten({ background: "white" }).png().toBuffer());
    const colorAt = (x: number, y: number) => picture.at(x * zoom, y * zoom).slice(0, 3);
    expect([picture.width, picture.height]).toEqual([100 * zoom, 100 * zoom]);
    expect(
      largestDifference(
        [...colorAt(20, 20), ...colorAt(80, 20), ...colorAt(20, 80)],
        [...RED, ...BLUE, ...BLUE],
      ),
    ).toBeLessThan(4);
    expect([66, 69, 75, 81, 84].map((x) => colorAt(x, 75)[2] < 100)).toEqual([
      false,
      true,
      true,
      true,
      false,
    ]);
  });

  test.each(["jpg", "tif"])("%s records its dpi", async (format) => {
    expect((await sharp((await printMap({ dpi: 254 }, {}, format)).data).metadata()).density).toBe(254);
  });

  test("a GIF is clear where the map is", async () => {
    const layers = [
      vectorLayer([feature("Polygon", [box(0, 50, 50, 100)])], { type: "polygon", fillColor: "#ff0000" }),
    ];
    const picture = await readPng((await printMap({ layers }, {}, "gif")).data);
    expect([picture.at(20, 20), picture.at(80, 80)[3]]).toEqual([[255, 0, 0, 255], 0]);
  });

  test("a picture that a format cannot hold is refused before it is painted", async () => {
    expect(await failureOf(printMap({ width: 8000, dpi: 600 }, {}, "jpg"))).toMatch(
      /^outputFormat: .*66667 × 834 pixels is too large for JPEG/,
    );
  });
});
