// Cuts the atlas app's sample data out of Natural Earth. templates/atlas/data/README.md names the inputs.
// Usage: npx tsx scripts/make-atlas-data.ts shadedrelief.jpg countries-10m.json europe_50m.json populated_places.geojson
import { readFileSync, writeFileSync } from "node:fs";
import Coordinate from "jsts/org/locationtech/jts/geom/Coordinate.js";
import DouglasPeuckerLineSimplifier from "jsts/org/locationtech/jts/simplify/DouglasPeuckerLineSimplifier.js";
import sharp from "sharp";
import { feature, neighbors } from "topojson-client";
import { boundsAt, contains, heightOf, widthOf, type Bounds } from "../src/drawing/bounds.js";
import { clipLine, clipRing } from "../src/map/vector/clipping.js";
import { packageFile } from "../src/package-root.js";
import { geoJsonText, positions, type SampleFeature } from "./sample-features.js";

type Topology = Parameters<typeof feature>[0];
type Collection = Extract<Topology["objects"][string], { type: "GeometryCollection" }>;
type Line = GeoJSON.Position[];

const AREA: Bounds = { minX: -2, minY: 37, maxX: 34, maxY: 56 };
/** Half a millimetre at 1:1,500,000. */
const TOLERANCE_DEG = 0.008;
/** At Donaueschingen, and the mouth at Sulina. */
const [DANUBE_SOURCE, DANUBE_MOUTH] = [
  [8.22, 48.05],
  [29.68, 45.15],
];
/** Natural Earth's pieces of one river end this far apart at most. */
const JOINING_DEG = 0.15;

const pathOf = (name: string): string => packageFile("templates/atlas/data", name);
const save = (name: string, features: readonly SampleFeature[]): void =>
  writeFileSync(pathOf(`${name}.geojson`), geoJsonText(features));
const readJson = <Value>(file: string): Value => JSON.parse(readFileSync(file, "utf8")) as Value;

async function makeRelief(file: string): Promise<void> {
  const perDegree = (await sharp(file).metadata()).width / 360;
  const [left, top] = [(AREA.minX + 180) * perDegree, (90 - AREA.maxY) * perDegree];
  await sharp(file)
    .extract({ left, top, width: widthOf(AREA) * perDegree, height: heightOf(AREA) * perDegree })
    .jpeg({ quality: 85, mozjpeg: true, progressive: false })
    .toFile(pathOf("relief.jpg"));
}

/** Arc by arc, so that two countries still share their border. */
function simplified(world: Topology): Topology {
  const { scale, translate } = world.transform!;
  const arcs = world.arcs.map((steps) => {
    let [x, y] = [0, 0];
    const points = steps.map(
      ([byX = 0, byY = 0]) =>
        new Coordinate((x += byX) * scale[0] + translate[0], (y += byY) * scale[1] + translate[1]),
    );
    const kept = DouglasPeuckerLineSimplifier.simplify(points, TOLERANCE_DEG) as { x: number; y: number }[];
    return kept.map((point) => [point.x, point.y]);
  });
  return { ...world, arcs, transform: undefined };
}

function polygonsIn(geometry: GeoJSON.Geometry): Line[][] {
  const polygons =
    geometry.type === "Polygon"
      ? [geometry.coordinates]
      : geometry.type === "MultiPolygon"
        ? geometry.coordinates
        : [];
  return polygons
    .map((rings) => rings.map((ring) => positions(clipRing(ring.flat(), AREA))))
    .filter(([shore = []]) => shore.length > 4)
    .map((rings) => rings.filter((ring) => ring.length > 3));
}

function makeCountries(file: string): void {
  const world = simplified(readJson<Topology>(file));
  const countries = world.objects.countries as Collection;
  const tints: number[] = [];
  for (const bordering of neighbors(countries.geometries)) {
    let tint = 0;
    while (bordering.some((other) => tints[other] === tint)) tint++;
    tints.push(tint);
  }
  const features = feature(world, countries).features.map(({ properties, geometry }, index) => ({
    properties: { ...properties, tint: tints[index] },
    geometry: { type: "MultiPolygon", coordinates: polygonsIn(geometry) },
  }));
  save(
    "countries",
    features.filter(({ geometry }) => geometry.coordinates.length > 0),
  );
}

/** The rivers have no names, so this one is followed from piece to piece. */
function danubeAmong(rivers: readonly Line[]): Line {
  const isNear = (a: number[], b: number[]): boolean =>
    Math.hypot(a[0]! - b[0]!, a[1]! - b[1]!) < JOINING_DEG;
  const downFrom = (point: number[], unused: readonly Line[]): Line | undefined => {
    if (isNear(point, DANUBE_MOUTH)) return [];
    for (const river of unused) {
      const piece = [river, river.toReversed()].find(([start]) => isNear(start!, point));
      const rest =
        piece &&
        downFrom(
          piece.at(-1)!,
          unused.filter((other) => other !== river),
        );
      if (rest) return [...piece, ...rest];
    }
    return undefined;
  };
  return downFrom(DANUBE_SOURCE, rivers)!;
}

function makeWater(file: string): void {
  const europe = readJson<Topology>(file);
  const geometriesOf = (name: string): GeoJSON.Geometry[] =>
    feature(europe, europe.objects[name] as Collection).features.flatMap(({ geometry }) => geometry ?? []);
  const rivers = geometriesOf("rivers")
    .flatMap((river) =>
      river.type === "LineString"
        ? [river.coordinates]
        : river.type === "MultiLineString"
          ? river.coordinates
          : [],
    )
    .flatMap((line) => clipLine(line.flat(), AREA).map(positions));
  save("water", [
    { properties: { kind: "river" }, geometry: { type: "MultiLineString", coordinates: rivers } },
    {
      properties: { kind: "lake" },
      geometry: { type: "MultiPolygon", coordinates: geometriesOf("lakes").flatMap(polygonsIn) },
    },
  ]);
  save("danube", [
    { properties: { name: "Danube" }, geometry: { type: "LineString", coordinates: danubeAmong(rivers) } },
  ]);
}

function makeCities(file: string): void {
  const { features } =
    readJson<GeoJSON.FeatureCollection<GeoJSON.Point, { name: string; pop_max: number }>>(file);
  const cities = features
    .filter(
      ({
        geometry: {
          coordinates: [x = 0, y = 0],
        },
      }) => contains(AREA, boundsAt(x, y, 0, 0)),
    )
    .map(({ properties, geometry }) => ({
      properties: { name: properties.name, population: properties.pop_max },
      geometry: { type: "Point", coordinates: positions(geometry.coordinates)[0] },
    }));
  save("cities", cities);
}

const [reliefFile, countriesFile, europeFile, placesFile] = process.argv.slice(2);
if (!reliefFile || !countriesFile || !europeFile || !placesFile)
  throw new Error("Give the four input files; see the top of this script.");
await makeRelief(reliefFile);
makeCountries(countriesFile);
makeWater(europeFile);
makeCities(placesFile);
