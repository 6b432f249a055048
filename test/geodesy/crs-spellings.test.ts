import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isSameSystem } from "../../src/geodesy/crs.js";
import { PrintError } from "../../src/print-error.js";
import stringsOracle from "../fixtures/crs-proj-strings.json" with { type: "json" };
import wktOracle from "../fixtures/crs-wkt.json" with { type: "json" };
import { crsNamed, metresBetween, projectionMissM, withoutCodes } from "../support/crs-misses.js";

const wktOf = (code, dialect) =>
  wktOracle.rows.find((row) => row.code === code && row.dialect === dialect).text;

/** The rows that we read otherwise than PROJ does, each with how. */
function misread(rows) {
  return rows.flatMap(({ text, points }) => {
    try {
      const missM = Math.max(
        ...points.map(([lonLat, expected]) => projectionMissM(crsNamed(text), lonLat, expected)),
      );
      return missM < 0.01 ? [] : `${text.slice(0, 120)}: ${missM} m`;
    } catch (thrown) {
      return thrown.message;
    }
  });
}

function metresApart(one, other, lonLat) {
  return metresBetween(one.toLonLat(other.fromLonLat(Float64Array.from(lonLat))), lonLat);
}

describe("codes", () => {
  test.each([
    ...[
      "epsg:31467",
      " EPSG::31467 ",
      "31467",
      "urn:ogc:def:crs:EPSG::31467",
      "URN:X-OGC:DEF:CRS:EPSG:6.6:31467",
    ]
      .concat("urn:x-ogc:def:crs:EPSG:31467", "https://www.opengis.net/def/crs/EPSG/0/31467")
      .map((name) => [name, "EPSG:31467", true]),
    ["http://www.opengis.net/gml/srs/epsg.xml#4326", "EPSG:4326", false],
    ["http://www.opengis.net/gml/srs/epsg.xml#31467", "EPSG:31467", false],
    ["+init=epsg:31467", "EPSG:31467", false],
    ["urn:ogc:def:crs:OGC:1.3:CRS84", "CRS:84", false],
    ["crs:83", "CRS:83", false],
    ["http://www.opengis.net/def/crs/OGC/1.3/CRS27", "CRS:27", false],
    ["esri:54030", "ESRI:54030", false],
    ["EPSG:54030", "EPSG:54030", false],
  ])("%s is %s, north first: %s", (name, code, isNorthFirst) => {
    expect(crsNamed(name)).toMatchObject({ code, isNorthFirst });
  });

  test("a spelling that is east first still tells the order that a server expects of its code", () => {
    expect(crsNamed("+init=epsg:31467").isCodeNorthFirst).toBe(true);
    expect(isSameSystem(crsNamed("CRS:27"), crsNamed("EPSG:4267"))).toBe(true);
  });

  test.each([
    ...[
      "EPSG:900913",
      "ESRI:102100",
      "ESRI:102113",
      "EPSG:3785",
      "OSGEO:3857",
      "EPSG:6871",
      "+init=epsg:3857",
      "+proj=webmerc +datum=WGS84",
    ],
    "+proj=merc +a=6378137 +b=6378137 +lat_ts=0.0 +lon_0=0.0 +x_0=0.0 +y_0=0 +k=1.0 +units=m +nadgrids=@null +wktext +no_defs +over",
    ...["WKT1_GDAL", "WKT1_ESRI", "WKT2_2019"].flatMap((dialect) => [
      wktOf("EPSG:3857", dialect),
      withoutCodes(wktOf("EPSG:3857", dialect)),
    ]),
    wktOf("EPSG:3857", "WKT1_GDAL").replace(/,EXTENSION\[[^\]]*\]/, ""),
  ])("spelling %# of Web Mercator is recognised", (name) => {
    expect(crsNamed(name).kind).toBe("web-mercator");
  });

  test("Web Mercator and WGS 84 load neither the data file nor proj4", () => {
    const script = `
      import fs from "node:fs";
      import { createRequire, syncBuiltinESMExports } from "node:module";
      const read = [], original = fs.readFileSync;
      fs.readFileSync = (path, ...rest) => (read.push(String(path)), original(path, ...rest));
      syncBuiltinESMExports();
      const { findCrs } = await import(${JSON.stringify(new URL("../../dist/geodesy/crs.js", import.meta.url))});
      const loadedBy = (...names) => {
        for (const name of names) findCrs(name, {}).fromLonLat(Float64Array.of(8, 47));
        const modules = Object.keys(createRequire(process.cwd() + "/").cache);
        return [read.some((path) => path.includes("coordinate-systems")), modules.some((path) => path.includes("proj4"))];
      };
      console.log(JSON.stringify([loadedBy("EPSG:3857", "900913", "EPSG:4326", "CRS:84"), loadedBy("EPSG:2056")]));`;
    expect(
      JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], { encoding: "utf8" })),
    ).toEqual([
      [false, false],
      [true, true],
    ]);
  });
});

