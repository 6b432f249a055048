import { describe, expect, test } from "vitest";
import { failureOf, mapPicture, printMap } from "../support/apps.js";
import { readPdf, type Picture } from "../support/pictures.js";

const FRAME = { width: 400, height: 400 };
const SQUARE = { ...FRAME, bbox: [0, 0, 400, 400] };
const INVISIBLE = "rgba(0, 0, 0, 0)";
const LINES_ONLY = {
  labelColor: INVISIBLE,
  haloRadius: 0,
  style: { version: 2, "*": { symbolizers: [{ type: "line", strokeColor: "#000000", strokeWidth: 1.5 }] } },
};
const LABELS_ONLY = { gridColor: INVISIBLE, labelColor: "black", haloRadius: 0 };
const every = (x: number, y = x) => ({ spacing: [x, y], origin: [0, 0] });
const withGrid = (grid: object, map: object) => ({ ...map, layers: [{ type: "grid", ...grid }] });
const pictureOf = (grid: object, map: object = SQUARE) => mapPicture(withGrid(grid, map));

/** Each label has brackets around it, since a PDF reader joins and splits text as it sees fit. */
async function labelsOf(grid: object, map: object = SQUARE) {
  const { data } = await printMap(withGrid({ labelFormat: "[%.0f]", ...grid }, map), {}, "pdf");
  const { text } = (await readPdf(data))[0];
  return [...text.replace(/\s/g, "").matchAll(/\[(.*?)\]/g)].map(([, label]) => label).sort();
}
const twice = (...labels: (string | number)[]) => [...labels, ...labels].map(String).sort();

/** Where a line crosses the 4 px around a row, or a column. */
const xOfLine = (picture: Picture, x: number, y: number) => picture.inkIn(x - 8, y - 2, x + 8, y + 2).x;
const yOfLine = (picture: Picture, x: number, y: number) => picture.inkIn(x - 2, y - 8, x + 2, y + 8).y;

describe("in the map's system", () => {
  test("spacing counts from the origin", async () => {
    const grid = { spacing: [150, 300], origin: [1000, -50] };
    const picture = await pictureOf({ ...grid, ...LINES_ONLY });
    expect(
      [xOfLine(picture, 100, 50), xOfLine(picture, 250, 50), yOfLine(picture, 50, 150)].map(Math.round),
    ).toEqual([100, 250, 150]);
    expect(await labelsOf(grid)).toEqual(twice(100, 250, 250));
  });

  test("numberOfLines divides the map evenly, and points are the crossings", async () => {
    expect(await labelsOf({ numberOfLines: [3, 1] })).toEqual(twice(100, 200, 300, 200));
    const picture = await pictureOf({
      gridType: "points",
      numberOfLines: [3, 1],
      labelColor: INVISIBLE,
      haloRadius: 0,
    });
    const cross = picture.inkIn(280, 180, 320, 220);
    expect(Math.hypot(cross.x - 300, cross.y - 200)).toBeLessThan(0.1);
    expect(picture.inkIn().amount / cross.amount).toBeCloseTo(3);
  });

  test("built-in lines are dashed from the bottom, in gridColor", async () => {
    const picture = await pictureOf({
      numberOfLines: [1, 0],
      gridColor: "blue",
      labelColor: INVISIBLE,
      haloRadius: 0,
    });
    expect([398, 394, 390].map((y) => picture.at(200, y)[3] > 0)).toEqual([true, false, true]);
    expect(picture.at(200, 398).slice(0, 3)).toEqual([0, 0, 255]);
  });

  test("pairs follow the system's axis order", async () => {
    const map = { ...FRAME, projection: "EPSG:4326", bbox: [41, 1, 49, 9] };
    expect(await labelsOf({ spacing: [5, 4], origin: [0, 0] }, map)).toEqual(twice(45, 4, 8));
  });
});

