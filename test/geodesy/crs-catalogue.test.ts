import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { datumWithoutShift, isSameSystem, ogcMetresPerUnit, reproject } from "../../src/geodesy/crs.js";
import { CATALOGUE_FILE } from "../../src/geodesy/crs/catalogue.js";
import catalogueOracle from "../fixtures/crs-catalogue.json" with { type: "json" };
import mostUsedOracle from "../fixtures/crs.json" with { type: "json" };
import { crsNamed, eastFirst, metresBetween, metresOnMap, projectionMissM } from "../support/crs-misses.js";
import { toleranceM } from "../support/crs-tolerances.js";

/** The points of test/oracles/ask-proj.py, by their number. */
function pointIn([west, south, east, north], number) {
  const shares = [0.03, 0.27, 0.52, 0.74, 0.97];
  const width = east > west ? east - west : east - west + 360;
  const longitudeDeg = ((west + shares[number % 5] * width + 180) % 360) - 180;
  const latitudeDeg = south + shares[Math.floor(number / 5)] * (north - south);
  return [longitudeDeg, latitudeDeg].map((degrees) => Number(degrees.toFixed(4)));
}

const records = new Map(
  gunzipSync(readFileSync(CATALOGUE_FILE))
    .toString()
    .trim()
    .split("\n")
    .map((line) => line.split("\t"))
    .filter(([key]) => /^(EPSG|ESRI):/.test(key))
    .map(([key, json]) => [key, JSON.parse(json)]),
);

test("every shipped system agrees with PROJ, on its own datum and from WGS 84, both ways", () => {
  const misses = catalogueOracle.rows.filter(
    ([code, alone, first, second, east, north, wholeWay, ...expected]) => {
      const [name, area] = records.get(code);
      const crs = crsNamed(code);
      const lonLat = pointIn(area, wholeWay);
      const inWgs84 = pointIn(area, alone).map((degrees, index) => degrees + [east, north][index] / 1e7);
      const tolerance = toleranceM(name);
      return !(
        projectionMissM(crs, pointIn(area, alone), [first, second]) < tolerance.projection &&
        metresOnMap(crs, crs.fromLonLat(Float64Array.from(lonLat)), expected) < tolerance.wholeWay &&
        metresBetween(crs.toLonLat(eastFirst(crs, [first, second])), inWgs84) < tolerance.wholeWay
      );
    },
  );
  expect(misses.map(([code]) => code)).toEqual([]);
  const shipped = [...records].filter(([, record]) => Array.isArray(record)).map(([code]) => code);
  expect(catalogueOracle.rows.map(([code]) => code).sort()).toEqual(shipped.sort());
  expect(shipped.length).toBeGreaterThan(8500);
});

test("the most used systems are within 2 m of cs2cs, both ways, in the authority's axis order", () => {
  const misses = mostUsedOracle.rows.filter(({ code, lonLat, inAuthorityOrder }) => {
    const crs = crsNamed(code);
    return !(
      metresOnMap(crs, crs.fromLonLat(Float64Array.from(lonLat)), inAuthorityOrder) < 2 &&
      metresBetween(crs.toLonLat(eastFirst(crs, inAuthorityOrder)), lonLat) < 2
    );
  });
  expect(misses).toEqual([]);
});

test("every other listed code is a shipped system with heights, or is refused with its reason", () => {
  for (const [code, { horizontal, refused }] of records) {
    if (horizontal) expect(crsNamed(code).code).toBe(crsNamed(horizontal).code);
    if (refused) expect(() => crsNamed(code)).toThrow(refused);
  }
  expect(["EPSG:7405", "EPSG:4979", "EPSG:2056+5728"].map((code) => crsNamed(code).code)).toEqual([
    "EPSG:27700",
    "EPSG:4326",
    "EPSG:2056",
  ]);
});

test.each([
  ["EPSG:2218", "would mirror the map"],
  ["EPSG:4978", "no map coordinates"],
  ["ESRI:54042", '"wintri" is not supported'],
  ["EPSG:31300", "as EPSG defines it"],
])("%s is refused with the reason and a way out", (code, reason) => {
  expect(() => crsNamed(code)).toThrow(
    new RegExp(`^projection: .*${code}.*${reason}.*projections in config.yaml`),
  );
});

test("a system knows its name, area, unit, meridian and base, as EPSG gives them", () => {
  expect(crsNamed("EPSG:2263").metresPerUnit).toBeCloseTo(1200 / 3937, 12);
  expect(crsNamed("EPSG:2222").metresPerUnit).toBe(0.3048);
  expect(crsNamed("EPSG:2056")).toMatchObject({
    name: "CH1903+ / LV95",
    areaOfUse: [5.96, 45.82, 10.49, 47.81],
  });
  expect(crsNamed("EPSG:27700").geographic().code).toBe("EPSG:4277");
  expect(crsNamed("EPSG:27700").datum.accuracyM).toBe(2);
  expect(crsNamed("EPSG:27572").centralLongitudeDeg).toBeCloseTo(2.33722917, 8);
  expect(crsNamed("EPSG:27572").geographic().code).toBe("EPSG:4275");

  const grads = crsNamed("EPSG:4807");
  expect(grads).toMatchObject({ kind: "degrees", worldWidth: 400 });
  expect(ogcMetresPerUnit(grads)).toBeCloseTo((2 * Math.PI * 6378137) / 400, 6);
});