describe("PROJ strings", () => {
  test("each method and parameter is within a centimetre of PROJ, on an ellipsoid and on a sphere", () => {
    expect(misread(stringsOracle.rows)).toEqual([]);
  });

  test("+towgs84 shifts as PROJ does", () => {
    // echo 8 47 | cs2cs -f %.10f +proj=longlat +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7 +to +proj=longlat +datum=WGS84
    const crs = crsNamed("+proj=longlat +ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7");
    expect(metresBetween(crs.toLonLat(Float64Array.of(8, 47)), [7.999122263, 46.9991926056])).toBeLessThan(
      0.001,
    );
  });

  test("the oblique stereographic works at the South Pole, where it is UPS", () => {
    const crs = crsNamed("+proj=sterea +lat_0=-90 +k=0.994 +x_0=2e6 +y_0=2e6 +datum=WGS84");
    expect(metresApart(crs, crsNamed("EPSG:5042"), [20, -80])).toBeLessThan(0.001);
  });

  test("a string is the same system as the code that it spells out", () => {
    expect(isSameSystem(crsNamed("+proj=utm +zone=32 +datum=WGS84 +type=crs"), crsNamed("EPSG:32632"))).toBe(
      true,
    );
    expect(isSameSystem(crsNamed("+proj=utm +zone=32 +ellps=intl"), crsNamed("EPSG:32632"))).toBe(false);
    expect(crsNamed("+proj=utm +zone=32 +ellps=intl").datum.isShiftKnown).toBe(false);
  });

  test.each([
    ["+proj=utm +zone=32 +ellps=besel", 'ellipsoid "besel" is not known'],
    ["+proj=utm +zone=32 +datum=nowhere", 'datum "nowhere" is not known'],
    ["+proj=utm +zone=32 +datum=WGS84 +ellps=bessel", "not that of the datum"],
    ["+proj=utm +zone=32 +units=feet", 'unit "feet" is not known'],
    ["+proj=utm +zone=32 +to_meter=0", "a unit cannot be 0 m"],
    ["+proj=utm +zone=61", "a zone from 1 to 60"],
    ["+proj=utm +zone=32 +x_0=5", 'no parameter "x_0"'],
    ["+proj=tmerc +lon0=9", 'no parameter "lon0"'],
    ["+proj=tmerc +lon_0=9 +lon_0=12", "given twice"],
    ["+proj=tmerc +lon_0=9,5", "is not an angle"],
    ["+proj=tmerc +lat_0=95", "from -90 to 90"],
    ["+proj=tmerc +k=", "is not a number"],
    ["+proj=tmerc +pm=atlantis", "is not an angle"],
    ["+proj=tmerc +axis=wnu", "mirror"],
    ["+proj=tmerc +towgs84=1,2", "3 or 7 numbers"],
    ["+proj=tmerc +nadgrids=x.gsb", 'grid "x.gsb" is not at hand'],
    ["+proj=lcc +lat_1=30 +lat_2=-30", "not opposite"],
    ["+proj=krovak +ellps=bessel +czech", 'no parameter "czech"'],
    ["+proj=lcc +lat_1=45", "needs lat_2"],
    ["+proj=bonne +lat_1=-40", "north of the equator"],
    ["+proj=utm +zone=32 +ellps=clrk66 +a=6378000", "disagree"],
    ["+proj=constructor", "is not supported"],
    ["+proj=longlat +lon_wrap=180", "does not go with"],
    ["+init=epsg:1", "not a known code"],
    ["+ellps=GRS80", "names no projection"],
    ["EPSG:1", "is not known"],
    ["", "is not known"],
  ])("%s is refused: %s", (text, problem) => {
    expect(() => crsNamed(text)).toThrow(problem);
  });
});