describe("labels", () => {
  const ONE = { numberOfLines: [1, 0] };

  test.each([
    [{ labelFormat: "[%1.2f %s]" }, "1234.50m"],
    [{ labelFormat: "[%2$s=%1$,.1f]", valueFormat: "0" }, "m=1,234.5"],
    [
      {
        labelFormat: null,
        valueFormat: "[###,###.00",
        unitFormat: "%S]",
        formatDecimalSeparator: ",",
        formatGroupingSeparator: "'",
      },
      "1'234,50M",
    ],
    // 1234.5 m of the equator, whose radius is 6378137 m.
    [{ labelFormat: "[%f%s]", labelProjection: "EPSG:4326" }, "0.011090°"],
  ])("%j", async (format, label) => {
    expect(await labelsOf({ ...ONE, ...format }, { ...FRAME, bbox: [1034.5, 0, 1434.5, 400] })).toEqual(
      twice(label),
    );
  });

  test("by default, metres are whole and degrees have six decimals unless they are whole", async () => {
    const textOf = async (map: object, grid: object) =>
      (await readPdf((await printMap(withGrid(grid, { ...FRAME, ...map }), {}, "pdf")).data))[0].text;
    expect(await textOf({ bbox: [0, 0, 401, 401] }, { numberOfLines: [0, 2] })).toMatch(
      /^(\s*(134|267) m){4}$/,
    );
    expect(await textOf({ projection: "CRS:84", bbox: [0.1, 0.6, 1.1, 1.6] }, every(9, 0.5))).toMatch(
      /^(\s*(1|1\.500000) °){4}$/,
    );
  });

  test.each([0, 23, 90, 123, 180, 270, -300])(
    "at %i° stand on their line, just inside the frame",
    async (rotation) => {
      const picture = await pictureOf({ ...ONE, ...LABELS_ONLY }, { ...SQUARE, rotation });
      // The line runs through the centre, turned clockwise from upright.
      const [dx, dy] = [Math.sin((rotation * Math.PI) / 180), -Math.cos((rotation * Math.PI) / 180)];
      const toFrame = 200 / Math.max(Math.abs(dx), Math.abs(dy));
      let total = 0;
      for (const side of [1, -1]) {
        const [x, y] = [200 + side * dx * toFrame, 200 + side * dy * toFrame];
        const ink = picture.inkIn(
          Math.max(x - 55, 0),
          Math.max(y - 55, 0),
          Math.min(x + 55, 400),
          Math.min(y + 55, 400),
        );
        expect(Math.abs((ink.x - 200) * dy - (ink.y - 200) * dx)).toBeLessThan(2.5);
        total += ink.amount;
      }
      expect(total).toBeCloseTo(picture.inkIn().amount);
    },
  );

  test("of two slanted labels that would run together, one is left out", async () => {
    const map = { ...SQUARE, rotation: 30 };
    const lines = (gap: number) => ({ numberOfLines: [Math.round(546 / gap) - 1, 0] });
    // Digits are over 7 px high, so on lines 4 px apart at most every second label has room.
    const [sparse, dense] = [(await labelsOf(lines(16), map)).length, (await labelsOf(lines(4), map)).length];
    expect(dense).toBeGreaterThan(sparse);
    expect(dense).toBeLessThan(2.5 * sparse);
  });

  test("level labels take their indent and offset, and keep them at any dpi", async () => {
    const grid = { ...ONE, ...LABELS_ONLY, rotateLabels: false, indent: 20, verticalXOffset: 40 };
    for (const factor of [1, 3]) {
      const picture = await pictureOf(grid, { ...SQUARE, dpi: 72 * factor });
      const [left, top, right, bottom] = picture
        .inkIn(0, 0, 400 * factor, 200 * factor)
        .extent.map((px) => px / factor);
      expect(Math.abs((left + right) / 2 - 240)).toBeLessThan(1.5);
      expect([Math.round(bottom), right - left > bottom - top]).toEqual([30, true]);
    }
  });
});

