// Cuts the default app's sample data out of Natural Earth. templates/default/data/README.md names the inputs.
// Usage: npx tsx scripts/make-sample-data.ts shadedrelief.jpg world_50m.json populated_places.geojson
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import sharp from "sharp";
import { feature, mesh } from "topojson-client";
import type { Bounds } from "../src/drawing/bounds.js";
import { mercatorInverse } from "../src/kernels/geodesy.js";
import { clipLine, clipRing } from "../src/map/vector/clipping.js";
import { packageFile } from "../src/package-root.js";
import { geoJsonText, positions, type SampleFeature } from "./sample-features.js";

const TILE_PX = 256;
const FINEST_LEVEL = 3;
const SIDE_PX = TILE_PX * 2 ** FINEST_LEVEL;
/** A square over Europe: eight by eight tiles of the usual Web Mercator grid's level 6. */
const WORLD_M = 2 * Math.PI * 6378137;
const [WEST_M, NORTH_M, SIDE_M] = [(-2 / 64) * WORLD_M, (14 / 64) * WORLD_M, WORLD_M / 8];

const lonLatAt = (column: number, row: number): Float64Array =>
  mercatorInverse(Float64Array.of(WEST_M + (column / SIDE_PX) * SIDE_M, NORTH_M - (row / SIDE_PX) * SIDE_M));
const [minX = 0, maxY = 0, maxX = 0, minY = 0] = [...lonLatAt(0, 0), ...lonLatAt(SIDE_PX, SIDE_PX)];
const AREA: Bounds = { minX, minY, maxX, maxY };

function save(name: string, content: Uint8Array | string): void {
  const path = packageFile("templates/default/data", name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
}

/** Longitude maps to columns alike in both projections, so each Mercator row is a row of an enlarged source. */
async function makeRelief(file: string): Promise<void> {
  const { width: worldWidthPx } = await sharp(file).metadata();
  const perDegree = worldWidthPx / 360;
  const [left, top] = [Math.floor((minX + 180) * perDegree) - 2, Math.floor((90 - maxY) * perDegree) - 2];
  const [width, height] = [
    Math.ceil((maxX - minX) * perDegree) + 5,
    Math.ceil((maxY - minY) * perDegree) + 5,
  ];
  const zoom = 8;
  const source = await sharp(file)
    .extract({ left, top, width, height })
    .resize(width * zoom, height * zoom)
    .raw()
    .toBuffer();

  const mercator = Buffer.alloc(SIDE_PX * SIDE_PX * 3);
  for (let row = 0; row < SIDE_PX; row++) {
    const sourceRow = Math.floor(((90 - lonLatAt(0, row + 0.5)[1]!) * perDegree - top) * zoom);
    for (let column = 0; column < SIDE_PX; column++) {
      const longitudeDeg = minX + ((column + 0.5) / SIDE_PX) * (maxX - minX);
      const offset =
        3 * (sourceRow * width * zoom + Math.floor(((longitudeDeg + 180) * perDegree - left) * zoom));
      source.copy(mercator, 3 * (row * SIDE_PX + column), offset, offset + 3);
    }
  }
  for (let level = 0; level <= FINEST_LEVEL; level++) {
    for (let index = 0; index < 4 ** level; index++) {
      const [column, row] = [index % 2 ** level, index >> level];
      const tile = sharp(mercator, { raw: { width: SIDE_PX, height: SIDE_PX, channels: 3 } })
        .resize(TILE_PX << level)
        .extract({ left: column * TILE_PX, top: row * TILE_PX, width: TILE_PX, height: TILE_PX });
      save(
        `relief/${level}/${column}/${row}.jpg`,
        await tile.jpeg({ quality: 85, mozjpeg: true, progressive: false }).toBuffer(),
      );
    }
  }
}

function saveFeatures(name: string, features: readonly SampleFeature[]): void {
  save(`${name}.geojson`, geoJsonText(features));
}

function makeLinework(file: string): void {
  const world = JSON.parse(readFileSync(file, "utf8"));
  const linesOf = (name: string, keeps?: (a: unknown, b: unknown) => boolean): { geometry: object }[] =>
    (keeps ? mesh(world, world.objects[name], keeps) : mesh(world, world.objects[name])).coordinates
      .flatMap((line) => clipLine(line.flat(), AREA))
      .map((piece) => ({ geometry: { type: "LineString", coordinates: positions(piece) } }));
  saveFeatures(
    "borders",
    linesOf("countries", (a, b) => a !== b),
  );

  const lakes = (
    feature(world, world.objects.lakes) as unknown as GeoJSON.FeatureCollection<
      GeoJSON.Polygon | GeoJSON.MultiPolygon
    >
  ).features
    .flatMap(({ geometry }) => (geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates))
    .map((rings) => rings.map((ring) => positions(clipRing(ring.flat(), AREA))))
    .filter(([shore]) => shore?.length)
    .map((coordinates) => ({ geometry: { type: "Polygon", coordinates } }));
  const ofKind = (
    kind: string,
    features: { geometry: object }[],
  ): { properties: object; geometry: object }[] =>
    features.map(({ geometry }) => ({ properties: { kind }, geometry }));
  saveFeatures("water", [
    ...ofKind("coast", linesOf("coastlines")),
    ...ofKind("river", linesOf("rivers")),
    ...ofKind("lake", lakes),
  ]);
}

function makeCities(file: string): void {
  const places = JSON.parse(readFileSync(file, "utf8")) as GeoJSON.FeatureCollection<
    GeoJSON.Point,
    { name: string; pop_max: number }
  >;
  const cities = places.features
    .filter(
      ({
        geometry: {
          coordinates: [x = 0, y = 0],
        },
      }) => minX < x && x < maxX && minY < y && y < maxY,
    )
    .map(({ properties, geometry }) => ({
      properties: { name: properties.name, population: properties.pop_max },
      geometry: { type: "Point", coordinates: positions(geometry.coordinates)[0] },
    }));
  // Where labels collide the later feature wins, so the largest cities go last.
  saveFeatures(
    "cities",
    cities.sort((a, b) => a.properties.population - b.properties.population),
  );
}

const [reliefFile, topologyFile, placesFile] = process.argv.slice(2);
if (!reliefFile || !topologyFile || !placesFile)
  throw new Error("Give the three input files; see the top of this script.");
await makeRelief(reliefFile);
makeLinework(topologyFile);
makeCities(placesFile);
