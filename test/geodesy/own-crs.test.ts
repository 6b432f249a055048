import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { loadApp } from "../../src/app/config/load-app.js";
import { reproject } from "../../src/geodesy/crs.js";
import { box, feature, folderWith, MAP_CONFIG, mapPicture, vectorLayer } from "../support/apps.js";
import { crsNamed } from "../support/crs-misses.js";

const FROM = { origin: "request", place: "projection" };
const configWith = (projections) => `${MAP_CONFIG}projections: ${JSON.stringify(projections)}\n`;
const appFolder = (projections, files = {}) =>
  folderWith({ "config.yaml": configWith(projections), ...files });

async function ownCrs(folder, name = "local") {
  return (await loadApp(folder)).findCrs(name, FROM);
}

/** An NTv2 file. Each sub-grid has its box and step in degrees, and a shift east and north in arc seconds. */
function gridFile(subGrids, order = "LE") {
  const record = (name, write) => {
    const bytes = Buffer.alloc(16, " ");
    bytes.write(name);
    write(bytes);
    return bytes;
  };
  const whole = (name, value) => record(name, (bytes) => bytes[`writeInt32${order}`](value, 8));
  const seconds = (name, degrees) => record(name, (bytes) => bytes[`writeDouble${order}`](degrees * 3600, 8));
  const text = (name, value = "") => record(name, (bytes) => bytes.write(value, 8));
  const parts = subGrids.flatMap(({ box: [west, south, east, north], step, shift }, index) => {
    const nodes = [];
    for (let latitude = south; latitude <= north; latitude += step)
      for (let longitude = east; longitude >= west; longitude -= step) {
        const [eastward, northward] = shift(longitude, latitude);
        nodes.push(
          record("", (bytes) =>
            [northward, -eastward, 0, 0].forEach((value, at) => bytes[`writeFloat${order}`](value, 4 * at)),
          ),
        );
      }
    return [
      ...[
        text("SUB_NAME", `G${index}`),
        text("PARENT", index ? "G0" : "NONE"),
        text("CREATED"),
        text("UPDATED"),
      ],
      ...[
        seconds("S_LAT", south),
        seconds("N_LAT", north),
        seconds("E_LONG", -east),
        seconds("W_LONG", -west),
      ],
      ...[seconds("LAT_INC", step), seconds("LONG_INC", step), whole("GS_COUNT", nodes.length), ...nodes],
    ];
  });
  return Buffer.concat([
    ...[
      whole("NUM_OREC", 11),
      whole("NUM_SREC", 11),
      whole("NUM_FILE", subGrids.length),
      text("GS_TYPE", "SECONDS"),
    ],
    ...["VERSION", "SYSTEM_F", "SYSTEM_T", "MAJOR_F", "MINOR_F", "MAJOR_T", "MINOR_T"].map((name) =>
      text(name),
    ),
    ...parts,
  ]);
}

/** Bilinear, so that interpolation must give it back exactly. */
const SLOPING = {
  box: [6, 45, 10, 48],
  step: 1,
  shift: (lon, lat) => [lon + 2 * (lat - 45), (lon - 6) * (lat - 45)],
};
const steady = (eastward) => ({ box: [7, 46, 8, 47], step: 0.5, shift: () => [eastward, 0] });
const gridApp = (grid, list = "grids/x.gsb") =>
  appFolder({ local: `+proj=longlat +ellps=bessel +nadgrids=${list}` }, { "grids/x.gsb": grid });

function shiftSeconds(crs, ...lonLat) {
  return [...crs.toLonLat(Float64Array.from(lonLat))].map((degrees, index) =>
    Number(((degrees - lonLat[index]) * 3600).toFixed(6)),
  );
}

test("a definition is a string or a file, and its name may be in any letter case", async () => {
  const utm = "+proj=utm +zone=32 +datum=WGS84";
  const wkt = `GEOGCS["x",DATUM["WGS_1984",SPHEROID["x",6378137,298.257223563]],UNIT["grad",0.015707963267949]]`;
  const folder = appFolder(
    { local: utm, Filed: "crs/a.prj", swapped: { definition: utm, northFirst: true } },
    { "crs/a.prj": `${wkt}\n` },
  );
  expect(await ownCrs(folder, "LOCAL")).toMatchObject({
    code: "local",
    isNorthFirst: false,
    identity: crsNamed("EPSG:32632").identity,
  });
  expect(await ownCrs(folder, "filed")).toMatchObject({ code: "Filed", worldWidth: 400 });
  expect((await ownCrs(folder, "swapped")).isNorthFirst).toBe(true);
  expect((await ownCrs(folder, "EPSG:2056")).name).toBe("CH1903+ / LV95");
});