describe("in another system", () => {
  const GRATICULE = { projection: "CRS:84" };

  test("a graticule on UTM is curved as PROJ has it", async () => {
    // 1 km to the pixel. By cs2cs, 15° E 60° N is (500000, 6651411.190), and 17° E 60° N (611544.042, 6653097.435).
    const map = { ...FRAME, projection: "EPSG:32633", bbox: [300_000, 6_450_000, 700_000, 6_850_000] };
    const parallels = await pictureOf({ ...GRATICULE, ...LINES_ONLY, ...every(90, 60) }, map);
    expect(Math.abs(yOfLine(parallels, 200, 198) - 198.589)).toBeLessThan(0.25);
    expect(Math.abs(yOfLine(parallels, 312, 197) - 196.903)).toBeLessThan(0.25);
    const meridians = await pictureOf({ ...GRATICULE, ...LINES_ONLY, ...every(17, 90) }, map);
    expect(Math.abs(xOfLine(meridians, 311, 197) - 311.544)).toBeLessThan(0.25);
    expect(await labelsOf({ ...GRATICULE, ...every(2, 1) }, map)).toEqual(twice(12, 14, 16, 18, 59, 60, 61));
  });

  test("a UTM grid on Mercator crosses where PROJ has it", async () => {
    // echo 600000 6700000 | cs2cs EPSG:32633 EPSG:3857
    const [x, y] = [1871978.749, 8494725.068];
    const map = { ...FRAME, bbox: [x - 100_000, y - 150_000, x + 100_000, y + 50_000] };
    const grid = { projection: "EPSG:32633", ...every(100_000) };
    const cross = (
      await pictureOf({ ...grid, gridType: "POINTS", labelColor: INVISIBLE, haloRadius: 0 }, map)
    ).inkIn();
    expect(Math.hypot(cross.x - 200, cross.y - 100)).toBeLessThan(0.25);
    expect(await labelsOf(grid, map)).toEqual(twice(600000, 6700000));
  });

  test("across the antimeridian, each side has its own longitudes", async () => {
    const map = { ...FRAME, projection: "CRS:84", bbox: [170, 1, 190, 21] };
    expect(await labelsOf(every(6, 90), map)).toEqual(twice(174, 180, -174));
    expect(await labelsOf(every(7, 90), map)).toEqual(twice(175, -175));
    const picture = await pictureOf({ ...LINES_ONLY, ...every(7, 11) }, map);
    expect(
      [xOfLine(picture, 300, 50), yOfLine(picture, 20, 200), yOfLine(picture, 380, 200)].map(Math.round),
    ).toEqual([300, 200, 200]);
  });

  test("around a pole, parallels are whole circles and each meridian has one label", async () => {
    const sheet = "+proj=stere +lat_0=90 +lon_0=0 +R=6378137";
    const map = { ...FRAME, projection: sheet, bbox: [-2e6, -2e6, 2e6, 2e6] };
    const grid = { ...GRATICULE, spacing: [60, 80], origin: [0, 0] };
    const picture = await pictureOf({ ...grid, ...LINES_ONLY, origin: [15, 0] }, map);
    const radius = (2 * 6378137 * Math.tan((5 * Math.PI) / 180)) / 10_000;
    const found = [
      xOfLine(picture, 200 + radius, 200),
      xOfLine(picture, 200 - radius, 200),
      yOfLine(picture, 200, 200 + radius),
      yOfLine(picture, 200, 200 - radius),
    ];
    for (const position of found) expect(Math.abs(Math.abs(position - 200) - radius)).toBeLessThan(0.25);
    expect(await labelsOf(grid, map)).toEqual(["-120", "-60", "0", "120", "180", "60"]);
  });

  test("a map that ends where the world does has its labels, and a world its outline", async () => {
    const half = Math.PI * 6378137;
    const map = { ...FRAME, bbox: [-half, -half, half, half] };
    expect(await labelsOf({ ...GRATICULE, ...every(100, 60) }, map)).toEqual(twice(-100, 0, 100, -60, 0, 60));
    // A sinusoidal equator is as long as the real one, and here spans 200 px.
    const world = { ...FRAME, projection: "+proj=sinu +R=6378137", bbox: map.bbox.map((value) => 2 * value) };
    const picture = await pictureOf(
      { ...GRATICULE, ...LINES_ONLY, spacing: [180, 500], origin: [0, 200] },
      world,
    );
    expect([xOfLine(picture, 100, 200), xOfLine(picture, 300, 200)].map(Math.round)).toEqual([100, 300]);
  });

  test("under sheetProjection the grid stays that of the map's own coordinates", async () => {
    const map = {
      ...FRAME,
      projection: "CRS:84",
      center: [15, 60],
      scale: 2_000_000,
      sheetProjection: "auto",
    };
    expect(await labelsOf(every(3, 1), map)).toEqual(twice(15, 59, 60, 61));
    // A parallel bends towards the pole by s² tan φ / 2N, where N is 6394209 m at 60°.
    const metresPerPixel = (2_000_000 * 0.0254) / 72;
    const rise = ((180 * metresPerPixel) ** 2 * Math.sqrt(3)) / (2 * 6394209) / metresPerPixel;
    const picture = await pictureOf({ ...LINES_ONLY, ...every(90, 60) }, map);
    expect(Math.abs(yOfLine(picture, 200, 200) - 200)).toBeLessThan(0.25);
    expect(Math.abs(yOfLine(picture, 380, 197) - (200 - rise))).toBeLessThan(0.25);
  });
});

test.each([
  [{}, "neither spacing nor numberOfLines"],
  [{ ...every(10), numberOfLines: [1, 1] }, "both spacing and numberOfLines"],
  [{ spacing: [10, 10] }, "origin: this is missing"],
  [every(0), "spacing[0]: 0 is too small"],
  [every(1e-9), "spacing: the grid would have"],
  [{ numberOfLines: [1e9, 1] }, "numberOfLines: the grid would have 1000000000 lines"],
  [{ ...every(1), gridType: "points" }, "160000 points"],
  [{ ...every(1000), unitFormat: "%s" }, "unitFormat: it has no valueFormat"],
  [{ ...every(1000), labelFormat: "%d" }, 'labelFormat: the format "%d" cannot take'],
  [{ ...every(1000), valueFormat: "none" }, "valueFormat: the number pattern"],
  [{ ...every(1000), labelProjection: "EPSG:1" }, "labelProjection: the coordinate system"],
])("%j is refused", async (grid, message) => {
  expect(await failureOf(pictureOf(grid))).toContain(message);
});
