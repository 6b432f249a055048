import { describe, expect, test } from "vitest";
import { findUnit, roundInterval } from "../../src/map/length-units.js";
import { paintImage } from "../support/pictures.js";
import { element, expression, jrxml, reportPicture, reportTexts, title } from "../support/reports.js";

const placing = (name: string) =>
  jrxml(
    `<parameter name="${name}"/>${title(element("subreport", [0, 0, 200, 200], "", expression(`$P{${name}}`)))}`,
  );
const MAP_ATTRIBUTE = "map: !map { width: 100, height: 100, maxDpi: 72 }";
/** One metre to the point. */
const MAP = { bbox: [0, 0, 100, 100], dpi: 72 };

describe("a scalebar", () => {
  const options = (scalebar: object, map: object = MAP, size = "width: 180, height: 40") => ({
    attributes: `${MAP_ATTRIBUTE}, scalebar: !scalebar { ${size} }`,
    processors: "!createMap {}, !createScalebar {}",
    values: { map, scalebar },
  });
  const labels = async (...args: Parameters<typeof options>) =>
    (await reportTexts(placing("scalebarSubReport"), options(...args)))[0];
  const BARE = { fontColor: "white", barBgColor: "black", lineWidth: 2, barSize: 10, padding: 4 };

  test.each([
    [10, 10],
    [13, 10],
    [67.67, 50],
    [98.67, 50],
    [0.0315, 0.02],
    [1240005466, 1e9],
  ])("rounds %f m down to %f", (most, expected) => {
    const { value, unit } = roundInterval(most, findUnit("m")!, false);
    expect(value * unit.metres).toBeCloseTo(expected, 9);
  });

  test("is labelled in the unit that suits it, unless that is locked", async () => {
    const wide = { ...MAP, bbox: [0, 0, 4000, 4000] };
    expect(await labels({})).toBe("0 50 100 150m");
    expect(await labels({}, wide)).toBe("0 2 4 6km");
    expect(await labels({ lockUnits: true, intervals: 2 }, wide)).toBe("0 2000 4000m");
    expect(await labels({ unit: "feet", intervals: 1 })).toBe("100yd");
  });

  test("that only just fits is measured in whole points, as MapFish Print does", async () => {
    // 60 m are 212.6 pt. With 12 pt of padding and half of a "0" of 7 pt and a "60m" of 24 pt, that is 240.1.
    const map = { center: [0, 0], scale: 800, dpi: 72 };
    expect(await labels({}, map, "width: 240, height: 40")).toBe("0 10 20 30m");
    expect(await labels({ padding: 6 }, map, "width: 241, height: 40")).toBe("0 20 40 60m");
  });

  test("is corrected to the ground once, by its own flag or by the map's", async () => {
    // At 60° N, 2 Mercator units to the point are about one metre.
    const oslo = { center: [0, 8399738], dpi: 72 };
    const metreToThePoint = 72 / 0.0254;
    expect(await labels({}, { ...oslo, scale: 2 * metreToThePoint })).toBe("0 100 200 300m");
    expect(await labels({ geodetic: true }, { ...oslo, scale: 2 * metreToThePoint })).toBe("0 50 100 150m");
    expect(
      await labels({ geodetic: true }, { ...oslo, scale: metreToThePoint, useGeodeticCalculations: true }),
    ).toBe("0 50 100 150m");
  });

  test("is as long as it says, lying or standing", async () => {
    const lying = (await reportPicture(placing("scalebarSubReport"), options(BARE))).inkIn();
    expect([lying.amount, lying.extent[2] - lying.extent[0]]).toEqual([152 * 12, 152]);
    const standing = (
      await reportPicture(
        placing("scalebarSubReport"),
        options({ ...BARE, orientation: "verticalLabelsLeft" }, MAP, "width: 70, height: 180"),
      )
    ).inkIn();
    expect([standing.amount, standing.extent[3] - standing.extent[1]]).toEqual([152 * 12, 152]);
  });

  test("that cannot fit says so", async () => {
    const { warnings } = await reportPicture(placing("scalebarSubReport"), options({ fontSize: 200 }));
    expect(warnings).toEqual([expect.stringMatching(/^attributes.scalebar: the labels leave no room/)]);
  });
});

describe("a north arrow", () => {
  const arrow = (rotation: number, northArrow = {}, files = {}) =>
    reportPicture(placing("northArrowSubReport"), {
      attributes: `${MAP_ATTRIBUTE}, northArrow: !northArrow { size: 100 }`,
      processors: "!createNorthArrow {}",
      values: { map: { ...MAP, rotation }, northArrow },
      files,
    });

  test("turns clockwise with the map", async () => {
    const redOnTop = await paintImage(10, 20, (_, y) => (y < 10 ? [255, 0, 0] : [0, 0, 255]))
      .png()
      .toBuffer();
    const picture = await arrow(90, { graphic: "file://arrow.png" }, { "arrow.png": redOnTop });
    expect([picture.at(90, 50), picture.at(10, 50), picture.inkIn().extent]).toEqual([
      [255, 0, 0, 255],
      [0, 0, 255, 255],
      [0, 25, 100, 75],
    ]);
  });

  test("of our own loses no corner at any angle", async () => {
    const [upright, turned] = [(await arrow(0)).inkIn(), (await arrow(19)).inkIn()];
    expect(upright.amount).toBeGreaterThan(500);
    expect(turned.amount / upright.amount).toBeCloseTo(1, 1);
  });
});