test.each([
  ["EPSG:32661", true, false],
  ["EPSG:5041", false, false],
  ["EPSG:2053", false, true],
  ["EPSG:5513", true, true],
  ["EPSG:5514", false, false],
])(
  "%s is right-handed inside: north first %s, turned half round %s",
  (code, isNorthFirst, isTurnedHalfRound) => {
    const crs = crsNamed(code);
    expect(crs).toMatchObject({ isNorthFirst, isTurnedHalfRound });
    const latitudeDeg = (crs.areaOfUse[1] + crs.areaOfUse[3]) / 2;
    const at = crs.centralLongitudeDeg;
    const [x, y, eastX, , , northY] = crs.fromLonLat(
      Float64Array.of(at, latitudeDeg, at + 0.1, latitudeDeg, at, latitudeDeg + 0.1),
    );
    expect([eastX < x, northY < y]).toEqual([isTurnedHalfRound, isTurnedHalfRound]);
  },
);

test("between systems on one datum nothing is shifted, though each has its own way to WGS 84", () => {
  // echo 40 -100 | cs2cs -f %.4f EPSG:4267 EPSG:26714
  const [x, y] = reproject(Float64Array.of(-100, 40), crsNamed("EPSG:4267"), crsNamed("EPSG:26714"));
  expect(Math.hypot(x - 414637.2957, y - 4428026.0388)).toBeLessThan(0.001);
  expect(isSameSystem(crsNamed("EPSG:4267"), crsNamed("EPSG:4326"))).toBe(false);
  expect(isSameSystem(crsNamed("EPSG:4258"), crsNamed("EPSG:4326"))).toBe(true);
});

test("callers can tell when data would cross to or from a datum with no known shift", () => {
  const [zone, base, wgs84] = ["EPSG:2331", "EPSG:4610", "EPSG:4326"].map(crsNamed);
  expect(datumWithoutShift(wgs84, zone)).toBe("Xian 1980");
  expect(datumWithoutShift(zone, wgs84)).toBe("Xian 1980");
  expect(datumWithoutShift(base, zone)).toBeUndefined();
  expect(datumWithoutShift(wgs84, crsNamed("EPSG:27700"))).toBeUndefined();
});

test.each(["EPSG:3395", "EPSG:3832", "EPSG:4087", "EPSG:6933", "ESRI:54003"])(
  "%s repeats after its world's width",
  (code) => {
    const crs = crsNamed(code);
    const [x, y, furtherX] = crs.fromLonLat(Float64Array.of(100, 30, 110, 30));
    expect(crs.worldWidth).toBeCloseTo(36 * (furtherX - x), 4);
    for (const worlds of [-2, 1, 3])
      expect(
        metresBetween(crs.toLonLat(Float64Array.of(x + worlds * crs.worldWidth, y)), [100, 30]),
      ).toBeLessThan(0.001);
  },
);

test("±180° stay on their own sides of a world centred on Greenwich", () => {
  for (const crs of ["EPSG:3395", "EPSG:6933", "EPSG:4087", "EPSG:4322"].map(crsNamed)) {
    const [west, , east] = crs.fromLonLat(Float64Array.of(-180, 10, 180, 10));
    expect(west / crs.worldWidth).toBeCloseTo(-0.5, 5);
    expect(east / crs.worldWidth).toBeCloseTo(0.5, 5);
  }
});

test("a point with no place gives NaN, for that point only, and the input is left as it was", () => {
  const beyondEllipse = Float64Array.of(17e6, 8e6, 0, 0, NaN, 0);
  expect([...crsNamed("ESRI:54009").toLonLat(beyondEllipse)].map(Math.round)).toEqual([
    NaN,
    NaN,
    0,
    0,
    NaN,
    NaN,
  ]);
  expect([...beyondEllipse]).toEqual([17e6, 8e6, 0, 0, NaN, 0]);
  expect([...crsNamed("EPSG:32632").toLonLat(Float64Array.of(5e5, 9e7))]).toEqual([NaN, NaN]);
  expect([...crsNamed("EPSG:32632").fromLonLat(Float64Array.of(9, 91))]).toEqual([NaN, NaN]);
  // The formulas would put the far side of the Earth on the map.
  expect([...crsNamed("EPSG:2056").fromLonLat(Float64Array.of(-172.5, -47))]).toEqual([NaN, NaN]);
  expect([...crsNamed("+proj=ortho +lat_0=50").fromLonLat(Float64Array.of(180, -30))]).toEqual([NaN, NaN]);
});
