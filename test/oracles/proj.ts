// Makes fixtures/crs.json: a point inside each projected system's area of use. Needs Debian's proj-bin.
import { execFileSync } from "node:child_process";
import { PROJECTED_DEFINITIONS } from "../../src/geodesy/projected-definitions.js";
import { ask, saveFixture } from "./oracle.js";

const rows = [...PROJECTED_DEFINITIONS.keys()].map((number) => {
  const code = `EPSG:${number}`;
  const description = JSON.parse(
    execFileSync("projinfo", [code, "-q", "-o", "PROJJSON"], { encoding: "utf8" }),
  );
  const {
    west_longitude: west,
    east_longitude: east,
    south_latitude: south,
    north_latitude: north,
  } = description.bbox ?? description.usages[0].bbox;
  const lonLat = [0.6 * west + 0.4 * east, 0.6 * south + 0.4 * north].map((degrees) =>
    Number(degrees.toFixed(3)),
  );
  const [[first, second]] = ask(`cs2cs -f %.3f OGC:CRS84 ${code}`, [lonLat]);
  return { code, lonLat, inAuthorityOrder: [first, second] };
});
saveFixture("crs", "PROJ cs2cs, without grids", rows);