test("a definition replaces a shipped code in all its spellings, keeps its axis order, and stays in its app", async () => {
  const crs = await ownCrs(
    appFolder({ "epsg:31467": "+proj=tmerc +lon_0=9 +x_0=7" }),
    "urn:ogc:def:crs:EPSG::31467",
  );
  expect(crs).toMatchObject({ code: "EPSG:31467", isNorthFirst: true });
  expect(crs.fromLonLat(Float64Array.of(9, 50))[0]).toBeCloseTo(7, 6);
  expect((await ownCrs(appFolder({}), "EPSG:31467")).fromLonLat(Float64Array.of(9, 50))[0]).toBeCloseTo(
    3.5e6,
    -3,
  );
});

test("a map prints in an app's own system", async () => {
  const west = vectorLayer([feature("Polygon", [box(0, 0, 50, 100)])], { type: "polygon", fillColor: "red" });
  const files = { "config.yaml": configWith({ site: "+proj=tmerc +lat_0=47 +lon_0=8" }) };
  const own = await mapPicture({ projection: "site", layers: [west] }, files);
  expect(own.warnings).toEqual([]);
  expect(own.at(25, 50)).toEqual([255, 0, 0, 255]);
  expect(own.at(75, 50)).not.toEqual([255, 0, 0, 255]);
});

test.each(["LE", "BE"])(
  "a grid in byte order %s is interpolated, and a sub-grid wins over its parent",
  async (order) => {
    const crs = await ownCrs(gridApp(gridFile([SLOPING, steady(-3)], order)));
    expect(shiftSeconds(crs, 8.25, 47.5)).toEqual([13.25, 5.625]);
    expect(shiftSeconds(crs, 10, 48)).toEqual([16, 12]);
    expect(shiftSeconds(crs, 7.3, 46.6)).toEqual([-3, 0]);
    const [longitudeDeg, latitudeDeg] = crs.fromLonLat(
      Float64Array.of(8.25 + 13.25 / 3600, 47.5 + 5.625 / 3600),
    );
    expect(Math.hypot(longitudeDeg - 8.25, latitudeDeg - 47.5)).toBeLessThan(1e-10);
  },
);

test("outside its grid a point has no place, unless @null follows, and nothing is logged", async () => {
  const log = vi.spyOn(console, "log");
  const strict = await ownCrs(gridApp(gridFile([SLOPING])));
  expect(shiftSeconds(strict, 20, 47)).toEqual([NaN, NaN]);
  expect([...strict.fromLonLat(Float64Array.of(20, 47))]).toEqual([NaN, NaN]);
  const lenient = await ownCrs(gridApp(gridFile([SLOPING]), "grids/x.gsb,@null"));
  expect(shiftSeconds(lenient, 20, 47, 6, 45)).toEqual([0, 0, 6, 0]);
  expect(log).not.toHaveBeenCalled();
});

test("two apps with a grid of one name each use their own, which is read again only when it changes", async () => {
  const folders = [gridApp(gridFile([steady(1)])), gridApp(gridFile([steady(2)]))];
  const [one, two] = await Promise.all(folders.map((folder) => ownCrs(folder)));
  expect([one, two].map((crs) => shiftSeconds(crs, 7.5, 46.5)[0])).toEqual([1, 2]);
  expect(reproject(Float64Array.of(7.5, 46.5), one, two)[0]).toBeCloseTo(7.5 - 1 / 3600, 10);
  expect((await ownCrs(folders[0])).identity).toBe(one.identity);

  writeFileSync(join(folders[0], "grids/x.gsb"), gridFile([SLOPING, steady(5)]));
  expect(shiftSeconds(await ownCrs(folders[0]), 7.5, 46.5)).toEqual([5, 0]);
});

test("+init puts a grid under a shipped system, which stays on its datum", async () => {
  const folder = appFolder(
    { "EPSG:4314": "+init=epsg:4314 +nadgrids=x.gsb" },
    { "x.gsb": gridFile([steady(4)]) },
  );
  const crs = await ownCrs(folder, "EPSG:4314");
  expect(shiftSeconds(crs, 7.5, 46.5)).toEqual([4, 0]);
  expect(reproject(Float64Array.of(9, 50), crs, crsNamed("EPSG:31467"))[0]).toBeCloseTo(3.5e6, 6);
});

test.each([
  ["+proj=longlat +nadgrids=@gone.gsb", 'has no file "gone.gsb"'],
  ["+proj=longlat +nadgrids=../x.gsb", "outside the app's folder"],
  ["+proj=longlat +nadgrids=config.yaml", "not in NTv2 format"],
  ["+proj=longlat +nadgrids=short.gsb", "is cut short"],
  ["+proj=tmerc +ellps=besel", '"besel" is not known'],
  ["gone.prj", 'has no file "gone.prj"'],
])("%s is an error at its line of the config", async (local, problem) => {
  const folder = appFolder({ local }, { "short.gsb": gridFile([SLOPING]).subarray(0, -1) });
  await expect(loadApp(folder)).rejects.toThrow(
    new RegExp(`^config.yaml:9 \\(projections.local\\): .*${problem}`),
  );
});