describe("WKT", () => {
  test("each method in each dialect is within a centimetre of PROJ's reading of it", () => {
    expect(misread(wktOracle.rows)).toEqual([]);
  });

  test("and so it is without its codes", () => {
    expect(
      misread(
        wktOracle.rows.map((row) => ({ text: withoutCodes(row.text), points: row.pointsWithoutCodes })),
      ),
    ).toEqual([]);
  });

  test("WKT takes its code and datum shift from the system that it names, and keeps its own axis order", () => {
    const wkt = wktOf("EPSG:31467", "WKT2_2019");
    expect(crsNamed(wkt)).toMatchObject({ code: "EPSG:31467", isNorthFirst: true, datum: { accuracyM: 3 } });
    const eastFirst = wktOf("EPSG:31467", "WKT1_GDAL").replace(
      /(,AXIS\[[^\]]*\])*(?=,AUTHORITY[^[]*\[[^[]*$)/,
      ',AXIS["E",EAST],AXIS["N",NORTH]',
    );
    expect(crsNamed(eastFirst)).toMatchObject({
      code: "EPSG:31467",
      isNorthFirst: false,
      isCodeNorthFirst: true,
    });
  });

  test("Krovak with no axes has those of its code, and with no code points south and west", () => {
    const wkt = wktOf("EPSG:5514", "WKT1_GDAL").replace(/,AXIS\[[^\]]*\]/g, "");
    expect(crsNamed(wkt)).toMatchObject({ code: "EPSG:5514", isTurnedHalfRound: false });
    expect(crsNamed(wkt.replace('"5514"', '"5513"'))).toMatchObject({
      code: "EPSG:5513",
      isNorthFirst: true,
    });
    expect(isSameSystem(crsNamed(withoutCodes(wkt)), crsNamed("EPSG:5513"))).toBe(true);
  });

  test("edited WKT does not pass for the code that it still bears", () => {
    const edited = crsNamed(wktOf("EPSG:27700", "WKT1_GDAL").replace("400000", "400100"));
    expect(edited.code).not.toBe("EPSG:27700");
    expect(metresApart(edited, crsNamed("EPSG:27700"), [-2, 53])).toBeCloseTo(100, 0);
  });

  test("Esri's WKT, which has no codes, gets its datum's shift by name", () => {
    expect(
      metresApart(crsNamed(wktOf("EPSG:27700", "WKT1_ESRI")), crsNamed("EPSG:27700"), [-2, 53]),
    ).toBeLessThan(0.01);
  });

  test("TOWGS84 and BOUNDCRS mean what +towgs84 does", () => {
    const expected = crsNamed("+proj=longlat +ellps=airy +towgs84=100,200,300,1,2,3,4");
    const first = `GEOGCS["x",DATUM["x",SPHEROID["x",6377563.396,299.3249646],TOWGS84[100,200,300,1,2,3,4]],UNIT["degree",0.0174532925199433]]`;
    const parameters = ["translation", "rotation"].flatMap((kind) =>
      ["X", "Y", "Z"].map(
        (axis, index) =>
          `PARAMETER["${axis}-axis ${kind}",${(kind === "rotation" ? -1 : 100) * (index + 1)}]`,
      ),
    );
    const second = `BOUNDCRS[SOURCECRS[${wktOf("EPSG:4277", "WKT2_2019")}],TARGETCRS[${wktOf("EPSG:4326", "WKT2_2019")}],
      ABRIDGEDTRANSFORMATION["x",METHOD["Coordinate Frame rotation (geog2D domain)"],${parameters},PARAMETER["Scale difference",1.000004]]]`;
    for (const wkt of [first, withoutCodes(second)])
      expect(metresApart(crsNamed(wkt), expected, [-2, 53])).toBeLessThan(0.05);
  });

  test.each([
    ["Transverse_Mercator", "Winkel_Tripel", 'method "Winkel_Tripel" is not supported'],
    ["scale_factor", "scale", 'parameter "scale" is not supported'],
    ["400000", "four", "lacks a number"],
    ["400000", "400000,5", 'PARAMETER "false_easting" has too many numbers in "400000,5"'],
    ["6377563.396", "6377563,396", "Write decimals with a point"],
    ['"Easting",EAST', '"Westing",WEST', "mirror"],
    [/\]$/, "", "ends too soon"],
    ["PROJCS", "GEOCCS", "neither projected nor"],
  ])("with %s changed to %s it is refused", (before, after, problem) => {
    expect(() => crsNamed(wktOf("EPSG:27700", "WKT1_GDAL").replace(before, after))).toThrow(problem);
  });
});

test("a definition with a piece cut out is read or refused, and never throws anything but a PrintError", () => {
  const texts = [...wktOracle.rows, ...stringsOracle.rows].map(({ text }) => text);
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.nat(), fc.nat(40), (text, place, length) => {
      const at = place % text.length;
      try {
        expect(crsNamed(text.slice(0, at) + text.slice(at + length)).metresPerUnit).toBeGreaterThan(0);
      } catch (thrown) {
        if (!(thrown instanceof PrintError)) throw thrown;
      }
    }),
    { numRuns: 2000 },
  );
});
