import { describe, expect, test } from "vitest";
import { GeodeticCalculator, PrintError } from "../../src/index.js";
import geodesics from "../fixtures/geodesics.json";
import positions from "../fixtures/positions.json";

const near = ([longitude, latitude]: number[], digits = 9) => ({
  longitude: expect.closeTo(longitude, digits),
  latitude: expect.closeTo(latitude, digits),
});

test.each(geodesics.rows)("agrees with GeodSolve both ways, for a = $a and f = $f", (row) => {
  const calculator = new GeodeticCalculator({ semiMajorAxis: row.a, flattening: row.f });
  calculator.setStartingGeographicPoint(row.start);
  calculator.setDestinationGeographicPoint(row.end);
  expect(calculator.getOrthodromicDistance()).toBeCloseTo(row.metres, 6);
  expect(calculator.getAzimuth()).toBeCloseTo(row.azimuth, 9);
  expect(calculator.getGeodeticCurve(1)).toEqual(
    [row.start, row.middle, row.end].map((point) => near(point)),
  );
  expect(calculator.getMeridianArcLength(row.start[1], row.end[1])).toBeCloseTo(row.meridianM, 6);

  calculator.setDirection(row.azimuth, row.metres / 2);
  expect(calculator.getDestinationGeographicPoint()).toEqual(near(row.middle));
});

describe("state", () => {
  test("it starts on WGS 84 at 0, 0, and what was set last wins", () => {
    const calculator = new GeodeticCalculator();
    const degreeM = (6378137 * Math.PI) / 180;
    expect(calculator.getEllipsoid().inverseFlattening).toBeCloseTo(298.257223563, 9);
    calculator.setDestinationGeographicPoint(0, 50);
    calculator.setDirection(270, degreeM);
    expect([calculator.getAzimuth(), calculator.getDestinationPoint()]).toEqual([-90, near([-1, 0])]);
    calculator.setDestinationPosition(2, 0);
    expect([calculator.getAzimuth(), calculator.getOrthodromicDistance()]).toEqual([
      90,
      expect.closeTo(2 * degreeM, 6),
    ]);
  });

  test.each(["setStartingGeographicPoint", "setStartingPosition", "setAnchorPoint"] as const)(
    "%s discards the destination and the direction",
    (setter) => {
      const calculator = new GeodeticCalculator();
      calculator.setDirection(10, 10);
      calculator[setter](1, 2);
      expect(calculator.getAnchorPoint()).toEqual({ longitude: 1, latitude: 2 });
      for (const getter of [
        "getAzimuth",
        "getOrthodromicDistance",
        "getDestinationGeographicPoint",
        "getDestinationPosition",
        "getGeodeticCurve",
        "getGeodeticCurveAsGeoJSON",
      ] as const)
        expect(() => calculator[getter]()).toThrow(`${getter}: neither a destination nor a direction is set`);
    },
  );

  test.each([
    ["setStartingGeographicPoint", [0, 90.1], RangeError, /latitude 90.1 is out of range/],
    ["setStartingGeographicPoint", [NaN, 0], RangeError, /longitude is NaN/],
    ["setStartingGeographicPoint", ["7", 46], TypeError, /longitude is '7'/],
    ["setStartingGeographicPoint", [null], TypeError, /longitude is null/],
    ["setDestinationGeographicPoint", [7], TypeError, /latitude is undefined/],
    ["setDestinationGeographicPoint", [{ east: 1, north: 2 }], TypeError, /is not a point/],
    ["setStartingPosition", [120, 30], RangeError, /latitude 120 .* longitudeFirst: true/],
    ["setDestinationPosition", [[0, Infinity]], RangeError, /second coordinate is Infinity/],
    ["setDirection", [Infinity, 1], RangeError, /azimuth is Infinity/],
    ["setDirection", [0, -1], RangeError, /distance -1 is out of range/],
    ["getGeodeticCurve", [1.5], RangeError, /whole number/],
    ["getGeodeticCurve", [-1], RangeError, /whole number/],
    ["getMeridianArcLength", [0, -91], RangeError, /latitude -91/],
  ] as const)("%s%j is refused, and changes nothing", (method, values, Fault, message) => {
    const calculator = new GeodeticCalculator("EPSG:4326");
    calculator.setStartingGeographicPoint(1, 2);
    calculator.setDestinationGeographicPoint(3, 4);
    const call = () => Reflect.apply(calculator[method], calculator, values);
    for (const expected of [Fault, message, `${method}: `]) expect(call).toThrow(expected);
    expect(calculator.getGeodeticCurve(0)).toEqual([near([1, 2]), near([3, 4])]);
  });

  test("points go in and come out as copies", () => {
    const calculator = new GeodeticCalculator();
    const position = [1, 2];
    calculator.setStartingPosition(position);
    position[0] = calculator.getStartingPosition()[0] = 9;
    Object.assign(calculator.getStartingGeographicPoint(), { longitude: 9 });
    expect([calculator.getStartingPosition(), calculator.getAnchorPoint()]).toEqual([[1, 2], near([1, 2])]);
  });
});

test("a point may be spelt in many ways, and its longitude wraps", () => {
  const calculator = new GeodeticCalculator();
  for (const point of [
    [7, 46],
    [367, 46, 500],
    Float64Array.of(-353, 46),
    { longitude: 7, latitude: 46 },
    { lon: 7, lat: 46 },
    { lng: 7, lat: 46 },
    { x: 7, y: 46 },
  ]) {
    calculator.setDestinationPoint(0, 0);
    calculator.setDestinationPoint(point);
    expect(calculator.getDestinationPoint()).toEqual({ longitude: 7, latitude: 46 });
  }
});

