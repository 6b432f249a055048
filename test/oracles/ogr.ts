// GML as ogr2ogr writes it, and curves as it draws them.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { saveFixture } from "./oracle.js";

const SHAPES = {
  straight: [
    "POINT (8 47)",
    "POINT Z (8.5 47.25 400)",
    "LINESTRING Z (7 46 1,8 47 2,9 46.5 3)",
    "POLYGON ((7 46,9 46,9 48,7 46),(8 46.25,8.5 46.25,8.5 46.5,8 46.25))",
    "MULTIPOINT (7 46,8 47)",
    "MULTILINESTRING ((7 46,8 47),(9 46,9 47))",
    "MULTIPOLYGON (((7 46,8 46,8 47,7 46)),((9 46,10 46,10 47,9 46)))",
    "GEOMETRYCOLLECTION (POINT (7 46),LINESTRING (7 46,8 47),POLYGON ((7 46,8 46,8 47,7 46)))",
    "",
  ],
  curved: [
    "CIRCULARSTRING (7 46,8 47,9 46,10 45,11 46)",
    "COMPOUNDCURVE ((6 46,7 46),CIRCULARSTRING (7 46,8 45.5,9 46))",
    "CURVEPOLYGON (CIRCULARSTRING (7 46,9 46,7 46),(7.5 46,8 46,8 46.5,7.5 46))",
    "MULTISURFACE (CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (7 46,8 47,9 46),(9 46,7 46))))",
  ],
};
const DIALECTS = [
  ["straight", "FORMAT=GML2"],
  ["straight", "FORMAT=GML3"],
  ["straight", "FORMAT=GML3 SRSNAME_FORMAT=SHORT SRSDIMENSION_LOC=GEOMETRY"],
  ["straight", "FORMAT=GML3.2 SRSNAME_FORMAT=OGC_URL"],
  ["curved", "FORMAT=GML3.2"],
] as const;

const folder = mkdtempSync(join(tmpdir(), "ogr"));
const ogr2ogr = (args: string) => execFileSync("ogr2ogr", args.split(" "), { cwd: folder, encoding: "utf8" });
const rows = DIALECTS.map(([shapes, options]) => {
  const lines = SHAPES[shapes].map((wkt, index) => `"${wkt}",Zürich & <${index}>,${index + 0.5}`);
  writeFileSync(join(folder, "shapes.csv"), ["WKT,name,size", ...lines, ""].join("\n"));
  const source = "shapes.csv -oo KEEP_GEOM_COLUMNS=NO -oo AUTODETECT_TYPE=YES -a_srs EPSG:4326";
  ogr2ogr(`-f GML shapes.gml ${source} ${options.replace(/\S+/g, "-dsco $&")}`);
  const linear = ogr2ogr(
    `-f GeoJSON /vsistdout/ ${source} -nlt CONVERT_TO_LINEAR -lco COORDINATE_PRECISION=5`,
  );
  return {
    shapes,
    options,
    gml: readFileSync(join(folder, "shapes.gml"), "utf8"),
    geoJson: JSON.parse(linear),
  };
});
rmSync(folder, { recursive: true });
saveFixture("gml", `ogr2ogr of ${execFileSync("ogr2ogr", ["--version"], { encoding: "utf8" }).trim()}`, rows);