describe("ellipsoids", () => {
  test("any one measure of shape will do, and a size alone is a sphere", () => {
    const flattened = {
      semiMajorAxis: 1024,
      semiMinorAxis: 1016,
      flattening: 1 / 128,
      inverseFlattening: 128,
    };
    for (const given of [
      flattened,
      { semiMajorAxis: 1024, semiMinorAxis: 1016 },
      { semiMajorAxis: 1024, inverseFlattening: 128 },
      { a: 1024, f: 1 / 128 },
      { a: 1024, b: 1016 },
      { a: 1024, rf: 128 },
    ])
      expect(new GeodeticCalculator(given).getEllipsoid()).toEqual(flattened);
    const sphere = { semiMajorAxis: 2, semiMinorAxis: 2, flattening: 0, inverseFlattening: Infinity };
    for (const given of [sphere, { radius: 2 }, { semiMajorAxis: 2 }, { a: 2, rf: 0 }]) {
      expect(new GeodeticCalculator(given).getEllipsoid()).toEqual(sphere);
      expect(new GeodeticCalculator(given).getMeridianArcLength(90, 0)).toBeCloseTo(Math.PI, 12);
    }
  });

  test.each([
    [{ semiMajorAxis: 6378137, flatening: 0.003 }, /is not an ellipsoid/],
    [{ semiMajorAxis: 6378137, flattening: 298.257 }, /flattening of 298.257 is out of range/],
    [{ a: 6378137, b: 6356752, rf: 297 }, /different ellipsoids/],
    [{ radius: 0 }, /not above 0/],
    [null, /neither a CRS nor an ellipsoid/],
    ["EPSG:0", PrintError],
  ])("%j is refused", (reference, fault) => {
    expect(() => new GeodeticCalculator(reference as never)).toThrow(fault);
  });
});

describe("coordinate systems", () => {
  test.each(positions.rows)("$code agrees with cs2cs and GeodSolve on its own datum", (row) => {
    const calculator = new GeodeticCalculator(row.code);
    expect(calculator.getEllipsoid().semiMajorAxis).toBe(row.semiMajorAxis);
    calculator.setStartingPosition(row.ends[0]);
    calculator.setDestinationPosition(row.ends[1]);
    expect(calculator.getGeodeticCurve(0)).toEqual(row.points.map((point) => near(point, 7)));
    expect(calculator.getOrthodromicDistance()).toBeCloseTo(row.metres, 2);
    // PROJ may choose another datum shift, a few metres from ours.
    expect(calculator.getGeodeticCurveAsGeoJSON(0).coordinates).toEqual(
      row.wgs84.map((point) => point.map((degrees) => expect.closeTo(degrees, 4))),
    );

    calculator.setDirection(row.azimuth, row.metres);
    expect(calculator.getDestinationPosition()).toEqual(row.ends[1].map((value) => expect.closeTo(value, 2)));
  });

  test("positions follow the official axis order unless longitudeFirst is set; points never do", () => {
    const official = new GeodeticCalculator(4326);
    const turned = new GeodeticCalculator("epsg:4326", { longitudeFirst: true });
    const copies = [turned.getCoordinateReferenceSystem(), official.getGeographicCRS()].map(
      (crs) => new GeodeticCalculator(crs),
    );
    const seen = [official, turned, ...copies].map((calculator) => {
      calculator.setStartingGeographicPoint(7, 46);
      return calculator.getStartingPosition();
    });
    expect(seen).toEqual([
      [46, 7],
      [7, 46],
      [7, 46],
      [7, 46],
    ]);
    expect(official.getCoordinateReferenceSystem()).toEqual({
      code: "EPSG:4326",
      isGeographic: true,
      longitudeFirst: false,
      ellipsoid: official.getEllipsoid(),
    });
  });

  test.each([
    "+proj=utm +zone=31 +ellps=intl",
    `PROJCS["UTM 31",GEOGCS["Hayford",DATUM["unknown",SPHEROID["International 1924",6378388,297]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],PARAMETER["latitude_of_origin",0],PARAMETER["central_meridian",3],PARAMETER["scale_factor",0.9996],PARAMETER["false_easting",500000],PARAMETER["false_northing",0],UNIT["metre",1]]`,
  ])("a definition may be given: %s", (definition) => {
    const calculator = new GeodeticCalculator(definition);
    calculator.setStartingPosition(500000, 0);
    calculator.setDestinationPosition(500000, 999600);
    expect(calculator.getStartingGeographicPoint()).toEqual(near([3, 0]));
    // UTM shortens its central meridian to 0.9996.
    expect(calculator.getOrthodromicDistance()).toBeCloseTo(1e6, 4);
  });

  test("what a projection cannot reach is refused both ways", () => {
    expect(() => new GeodeticCalculator("EPSG:32632").setStartingPosition(9e7, 9e7)).toThrow(
      /no place on Earth/,
    );
    const mercator = new GeodeticCalculator("EPSG:3857");
    mercator.setStartingGeographicPoint(0, 90);
    expect(() => mercator.getStartingPosition()).toThrow(/has no position in 'EPSG:3857'/);
  });
});
